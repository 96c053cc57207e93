#pragma once

#include "materials/base/parameters/declaration.h"

namespace kaustik {

inline constexpr int scene_format_version = 1;

/// The top level of a scene file, from which every other declaration can be reached.
const Declaration& scene_declaration();

}  // namespace kaustik
