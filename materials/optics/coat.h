#pragma once

#include "materials/optics/microfacets.h"
#include "materials/optics/reflectance_table.h"

namespace kaustik {

/// What a clear layer lets through to a base beneath it, and what it sends back down.
class Coat {
public:
    enum class Crossing {
        rough,   // through its own microfacets
        smooth,  // by Fresnel's law for a flat surface, however rough its gloss is
        free     // undimmed: the gloss is simply added to the base
    };

    /// `absorption` is the optical depth straight down. `only_roughness` is empty if the roughness varies.
    Coat(float index, const Rgb& absorption, Crossing crossing, FacetDistribution distribution,
         std::optional<float> only_roughness);

    /// The share of light from w, on either side, that reaches the base.
    Rgb passed(float roughness, const Vec3& w) const;
    /// The same for light that comes evenly from all directions.
    Rgb passed_on_average(float roughness) const;
    /// The share of the light from a Lambertian base that comes back to it.
    Rgb returned(float roughness) const;
    /// What is left after one way through the layer, at this cosine inside it.
    Rgb unabsorbed(float cosine) const;

    /// How much wider the solid angles are outside than inside.
    float spread() const { return crossing_ == Crossing::free ? 1 : square(ior); }

    float ior;

private:
    Rgb absorption_;
    Crossing crossing_;
    std::optional<ReflectanceTable> entering_;  // unless the crossing is free
    std::vector<Rgb> returned_;                 // at even steps of roughness
};

}  // namespace kaustik
