#pragma once

#include "accel/geometry/mesh.h"
#include "materials/base/parameters/parameters.h"

namespace kaustik {

/// Adds the keys by which a shape changes the triangles that it is given.
std::vector<Parameter> with_mesh_settings(std::vector<Parameter> others);

/// Equal for two shapes that change a mesh alike.
std::string mesh_recipe(const Parameters& shape);

/// The mesh itself if those keys change nothing, and otherwise a copy.
std::shared_ptr<Mesh> apply_mesh_settings(const std::shared_ptr<Mesh>& mesh, const Parameters& shape);

}  // namespace kaustik
