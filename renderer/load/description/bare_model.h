#pragma once

#include "materials/base/parameters/declaration.h"

namespace kaustik {

class ModelLibrary;

/// How a mesh file is shown when it is rendered by itself.
const Declaration& view_declaration();

/// A scene that frames and lights a mesh file. `settings` may hold a "view" and a "film", not yet validated.
Value scene_for_model(const std::string& path, const Value& settings, ModelLibrary& models);

}  // namespace kaustik
