#pragma once

#include <string>

#include "accel/shapes/csg/csg.h"
#include "accel/world/world.h"

namespace kaustik::testing {

CsgRecipe csg_ball(const Vec3& centre, float radius);
CsgRecipe csg_box(const Vec3d& low, const Vec3d& high);
CsgRecipe csg_rod(const Vec3d& base, const Vec3d& top, double radius);
CsgRecipe csg_half_space(const Vec3d& point, const Vec3d& normal);

struct NamedGeometry : Geometry {
    std::string name;
};

/// Analytic and meshed, about the origin and a unit or two across.
std::vector<NamedGeometry> every_kind_of_shape();

}  // namespace kaustik::testing
