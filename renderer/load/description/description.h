#pragma once

#include "materials/base/parameters/value.h"

namespace kaustik {

class ModelLibrary;

/// Reads a scene file with its includes, or makes a scene for a mesh file; applies the overrides in order, and
/// validates the result against `scene_declaration`.
Value read_description(const std::string& path, const std::vector<std::string>& overrides, ModelLibrary& models);

}  // namespace kaustik
