#pragma once

#include "materials/optics/fresnel.h"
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
    template <class Real>
    RgbOf<Real> passed(const Real& roughness, const Vec3Of<Real>& w) const {
        if (!entering_) return RgbOf<Real>(1);
        const RgbOf<Real> crossed(entering_->at(roughness, w));
        if (is_black(absorption_)) return crossed;
        // The smooth model, which is Tungsten's, measures the way through the layer along the unbent direction.
        const Real cosine = min(abs(w.z), 1.f);
        return crossed * unabsorbed(crossing_ == Crossing::smooth ? cosine : refraction_at(cosine, ior).cosine);
    }
    /// The same for light that comes evenly from all directions.
    Rgb passed_on_average(float roughness) const;
    /// The share of the light from a Lambertian base that comes back to it.
    template <class Real>
    RgbOf<Real> returned(const Real& roughness) const {
        if (returned_.size() == 1) return RgbOf<Real>(returned_[0]);
        const Real place = max(Real(0), roughness) * float(returned_.size() - 1);
        const IntOf<Real> i = min(to_int(place), int(returned_.size()) - 2);
        const auto row = [&](const IntOf<Real>& index) {
            const float* first = returned_[0].getValue();
            return RgbOf<Real>(fetch(first, 3 * index), fetch(first + 1, 3 * index), fetch(first + 2, 3 * index));
        };
        return blend(row(i), row(i + 1), place - to_real(i));
    }
    /// What is left after one way through the layer, at this cosine inside it.
    template <class Real>
    RgbOf<Real> unabsorbed(const Real& cosine) const {
        if (is_black(absorption_)) return RgbOf<Real>(1);
        return each_channel(RgbOf<Real>(absorption_) / max(cosine, 1e-6f), decay<Real>);
    }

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
