#pragma once

#include "materials/optics/microfacets.h"

namespace kaustik {

/// The smooth or rough boundary of a transparent solid (Walter et al. 2007), or both faces of a thin sheet of one.
struct Refractor {
    Microfacets facets;
    float eta;     // behind the front side over before it; for a sheet, inside over outside
    Rgb tint;      // of transmitted light
    bool thin;     // light leaves on the far side unbent
    Rgb gloss{1};  // tints reflected light

    Lobes lobes() const { return {.glossy = !smooth(), .specular = smooth(), .transmits = true}; }
    BsdfEval eval(const Vec3& wo, const Vec3& wi) const;
    BsdfSample sample(const Vec3& wo, const Vec2& u, float u_lobe) const;
    SpecularPair specular(const Vec3& wo) const;
    Scattering::Albedo albedo() const { return {Rgb(0), tint}; }

    /// Between equal indices no facet bends light, however rough the surface.
    bool smooth() const { return facets.smooth() || (!thin && std::abs(eta - 1) < 1e-3f); }
};

}  // namespace kaustik
