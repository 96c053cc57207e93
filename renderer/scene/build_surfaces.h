#pragma once

#include "materials/parameters/parameters.h"
#include "renderer/scene/surfaces.h"

namespace kaustik {

class ModelLibrary;

/// Loads the shapes and materials of a validated scene. The library's meshes may be moved in place.
Surfaces build_surfaces(const Parameters& scene, ModelLibrary& models);

}  // namespace kaustik
