#pragma once

#include "renderer/load/foreign/shared/draft.h"

namespace kaustik::foreign {

/// Makes `coat`, a `coated` material without a base, cover another surface. Only a diffuse or a metal one can lie under
/// it: any other is returned bare, with a warning.
Surface coat_over(Value coat, const Surface& base, Draft& draft, const Node& origin);

/// Adds a bump map, unless the height is a constant.
void add_bumps(Surface& surface, const Value& heights, double scale);

}  // namespace kaustik::foreign
