#pragma once

#include "materials/base/parameters/value.h"

namespace kaustik {

/// Applies "film.filter=box" to a scene that is not yet validated. List items are numbered from 0, as in
/// "shapes.2.radius" or "shapes[2].radius". The value is JSON, or else taken as text; `null` removes the key.
/// Changing "integrator.type" drops the settings that belong to the old type.
void apply_override(Value& scene, const std::string& assignment);

}  // namespace kaustik
