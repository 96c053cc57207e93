#pragma once

#include "renderer/scene/surfaces/coincidence.h"

namespace kaustik {

/// The planes that a lamp or a camera lies in exactly, as on a ceiling or in a corner. Its rays start just off them,
/// on the side that they go to.
class Mount {
public:
    Mount() = default;
    Mount(const CoincidenceFinder& finder, const Vec3& position) {
        for (const Face& face : finder.through(position)) {
            const auto known = std::find_if(planes_.begin(), planes_.end(), [&](const Plane& plane) {
                return std::abs(dot(plane.normal, face.point.normal)) > 0.99f;
            });
            // Twice the clearance counts as on the face.
            const float lift = 4 * face.point.clearance;
            if (known == planes_.end())
                planes_.push_back({face.point.normal, lift});
            else
                known->lift = std::max(known->lift, lift);
        }
    }

    bool is_free() const { return planes_.empty(); }

    Vec3 lifted_toward(Vec3 position, const Vec3& direction) const {
        for (const Plane& plane : planes_)
            position += plane.normal * std::copysign(plane.lift, dot(plane.normal, direction));
        return position;
    }

private:
    struct Plane {
        Vec3 normal;
        float lift;
    };

    std::vector<Plane> planes_;
};

}  // namespace kaustik
