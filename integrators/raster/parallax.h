#pragma once

#include "materials/surfaces/material.h"

namespace kaustik::raster {

/// Where a viewer toward `wo` would meet the heights of a material's bump map, if they stood on the surface. Steps
/// along the line of sight find the first meeting (parallax occlusion mapping: Tatarchuk 2006).
TexturePoint parallax_shifted(const TexturePoint& at, const Material& material, const Vec3& normal, const Vec3& wo);

}  // namespace kaustik::raster
