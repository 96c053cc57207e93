#include "renderer/scene/surfaces/flush_faces.h"

#include "accel/shapes/meshing/refine.h"

namespace kaustik {
namespace {

std::vector<double> areas_by_slot(const Geometry& geometry) {
    std::vector<double> areas;
    for (uint32_t i = 0; i < geometry.primitive_count(); ++i) {
        const uint32_t slot = geometry.material_slot(i);
        if (slot >= areas.size()) areas.resize(slot + 1);
        areas[slot] += geometry.mesh ? area_vector(geometry.mesh->corners(i)).length()
                       : geometry.is_unbounded()
                           ? infinity
                           : geometry.shape->area(geometry.shape->sample(Vec2(0.3f), i).normal, i);
    }
    return areas;
}

float brightness_of(const Finish& finish) {
    const TexturePoint anywhere;
    Scattering scattering;
    const std::optional<Interior>& interior = finish.material->interior;
    finish.material->choose(anywhere, 0.5f, true).scatter(anywhere, 1.5f, scattering);
    return luminance(scattering.albedo().total + finish.emission.average()) +
           (interior ? interior->ior + luminance(interior->extinction()) : 0);
}

enum class Tier { lamp, cut_out, opaque, clear, invisible };

Tier tier_of(const Face& face, const Vec3& viewer) {
    const Material& material = *face.finish->material;
    if (material.lobes.transmits) return material.invisible ? Tier::invisible : Tier::clear;
    if (face.finish->emits && (material.emits_from_back || dot(viewer, face.point.normal) > 0)) return Tier::lamp;
    return face.finish->cut_out ? Tier::cut_out : Tier::opaque;
}

}  // namespace

FlushFaces::FlushFaces(const Surfaces& surfaces, const Accelerator& accelerator)
    : surfaces_(surfaces), finder_(surfaces, accelerator), contacts_(find_contacts(surfaces, accelerator, finder_)) {
    for (uint32_t instance = 0; instance < contacts_.size(); ++instance)
        if (contacts_[instance].sides != 0) rank_finishes_of(instance);
    slot_areas_.clear();
}

void FlushFaces::rank_finishes_of(uint32_t instance) {
    const Instance& placement = surfaces_.world.instances[instance];
    const auto [entry, fresh] = slot_areas_.try_emplace(placement.geometry);
    if (fresh) entry->second = areas_by_slot(surfaces_.world.geometry_of(instance));
    const double growth = std::pow(std::abs(double(placement.pose.to_world.determinant())), 2.0 / 3);
    const std::span<const uint32_t> slots = surfaces_.slots_of(instance);
    for (size_t slot = 0; slot < entry->second.size(); ++slot) {
        const Finish& finish = surfaces_.finishes[slots[std::min(slot, slots.size() - 1)]];
        Rank& rank = ranks_[{instance, &finish}];
        rank = {float(rank.area + entry->second[slot] * growth), brightness_of(finish)};
        if (slots.size() == 1 && (finish.emits || finish.cut_out)) overlay_ = finish.material.get();
        touches_an_interior_ |= finish.interior != 0;
    }
}

FlushFaces::Rank FlushFaces::rank_of(const Face& face) const {
    // A shape may be found here that the survey of contacts missed, which only a small one can be.
    const auto found = ranks_.find({face.hit.instance, face.finish});
    return found == ranks_.end() ? Rank() : found->second;
}

bool FlushFaces::comes_before(const Face& a, const Face& b, const Vec3& viewer) const {
    const Tier tier = tier_of(a, viewer);
    if (const Tier other = tier_of(b, viewer); tier != other) return tier < other;
    const auto priority = [&](const Face& face) { return surfaces_.interiors[face.finish->interior].priority; };
    if (tier >= Tier::clear && priority(a) != priority(b)) return priority(a) > priority(b);
    const Rank first = rank_of(a), second = rank_of(b);
    if (std::max(first.area, second.area) > 1.001f * std::min(first.area, second.area)) return first.area < second.area;
    // Two sheets back to back are the two sides of a card. Light that passes must meet the same face both ways.
    const auto faces_viewer = [&](const Face& face) { return dot(viewer, face.point.normal) > 0; };
    if (tier < Tier::clear && faces_viewer(a) != faces_viewer(b)) return faces_viewer(a);
    return std::tuple(-first.brightness, a.hit.instance, a.hit.primitive) <
           std::tuple(-second.brightness, b.hit.instance, b.hit.primitive);
}

std::vector<Face> FlushFaces::find_stack(const Face& face, const Vec3& viewer) const {
    std::vector<Face> stack;
    finder_.add_partners(face, std::max(contacts_[face.hit.instance].reach, 8 * face.point.clearance), stack);
    if (stack.empty()) return stack;
    stack.push_back(face);

    float low = infinity, high = -infinity;
    const auto height = [&](const Face& one) {
        return dot(one.point.position - face.point.position, face.point.normal);
    };
    for (const Face& one : stack) {
        low = std::min(low, height(one) - one.point.clearance);
        high = std::max(high, height(one) + one.point.clearance);
    }
    for (Face& one : stack) {
        one.point.clearance = std::max(high - height(one), height(one) - low);
        one.hit.t = face.hit.t;
    }
    // By insertion, since nearly equal areas make the order not quite transitive, which std::sort does not allow.
    for (size_t i = 1; i < stack.size(); ++i)
        for (size_t j = i; j > 0 && comes_before(stack[j], stack[j - 1], viewer); --j)
            std::swap(stack[j], stack[j - 1]);
    return stack;
}

float FlushFaces::uncover(const Hit& hit, Anchor& point, const Vec3& viewer) const {
    if (!may_lie_at(hit.instance, point, viewer)) return 1;
    const Face own{hit, {point, point.normal}, &surfaces_.finish(hit.instance, hit.primitive)};
    float open = 1;
    for (const Face& face : find_stack(own, viewer)) {
        if (face.hit.instance == hit.instance && face.hit.primitive == hit.primitive) {
            point.clearance = face.point.clearance;
            break;
        }
        const TexturePoint at = face.finish->textured ? surfaces_.texture_point(face.hit, face.point) : TexturePoint();
        open *= 1 - std::clamp(face.finish->material->opacity.scalar(at), 0.f, 1.f);
    }
    return open;
}

}  // namespace kaustik
