#pragma once

#include "renderer/load/models/model.h"

namespace kaustik {

/// The axis that is usual for the model's format, unless the model plainly stands on a flat base across the other.
UpAxis guess_up_axis(const Model& model);

struct Viewpoint {
    Vec3 direction;  // of unit length, from the model to the camera
    float fov_degrees;
    float aspect_ratio;
};

/// A perspective camera, with y up, whose picture the transformed model nearly fills.
Value framing_camera(const Model& model, const Matrix& to_world, const Viewpoint& viewpoint);

}  // namespace kaustik
