#pragma once

#include "materials/base/parameters/parameters.h"
#include "renderer/scene/surfaces/surfaces.h"

namespace kaustik {

class ModelLibrary;

/// Loads the shapes and materials of a validated scene. The library's meshes may be moved in place.
Surfaces build_surfaces(const Parameters& scene, ModelLibrary& models);

}  // namespace kaustik
