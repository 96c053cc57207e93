#pragma once

#include "renderer/scene/surfaces/nesting.h"

namespace kaustik {

/// Works out which interiors a point lies in, for the paths that start there.
class Surroundings {
public:
    /// All three must outlive it.
    Surroundings(const Surfaces& surfaces, const Accelerator& accelerator, const FlushFaces& flush);

    /// One ray settles it for closed shapes. If some interior is open, as a tank or a sheet of water is, this many
    /// `directions` vote.
    Nesting at(const Vec3& position, float time, int directions) const;

    /// A point whose surroundings have been worked out with care, so that those near it need only one short ray.
    struct Landmark {
        Vec3 position{0};
        Nesting nesting;
    };

    Nesting near(const Landmark& landmark, const Vec3& position, float time) const {
        const bool settled = box_.isEmpty() || (!interiors_move_ && position == landmark.position);
        return settled ? landmark.nesting : walk_from(landmark, position, time);
    }

private:
    struct Lookout;
    Lookout look(Ray ray) const;
    Nesting walk_from(const Landmark& landmark, const Vec3& position, float time) const;
    /// What the ray hits next, with any faces that are flush with it. Empty if it hits nothing.
    std::vector<Face> next_faces(const Ray& ray) const;
    bool misses_all_interiors(const Ray& ray) const;

    const Surfaces& surfaces_;
    const Accelerator& accelerator_;
    const FlushFaces& flush_;
    Box3 box_;  // around the shapes that have an interior
    bool interiors_move_ = false, some_open_ = false, some_open_and_murky_ = false;
};

}  // namespace kaustik
