#include "materials/surfaces/material_library.h"

#include <fmt/format.h>

#include "accel/machine/parallel.h"
#include "materials/base/errors/limits.h"
#include "materials/base/parameters/validate.h"
#include "materials/optics/medium.h"
#include "materials/surfaces/coated.h"
#include "materials/surfaces/conductor.h"
#include "materials/surfaces/dielectric.h"
#include "materials/surfaces/diffuse.h"
#include "materials/surfaces/material_types.h"
#include "materials/surfaces/mirror.h"
#include "materials/surfaces/plastic.h"
#include "materials/surfaces/principled.h"
#include "materials/surfaces/substrate.h"

namespace kaustik {
namespace {

std::vector<Parameter> common_material_parameters() {
    return {
        optional("emission", types::colour_texture(), 0, "Radiance, from the front side."),
        optional("emission_strength", types::number(0), 1, "Multiplies the emission."),
        optional("emission_sides", types::one_of({"front", "both"}), "front", "Which sides of the surface emit."),
        optional("back", types::material(), {}, "Another material for the back of an opaque surface."),
        optional("medium", types::record(medium_declaration), {},
                 "What fills the shape, behind a surface that lets light through."),
        optional("opacity", types::scalar_texture(0, 1), 1, "Coverage: where it is 0, the surface is cut out."),
        optional("counts_as_bounce", types::boolean(), false,
                 "Passing through it, as a cut-out or a medium's edge, uses up one of 'max_bounces'."),
        optional("normal_map", types::family(texture_family), {}, "Tangent-space normals: red along u, green along v."),
        optional("normal_strength", types::number(), 1, "Multiplies the normal map's tilt."),
        optional("normal_frame", types::one_of({"uv", "right_handed"}), "uv",
                 "With the second, a normal map's green is along normal × u, whichever way v runs."),
        optional("bump_map", types::family(texture_family), {}, "Heights that tilt the normal."),
        optional("bump_height", types::number(), 0.01, "The height of a bump map's value 1, in 'bump_units'."),
        optional("bump_units", types::one_of({"scene", "uv"}), "scene",
                 "With uv, slopes do not depend on the shape's size."),
        optional("below_horizon", types::one_of({"mirror", "absorb"}), "mirror",
                 "What becomes of light that a normal map or bump map tilts into the surface.")};
}

const MaterialTable& material_table() {
    static const MaterialTable table("material",
                                     {
                                         diffuse_material(),
                                         mirror_material(),
                                         dielectric_material(),
                                         thin_dielectric_material(),
                                         conductor_material(),
                                         plastic_material(),
                                         phong_material(),
                                         blinn_phong_material(),
                                         principled_material(),
                                         subsurface_material(),
                                         medium_material(),
                                         mix_material(),
                                         coated_material(),
                                         substrate_material(),
                                         oren_nayar_material(),
                                         translucent_material(),
                                         disney_material(),
                                     },
                                     common_material_parameters());
    return table;
}

void fill_with_medium(const Parameters& medium, Material& material) {
    Interior filled = read_medium(medium);
    const Interior own = material.interior.value_or(Interior());
    filled.ior = own.ior;
    filled.abbe = own.abbe;
    filled.priority = own.priority;
    material.interior = filled;
}

void add_back(const Parameters& parameters, std::shared_ptr<const Material> back, Material& material) {
    // Light that crossed would meet different materials on its two ways, which no pair of integrators would agree on.
    if (material.lobes.transmits || back->lobes.transmits)
        parameters.fail("back", "'back' is for opaque materials, and one of these two lets light through");
    material.lobes = material.lobes | back->lobes;
    material.textured |= back->textured;
    material.mixed = true;
    material.back = std::move(back);
}

void read_common_parameters(const Parameters& parameters, MaterialReader& reader, Material& material) {
    if (parameters.sets("emission")) material.emission = reader.colour(parameters, "emission");
    material.emission = multiplied(material.emission, Texture(Rgb(parameters.number("emission_strength"))));
    material.opacity = multiplied(material.opacity, reader.fraction(parameters, "opacity"));
    if (parameters.has("normal_map")) material.normal_map = reader.data(parameters, "normal_map");
    if (parameters.has("bump_map")) material.bump_map = reader.data(parameters, "bump_map");
    material.normal_strength = parameters.number("normal_strength");
    material.bump_height = parameters.number("bump_height");
    material.right_handed_normals = parameters.text("normal_frame") == "right_handed";
    material.bumps_in_uv = parameters.text("bump_units") == "uv";
    material.relief_keeps_light = parameters.text("below_horizon") == "mirror";
    material.emits_from_back = parameters.text("emission_sides") == "both";
    material.counts_as_bounce |= parameters.flag("counts_as_bounce");
    if (parameters.has("medium")) fill_with_medium(parameters.record("medium"), material);
    if (parameters.has("back")) add_back(parameters, reader.library.get(parameters["back"]), material);
}

}  // namespace

const Family& material_family() {
    return material_table().family();
}

Type types::material() {
    return either({text(), family(material_family)});
}

MaterialLibrary::MaterialLibrary(const Value& named_materials, LoadContext& context) : textures_(context) {
    for (const Value& description : named_materials.children()) named_[description.key] = {&description};
    // Twice: first those that name no others, then those that name only these.
    for (int round = 0; round < 2; ++round) make_ready_ones();
    for (const Value& description : named_materials.children()) get(description.key);
}

bool MaterialLibrary::names_only_made_ones(const Value& material) const {
    if (material.is(Value::Kind::text)) {
        const auto found = named_.find(material.text());
        return found != named_.end() && found->second.material;
    }
    const Value *back = material.find("back"), *parts = material.find("materials");
    return (!back || names_only_made_ones(*back)) &&
           (!parts || std::all_of(parts->children().begin(), parts->children().end(),
                                  [&](const Value& part) { return names_only_made_ones(part); }));
}

void MaterialLibrary::make_ready_ones() {
    std::vector<Named*> ready;
    for (auto& entry : named_)
        if (!entry.second.material && names_only_made_ones(*entry.second.description)) ready.push_back(&entry.second);
    parallel_for(ready.size(), [&](size_t i) {
        try {
            ready[i]->material = make(*ready[i]->description, ready[i]->description->key);
        } catch (const InputError&) {
            // It is made again in the order of the file, so that the same error comes first on every run.
            ready[i]->material = nullptr;
        }
    });
}

std::shared_ptr<const Material> MaterialLibrary::get(const Value& name_or_object) {
    if (name_or_object.is(Value::Kind::object)) {
        // Materials from mesh files carry their names as keys.
        const bool unnamed = name_or_object.key.empty() || name_or_object.key == "material";
        return make(name_or_object, unnamed ? material_family().select(name_or_object)->name : name_or_object.key);
    }
    const std::string& name = name_or_object.text();
    const auto found = named_.find(name);
    if (found == named_.end()) {
        std::vector<std::string> known;
        known.reserve(named_.size());
        for (const auto& entry : named_) known.push_back(entry.first);
        name_or_object.location.fail(unknown_name("material", name, known));
    }
    Named& named = found->second;
    if (!named.material) {
        if (named.started) name_or_object.location.fail(fmt::format("the material '{}' contains itself", name));
        if (++unfinished_ > limits::material_depth)
            name_or_object.location.fail(fmt::format("'{}' is nested too deeply", name));
        named.started = true;
        named.material = make(*named.description, name);
        --unfinished_;
    }
    return named.material;
}

std::shared_ptr<const Material> MaterialLibrary::make(const Value& object, const std::string& name) {
    MaterialReader reader(*this);
    const std::shared_ptr<Material> material = material_table().make(object, reader);
    read_common_parameters(material_table().read(object), reader, *material);
    material->name = name;
    material->textured |= reader.found_pattern() || material->anisotropic;
    return material;
}

}  // namespace kaustik
