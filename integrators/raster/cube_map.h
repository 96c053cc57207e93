#pragma once

#include <functional>

#include "integrators/raster/view.h"
#include "materials/base/colour/colour.h"

namespace kaustik::raster {

/// Radiance by direction, at the samples of six `View::cube_face`s. Those on an edge are in both faces, so it has no
/// seam.
class CubeMap {
public:
    explicit CubeMap(int samples_a_side) : side(samples_a_side), texels_(size_t(6) * side * side) {}
    CubeMap(int samples_a_side, const std::function<Rgb(const Vec3& direction)>& radiance);

    Rgb& texel(int face, int x, int y) { return texels_[(size_t(face) * side + y) * side + x]; }
    Rgb at(const CubePlace& place) const;

    int side;

private:
    std::vector<Rgb> texels_;
};

/// A cube map at ever greater blurs, for rough reflections.
class BlurredCubeMap {
public:
    explicit BlurredCubeMap(CubeMap sharpest);

    /// The mean over about this solid angle.
    Rgb at(const Vec3& direction, float solid_angle) const;

private:
    std::vector<CubeMap> levels_;
};

}  // namespace kaustik::raster
