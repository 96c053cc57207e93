#pragma once

#include "renderer/scene/scene.h"

namespace kaustik {

/// Toward the shapes that have a specular lobe, of which the scene must have some.
Aim aim_at_specular(const Scene& scene);

/// Light that goes from a small source straight to a mirror or glass, and then lands on something matte. No path from
/// the camera finds it if the source is a point, and next to none if it is nearly one.
struct CausticSurvey {
    bool exist = false;
    bool seen_through_specular =
        false;  // also, the camera sees matte things that way, where no light path can be aimed
};

/// By a few thousand trial paths. Sources count if they are points, or fill less than `solid_angle`.
CausticSurvey find_caustics(const Scene& scene, uint32_t max_bounces, float solid_angle);

}  // namespace kaustik
