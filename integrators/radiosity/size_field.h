#pragma once

#include <vector>

#include "accel/world/world.h"
#include "integrators/radiosity/settings.h"

namespace kaustik::radiosity {

/// At most `most` boxes that hold all the given ones. Only boxes of like size and place are joined.
std::vector<Box3> group_boxes(std::vector<Box3> boxes, size_t most);

/// How long an element's edges should be at each place: a share of the scene, but less near each smaller part of it.
/// A vast floor is thus fine under the things that stand on it, wherever the camera is.
class SizeField {
public:
    SizeField(const World& world, const Coarseness& coarseness);

    /// The least within a region.
    float at(const Box3& region) const;
    float largest() const { return largest_; }

private:
    struct Zone {
        Box3 box;
        float size;
    };

    std::vector<Zone> zones_;
    float largest_, growth_;
};

}  // namespace kaustik::radiosity
