#pragma once

#include <functional>

#include "materials/base/parameters/parameters.h"

namespace kaustik {

/// An axis and an angle.
const Declaration& rotation_declaration();
Matrix read_rotation(const Value& rotation);

/// A list of steps.
Type transform_type();

/// The keys "transform" and "motion", which shapes and cameras share.
std::vector<Parameter> placement_parameters();

/// A validated list of transform steps, as one matrix. One that flattens space is refused.
Matrix read_transform(const Value& steps);

/// A matrix for each time from 0 to 1.
using Trajectory = std::function<Matrix(double time)>;

/// Validated motion keys. The result is empty if there are none, and refers to `keys`.
Trajectory read_motion(const Value& keys);

}  // namespace kaustik
