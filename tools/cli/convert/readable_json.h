#pragma once

#include "materials/base/parameters/value.h"

namespace kaustik {

/// JSON for people: members keep their order, and whatever fits on a line stays on one.
std::string readable_json(const Value& value);

}  // namespace kaustik
