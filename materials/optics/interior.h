#pragma once

#include "materials/base/colour/colour.h"

namespace kaustik {

/// What fills a region of space: the inside of a shape, or the scene's fog.
struct Interior {
    float ior = 1;                     // at the d line, 587.6 nm
    float abbe = 0;                    // 0 for no dispersion
    Rgb absorption{0}, scattering{0};  // per unit length
    float anisotropy = 0;              // Henyey–Greenstein's g
    int priority = 0;  // where shapes overlap, the highest fills the space; of equals, the one entered last

    bool operator==(const Interior&) const = default;

    Rgb extinction() const { return absorption + scattering; }
    bool is_murky() const { return !is_black(extinction()); }

    /// Cauchy's two-term law, fitted to the Abbe number (n_d − 1) / (n_F − n_C).
    float ior_at(float nanometres) const {
        if (abbe == 0) return ior;
        constexpr float f = 1 / (486.13f * 486.13f), d = 1 / (587.56f * 587.56f), c = 1 / (656.27f * 656.27f);
        return ior + (ior - 1) / (abbe * (f - c)) * (1 / square(nanometres) - d);
    }
};

}  // namespace kaustik
