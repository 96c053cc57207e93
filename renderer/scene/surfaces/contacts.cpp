#include "renderer/scene/surfaces/contacts.h"

#include <map>
#include <mutex>

#include "accel/machine/parallel.h"
#include "accel/shapes/meshing/refine.h"
#include "materials/optics/warp.h"

namespace kaustik {
namespace {

/// Beyond so many primitives, only the largest of each run of neighbours is tried, which bounds the time.
constexpr uint64_t most_primitives_tried = 1 << 18;
/// A small scene is tried at about so many points, to find faces that overlap only at a corner.
constexpr uint64_t least_points_tried = 1 << 14;

std::vector<uint32_t> largest_of_each_run(const Geometry& geometry, uint32_t run) {
    // Boxes and quads are the usual partners, and cheap.
    const uint32_t count = geometry.primitive_count(), step = geometry.mesh && count > 12 ? run : 1;
    std::vector<uint32_t> chosen;
    for (uint32_t first = 0; first < count; first += step) {
        uint32_t largest = first;
        double largest_area = 0;
        for (uint32_t i = first; step > 1 && i < std::min(count, first + step); ++i)
            if (const double area = area_vector(geometry.mesh->corners(i)).length2(); area > largest_area) {
                largest = i;
                largest_area = area;
            }
        chosen.push_back(largest);
    }
    return chosen;
}

/// First one near the middle, then three near the corners, and then all over.
Face trial_face(const Surfaces& surfaces, uint32_t instance, uint32_t primitive, int trial) {
    static const Vec2 first_weights[]{{0.31f, 0.36f}, {0.01f, 0.013f}, {0.977f, 0.01f}, {0.013f, 0.977f}};
    const Vec2 spread(fraction_of(0.31f + 0.7548777f * float(trial)), fraction_of(0.36f + 0.5698403f * float(trial)));
    const Geometry& geometry = surfaces.world.geometry_of(instance);
    const Vec2 weights = geometry.shape ? Vec2(0) : trial < 4 ? first_weights[trial] : sample_triangle(spread);
    const SurfacePoint local = geometry.mesh             ? geometry.mesh->surface(primitive, weights.x, weights.y)
                               : geometry.is_unbounded() ? geometry.shape->surface(Vec3(0), primitive)
                                                         : geometry.shape->sample(spread, primitive);
    return {{0, weights.x, weights.y, primitive, instance},
            surfaces.world.instances[instance].place(local, 0.5f),
            &surfaces.finish(instance, primitive)};
}

class ContactSurvey {
public:
    ContactSurvey(const Surfaces& surfaces, const Accelerator& accelerator)
        : surfaces_(surfaces), accelerator_(accelerator) {}

    void add(const Face& a, const Face& b) {
        const bool plain = is_plain(*a.finish) && is_plain(*b.finish);
        if (plain && a.hit.instance == b.hit.instance && a.finish == b.finish) return;
        // Furniture stands on every floor, but its undersides need no care from above.
        const bool back_to_back = plain && dot(a.point.normal, b.point.normal) < 0;
        const bool hidden_behind_a = back_to_back && is_inside_behind(a, b);
        const bool hidden_behind_b = back_to_back && is_inside_behind(b, a);
        const uint64_t sides =
            (hidden_behind_b ? 0 : sides_near(a.point.normal)) | (hidden_behind_a ? 0 : sides_near(-a.point.normal));
        if (sides == 0) return;
        const std::lock_guard lock(mutex_);
        mark(a, b, sides);
        mark(b, a, sides);
    }

    std::vector<Contact> contacts;

private:
    /// With the neighbouring cells, if rounding could put the normal there.
    static uint64_t sides_near(const Vec3& normal) {
        uint64_t sides = 0;
        for (int i = 0; i < 8; ++i)
            sides |= Contact::side_bit(normal + Vec3(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1) * 0.03f);
        return sides;
    }

    /// Whether the back of a face looks onto the inside of its own shape.
    bool is_inside_behind(const Face& face, const Face& partner) const {
        Anchor from = face.point;
        from.clearance = 2 * CoincidenceFinder::tolerance(face, partner);
        const Ray ray = from.ray_toward(-from.normal);
        Hit hit;
        if (!accelerator_.intersect(ray, hit) || hit.instance != face.hit.instance) return false;
        const Face met = surfaces_.face(ray, hit);
        return met.finish == face.finish && dot(met.point.normal, ray.direction) > 0;
    }

    const Box3& bounds_of(uint32_t instance) {
        const auto [entry, fresh] = geometry_bounds_.try_emplace(surfaces_.world.instances[instance].geometry);
        if (fresh) entry->second = surfaces_.world.geometry_of(instance).bounds();
        return entry->second;
    }

    void mark(const Face& face, const Face& partner, uint64_t sides) {
        const World& world = surfaces_.world;
        contacts.resize(world.instances.size());
        Contact& contact = contacts[face.hit.instance];
        const float reach = 2 * CoincidenceFinder::tolerance(face, partner);
        const auto moves = [&](uint32_t instance) { return world.instances[instance].motion != nullptr; };
        const auto may_curve = [&](uint32_t instance) { return !world.geometry_of(instance).mesh; };
        const uint32_t own = face.hit.instance, other = partner.hit.instance;
        contact.sides |= moves(own) || moves(other) || (may_curve(own) && may_curve(other)) ? UINT64_MAX : sides;
        contact.reach = std::max(contact.reach, reach);
        const Box3 box = world.instances[other].place(bounds_of(other));
        if (box.isEmpty())
            contact.region.makeInfinite();
        else
            contact.region.extendBy(Box3(box.min - Vec3(reach), box.max + Vec3(reach)));
    }

    const Surfaces& surfaces_;
    const Accelerator& accelerator_;
    std::mutex mutex_;
    std::map<uint32_t, Box3> geometry_bounds_;
};

}  // namespace

std::vector<Contact> find_contacts(const Surfaces& surfaces, const Accelerator& accelerator,
                                   const CoincidenceFinder& finder) {
    const World& world = surfaces.world;
    uint64_t total = 1;
    for (uint32_t i = 0; i < world.instances.size(); ++i) total += world.geometry_of(i).primitive_count();
    const auto run = uint32_t(std::min<uint64_t>(total / most_primitives_tried + 1, 1 << 30));
    const auto trials = int(std::clamp<uint64_t>(least_points_tried / total, 1, 16));

    std::vector<std::vector<uint32_t>> chosen(world.geometries.size());
    parallel_for(chosen.size(), [&](size_t i) { chosen[i] = largest_of_each_run(world.geometries[i], run); });
    ContactSurvey survey(surfaces, accelerator);
    parallel_chunks(world.instances.size(), 16, [&](size_t first_instance, size_t end_instance) {
        for (auto instance = uint32_t(first_instance); instance < end_instance; ++instance) {
            const std::vector<uint32_t>& primitives = chosen[world.instances[instance].geometry];
            // A large face is always worth more points, and an analytic shape has few parts.
            const int own_trials = primitives.size() <= 12 && world.instances.size() < 4096 ? 16 : trials;
            parallel_chunks(primitives.size(), 4096, [&](size_t begin, size_t end) {
                std::vector<Face> partners;
                for (size_t i = begin; i < end; ++i)
                    for (int trial = 0; trial < own_trials; ++trial) {
                        const Face face = trial_face(surfaces, instance, primitives[i], trial);
                        partners.clear();
                        finder.add_partners(face, finder.largest_tolerance(), partners);
                        for (const Face& partner : partners) survey.add(face, partner);
                    }
            });
        }
    });
    return std::move(survey.contacts);
}

}  // namespace kaustik
