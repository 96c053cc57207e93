#pragma once

#include "materials/base/parameters/parameters.h"
#include "renderer/scene/cameras/camera.h"

namespace kaustik {

/// Projections are made for a film of the given size in pixels.
using CameraTable = TypeTable<std::unique_ptr<Projection>, const Vec2&>;

CameraTable::Entry perspective_camera();
CameraTable::Entry orthographic_camera();
CameraTable::Entry oblique_camera();
CameraTable::Entry panoramic_camera();

/// Adds the keys that `pixel_size` and `principal_point` read.
std::vector<Parameter> with_frame_parameters(std::vector<Parameter> others);
/// What a pixel covers of a frame that measures `extent` along its "fov_axis". The width is negative for a "mirror".
Vec2 pixel_size(const Parameters& camera, const Vec2& film_size, double extent);
/// The pixel that the camera's axis goes through, given its "shift".
Vec2 principal_point(const Parameters& camera, const Vec2& film_size);
float look_distance(const Parameters& camera);

}  // namespace kaustik
