#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "renderer/load/foreign/shared/draft.h"

namespace kaustik::foreign {

// The part of `Draft` that turns their materials and media, which belong to surfaces, into ours, which fill shapes.

namespace {

std::string unused_name(const std::string& hint, std::map<std::string, size_t>& names) {
    size_t& uses = names[hint];
    std::string name = hint;
    for (bool taken = uses++ > 0; taken; taken = names[name]++ > 0) name = fmt::format("{} {}", hint, uses++);
    return name;
}

}  // namespace

bool Surface::needs_uv() const {
    return uses_uv || material.find("roughness_v") || material.find("anisotropic") ||
           std::any_of(material.children().begin(), material.children().end(), is_texture);
}

bool Dressing::needs_uv() const {
    return is_texture(emission) || is_texture(opacity) ||
           std::any_of(surfaces.begin(), surfaces.end(), [](const Surface* surface) { return surface->needs_uv(); });
}

const Surface& Draft::surface(const Node& node, int variant, const std::function<Surface()>& make) {
    if (const auto known = surfaces_.find({&node, variant}); known != surfaces_.end()) return known->second;
    const Nested nested(*this, node);
    Kept kept{make(), node.id.empty() ? node.type : node.id, node.location};
    return surfaces_.emplace(std::pair(&node, variant), std::move(kept)).first->second;
}

const Surface& Draft::surface(const std::string& name, const Surface& made) {
    return other_surfaces_.try_emplace(made.material.to_string(), Kept{made, name}).first->second;
}

std::string Draft::name_of(const Surface& surface) {
    const auto& kept = static_cast<const Kept&>(surface);
    if (kept.name.empty()) {
        kept.name = unused_name(kept.hint, material_names_);
        Value& material = materials_.emplace_back(kept.material);
        material.key = kept.name;
        if (counts_crossings && (kept.invisible || material.find("opacity"))) material.set("counts_as_bounce", true);
        material.locate(kept.location);
    }
    return kept.name;
}

Surface Draft::mix(const Surface& first, const Surface& second, const Value& share) {
    // An invisible part is a cut-out: what is left of the surface is the other.
    const auto part = [&](const Surface& own) {
        return name_of(own.invisible ? surface("clear", {typed("diffuse", {{"opacity", 0}})}) : own);
    };
    return {.material =
                typed("mix", {{"materials", Value::list({part(first), part(second)})}, {"amount", as_scalar(share)}}),
            .transmits = (first.transmits && !first.invisible) || (second.transmits && !second.invisible),
            .uses_uv = first.needs_uv() || second.needs_uv()};
}

void Draft::make_one_sided(Surface& made) {
    if (!made.transmits && made.material.to_string() != Surface::black().material.to_string())
        made.material.set("back", name_of(surface("black", Surface::black())));
}

const Value* Draft::medium(const Node* node, const std::function<Value()>& make) {
    if (!node) return nullptr;
    const auto [entry, fresh] = media_.try_emplace(node);
    if (fresh) (entry->second = make()).locate(node->location);
    return entry->second.is(Value::Kind::null) ? nullptr : &entry->second;
}

std::string Draft::add_object(const std::string& hint) {
    return unused_name(hint.empty() ? "group" : hint, object_names_);
}

void Draft::add_shape(Value shape, Dressing dressing, const Node& origin, const std::string& object) {
    if (shape.is(Value::Kind::null)) return;
    if (shapes_.size() >= limits::placed_shapes)
        origin.location.fail(fmt::format("there are more shapes than the limit of {}", limits::placed_shapes));
    if (!dressing.emission.is(Value::Kind::null)) shape.set("emission", dressing.emission);
    shape.locate(origin.location);
    shapes_.push_back({std::move(shape), std::move(dressing), object});
}

/// The surface itself, or a copy with what one shape adds to it.
std::string Draft::material_for(const Surface& plain, const Dressing& dressing, const Location& at) {
    const bool emits = !dressing.emission.is(Value::Kind::null);
    const bool fills = plain.transmits && dressing.inside != dressing.outside;
    if (!plain.invisible && !fills && !dressing.emits_from_back && is_constant(dressing.opacity, 1))
        return name_of(plain);

    Surface made = plain;
    const Value medium = fills && dressing.inside ? *dressing.inside : Value::object();
    if (plain.invisible && !emits) {
        for (const Value& key : medium.children()) made.material.set(key.key, key);
    } else {
        if (plain.invisible) {
            warn(at,
                 "a light with an invisible surface is approximated: it casts a shadow, and crossing it counts as a "
                 "bounce");
            made.material = typed("thin_dielectric", {{"ior", 1}});
        }
        if (fills) made.material.set("medium", medium);
        if (dressing.emits_from_back) made.material.set("emission_sides", "both");
        if (const Value* own = made.material.find("opacity"); own || !is_constant(dressing.opacity, 1))
            made.material.set("opacity", as_scalar(product(own ? *own : Value(1), dressing.opacity)));
    }
    made.material.locate(at);
    return name_of(surface(static_cast<const Kept&>(plain).hint, made));
}

bool Draft::dress(PendingShape& pending, const std::set<const Value*>& enclosed) {
    Dressing& dressing = pending.dressing;
    Value& shape = pending.shape;
    if (dressing.surfaces.empty()) return true;
    if (dressing.surfaces.size() == 1 && dressing.surfaces[0]->invisible && dressing.emission.is(Value::Kind::null)) {
        if (dressing.inside == dressing.outside) return false;
        // A medium that lies only before surfaces has its boundary drawn inside out.
        if (!dressing.inside && !enclosed.contains(dressing.outside)) {
            std::swap(dressing.inside, dressing.outside);
            shape.set("flip", !(shape.find("flip") && shape.find("flip")->boolean()));
        }
    }
    std::vector<Value> names;
    names.reserve(dressing.surfaces.size());
    for (const Surface* each : dressing.surfaces) names.emplace_back(material_for(*each, dressing, shape.location));
    shape.set(names.size() == 1 ? "material" : "materials", names.size() == 1 ? names[0] : Value::list(names));
    shape.locate(shape.location);
    return true;
}

Value Draft::finish(const Location& whole_file) {
    std::set<const Value*> enclosed;
    for (const PendingShape& pending : shapes_) {
        const std::vector<const Surface*>& own = pending.dressing.surfaces;
        if (pending.dressing.inside != pending.dressing.outside && !own.empty() && own[0]->transmits)
            enclosed.insert(pending.dressing.inside);
    }
    // Our cameras find out for themselves that they are inside a shape.
    if (camera_medium && enclosed.insert(camera_medium).second) scene_.set("fog", *camera_medium);

    std::map<std::string, std::vector<Value>> members;
    for (PendingShape& pending : shapes_)
        if (dress(pending, enclosed)) members[pending.object].push_back(std::move(pending.shape));
    Value objects = Value::object();
    for (const auto& entry : object_names_) {
        Value& group = objects.edit_children().emplace_back(typed("group"));
        group.key = entry.first;
        std::vector<Value>& own = members[entry.first];
        if (!own.empty()) group.locate(own[0].location);
        group.set("shapes", Value::list(std::move(own)));
    }

    scene_.set("materials", Value::object()).edit_children() = std::move(materials_);
    if (!objects.children().empty()) scene_.set("objects", std::move(objects));
    scene_.set("shapes", Value::list(std::move(members[""])));
    scene_.set("lights", Value::list(std::move(lights_)));
    scene_.locate(whole_file);
    return std::move(scene_);
}

}  // namespace kaustik::foreign
