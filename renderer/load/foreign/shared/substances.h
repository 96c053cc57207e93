#pragma once

#include <optional>

#include "renderer/load/foreign/shared/draft.h"

namespace kaustik::foreign {

/// From the roughness of Mitsuba's and Tungsten's Oren–Nayar surfaces to our "sigma".
inline constexpr double sigma_per_alpha = 180 / std::numbers::pi / std::numbers::sqrt2;

struct ComplexIndex {
    Value n, k;
};

/// By chemical formula. Throws InputError for an unknown one.
ComplexIndex metal_index(std::string_view formula, const Location& at);

struct Glass {
    double ior, abbe;
};

/// Schott's figures, by pbrt's name for the glass, such as "glass-BK7".
std::optional<Glass> named_glass(const std::string& name);

/// Per unit length.
struct Coefficients {
    Vec3d absorption, scattering;
};

/// Those that Jensen et al. (2001) measured, per millimetre, by a name such as "Skin1" or "marble".
std::optional<Coefficients> measured_medium(std::string_view name);

/// The keys of a "medium".
Value medium_keys(const Coefficients& coefficients, double anisotropy);

/// The `subsurface` material that looks like a solid of this medium.
Value subsurface_like(const Coefficients& coefficients, double anisotropy);

}  // namespace kaustik::foreign
