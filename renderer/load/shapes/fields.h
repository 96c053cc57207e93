#pragma once

#include <functional>

#include "materials/base/parameters/parameters.h"

namespace kaustik {

/// A function of space that is negative inside a solid, and close to the distance from its surface.
struct Field {
    std::function<double(const Vec3d&)> at;
    Box3 bounds;
    double reach = 1;  // where it is below some d > 0, it is within reach·d of the bounds
    size_t cost = 1;   // in primitives
};

const Family& field_family();

/// From a validated value.
Field read_field(const Value& field);

}  // namespace kaustik
