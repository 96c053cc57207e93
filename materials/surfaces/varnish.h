#pragma once

#include "materials/optics/layered.h"
#include "materials/optics/reflectance_table.h"
#include "materials/optics/reflector.h"
#include "materials/surfaces/roughness.h"
#include "materials/surfaces/solid.h"

namespace kaustik {

/// A clear dielectric surface over something that scatters diffusely.
class Varnish {
public:
    /// At one point.
    template <class Real>
    struct LocalOf {
        const ReflectanceTable* table;
        float ior;
        Real roughness;

        Reflector<DielectricFresnelOf<Real>, Real> reflector() const { return {MicrofacetsOf<Real>(roughness), {ior}}; }
        /// The share of light from w that is not reflected.
        Real passed(const Vec3Of<Real>& w) const { return 1 - table->at(roughness, w); }
        Real passed_on_average() const { return 1 - table->average(roughness); }
    };
    using Local = LocalOf<float>;

    /// Reads `ior` and `roughness`.
    Varnish(const Parameters& parameters, MaterialReader& reader)
        : ior_(parameters.number("ior")),
          roughness_(reader.fraction(parameters, "roughness")),
          table_([ior = ior_](float cosine) { return refraction_at(cosine, ior).reflectance; },
                 roughness_.varies() ? std::nullopt : std::optional(roughness_.average().x)) {}

    auto at(const auto& point) const {
        return LocalOf<decltype(roughness_.scalar(point))>{&table_, ior_, roughness_.scalar(point)};
    }
    Local typical() const { return {&table_, ior_, mean(roughness_.average())}; }
    Lobes lobes() const { return lobes_of_roughness(roughness_); }

private:
    float ior_;
    Texture roughness_;
    ReflectanceTable table_;
};

}  // namespace kaustik
