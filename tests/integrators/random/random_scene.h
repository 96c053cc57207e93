#pragma once

#include <string>
#include <vector>

#include "accel/math/vector.h"

namespace kaustik::test {

/// Another way to write a scene, which must not change its picture.
struct Disguise {
    double scale = 1;
    double degrees = 0;     // about a skew axis
    Vec3d shift{0};         // in units of the scale
    bool reversed = false;  // the order of the shapes
};

/// A small scene whose shapes stand on a coarse lattice, so that many faces are flush.
struct RandomScene {
    std::string json;
    bool has_fog = false;          // which fills a ball that depends on how the scene is turned
    bool has_point_light = false;  // or a directional one
    bool has_specular = false;     // mirrors or glass
    bool has_endless_floor = false;
};

RandomScene random_scene(uint64_t seed, const Disguise& disguise = {});

/// The names and contents of the files that the scenes use.
std::vector<std::pair<std::string, std::string>> random_scene_files();

}  // namespace kaustik::test
