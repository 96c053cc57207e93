#include "renderer/scene/surfaces/surroundings.h"

#include <set>

#include "materials/optics/warp.h"

namespace kaustik {
namespace {

/// So that no ray goes on for ever.
constexpr int most_surfaces = 4096;

/// A point under a wide sheet of water leaves it in nearly half of all directions. Behind a window it is far fewer.
constexpr float share_that_is_inside = 0.4f;

/// Spread evenly, and none along an axis, where it could meet the edges of boxes.
Vec3 voting_direction(int index, int count) {
    const float height = 1 - 2 * (float(index) + 0.5f) / float(count);
    const Vec2 around = unit_circle(fraction_of(0.0377f + 0.618034f * float(index))) * safe_sqrt(1 - square(height));
    return normalize({around.x, height + 0.0123f, around.y});
}

}  // namespace

/// What one ray from a point tells of its surroundings.
struct Surroundings::Lookout {
    /// An interior that the ray left without having entered it.
    struct Exit {
        Nesting::Entry boundary;
        float distance;
        bool in_plain_sight;  // nothing opaque came before it
    };

    std::vector<Exit> exits;
    std::set<uint32_t> entered_in_plain_sight;
    bool blocked = false;
};

Surroundings::Surroundings(const Surfaces& surfaces, const Accelerator& accelerator, const FlushFaces& flush)
    : surfaces_(surfaces), accelerator_(accelerator), flush_(flush) {
    for (const Box3& part : surfaces.bounds_where([](const Finish& finish) { return finish.interior != 0; }))
        box_.extendBy(part);
    for (uint32_t i = 0; i < surfaces.bindings.size(); ++i)
        for (const uint32_t slot : surfaces.slots_of(i)) {
            const Finish& finish = surfaces.finishes[slot];
            if (finish.interior == 0) continue;
            interiors_move_ |= surfaces.world.instances[i].motion != nullptr;
            some_open_ |= !surfaces.bindings[i].closed;
            some_open_and_murky_ |= !surfaces.bindings[i].closed && surfaces.interiors[finish.interior].is_murky();
            if (surfaces.world.geometry_of(i).is_unbounded()) box_.extendBy(surfaces.world.surroundings().back());
        }
}

std::vector<Face> Surroundings::next_faces(const Ray& ray) const {
    Hit hit;
    if (!accelerator_.intersect(ray, hit)) return {};
    const Face face = surfaces_.face(ray, hit);
    std::vector<Face> stack = flush_.stack_at(face, -ray.direction);
    if (stack.empty()) stack.push_back(face);
    return stack;
}

bool Surroundings::misses_all_interiors(const Ray& ray) const {
    float enter = 0, leave = ray.t_max;
    for (int axis = 0; axis < 3; ++axis) {
        const float margin = 0.01f * max_component(box_.size()), per_length = 1 / ray.direction[axis];
        const float a = (box_.min[axis] - margin - ray.origin[axis]) * per_length;
        const float b = (box_.max[axis] + margin - ray.origin[axis]) * per_length;
        enter = std::max(enter, std::min(a, b));
        leave = std::min(leave, std::max(a, b));
    }
    return enter > leave;
}

Surroundings::Lookout Surroundings::look(Ray ray) const {
    const Vec3 origin = ray.origin;
    Lookout lookout;
    Nesting entered;
    for (int i = 0; i < most_surfaces; ++i) {
        if ((lookout.blocked || !some_open_and_murky_) && misses_all_interiors(ray)) break;
        std::vector<Face> faces = next_faces(ray);
        if (faces.empty()) break;
        const bool was_blocked = lookout.blocked;
        const Ray onward = faces[0].point.ray_toward(ray.direction);
        // As a path crosses them: entering first, and the smaller shape is left first.
        const auto order = [&](const Face& face) {
            return std::pair(dot(ray.direction, face.point.normal) > 0, flush_.area_of(face));
        };
        std::stable_sort(faces.begin(), faces.end(), [&](const Face& a, const Face& b) { return order(a) < order(b); });
        for (const Face& face : faces) {
            const auto boundary = Nesting::Entry::of(surfaces_, *face.finish, face.hit.instance);
            lookout.blocked |= !face.finish->material->lobes.transmits;
            if (boundary.interior == 0) continue;
            if (!order(face).first) {
                entered.cross(boundary, true);
                if (!was_blocked) lookout.entered_in_plain_sight.insert(boundary.interior);
            } else if (!entered.leave(boundary)) {
                lookout.exits.push_back({boundary, (onward.origin - origin).length(), !was_blocked});
            }
        }
        ray = onward;
    }
    return lookout;
}

Nesting Surroundings::at(const Vec3& position, float time, int directions) const {
    if (box_.isEmpty()) return {};
    if (!some_open_) directions = 1;

    struct Votes {
        Nesting::Entry boundary;
        int inside = 0, plainly_inside = 0;
        float distances = 0;
    };
    // Open shapes with one interior vote together, as the quads of a tank do. A closed one may be around the point
    // twice.
    using Key = std::tuple<uint32_t, uint32_t, int>;
    std::vector<std::pair<Key, Votes>> candidates;
    std::vector<Lookout> lookouts;
    for (int i = 0; i < directions; ++i) {
        lookouts.push_back(look({position, voting_direction(i, directions), infinity, time}));
        std::set<Key> voted;
        for (const Lookout::Exit& exit : lookouts.back().exits) {
            Key key{exit.boundary.interior, exit.boundary.closed ? exit.boundary.instance : UINT32_MAX, 0};
            while (exit.boundary.closed && voted.contains(key)) ++std::get<2>(key);
            if (!voted.insert(key).second) continue;
            auto known =
                std::find_if(candidates.begin(), candidates.end(), [&](const auto& one) { return one.first == key; });
            if (known == candidates.end()) known = candidates.insert(known, {key, {exit.boundary}});
            ++known->second.inside;
            known->second.plainly_inside += exit.in_plain_sight;
            known->second.distances += exit.distance;
        }
    }

    std::vector<Votes> around;
    for (const auto& candidate : candidates) {
        const Votes& votes = candidate.second;
        const uint32_t interior = votes.boundary.interior;
        // Walls may hold a medium on all sides but one. Then only the directions that they leave open can tell.
        const auto tells = [&](const Lookout& one) {
            return !one.blocked || one.entered_in_plain_sight.contains(interior);
        };
        const auto telling = std::count_if(lookouts.begin(), lookouts.end(), [&](const Lookout& one) {
            return tells(one) || std::any_of(one.exits.begin(), one.exits.end(), [&](const Lookout::Exit& exit) {
                       return exit.in_plain_sight && exit.boundary.interior == interior;
                   });
        });
        const bool walled_in = !votes.boundary.closed && surfaces_.interiors[interior].is_murky() &&
                               float(votes.plainly_inside) > share_that_is_inside * float(telling);
        if (walled_in || float(votes.inside) > share_that_is_inside * float(directions)) around.push_back(votes);
    }
    std::stable_sort(around.begin(), around.end(), [](const Votes& a, const Votes& b) {
        return a.distances / float(a.inside) < b.distances / float(b.inside);
    });
    Nesting nesting;
    for (auto outermost = around.rbegin(); outermost != around.rend(); ++outermost)
        nesting.cross(outermost->boundary, true);
    return nesting;
}

Nesting Surroundings::walk_from(const Landmark& landmark, const Vec3& position, float time) const {
    // The landmark holds for one time only. An odd number of directions cannot tie.
    if (interiors_move_) return at(position, time, 7);
    Nesting nesting = landmark.nesting;
    Ray ray{landmark.position, position - landmark.position, 1, time};
    if (misses_all_interiors(ray)) return nesting;
    for (int i = 0; i < most_surfaces; ++i) {
        const std::vector<Face> faces = next_faces(ray);
        if (faces.empty()) break;
        nesting.cross(surfaces_, flush_, faces, ray.direction);
        const Vec3 beyond = faces[0].point.lifted_toward(ray.direction);
        if (!(dot(position - beyond, ray.direction) > 0)) break;
        ray = {beyond, position - beyond, 1, time};
    }
    return nesting;
}

}  // namespace kaustik
