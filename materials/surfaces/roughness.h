#pragma once

#include "materials/optics/microfacets.h"
#include "materials/surfaces/material_types.h"

namespace kaustik {

Parameter roughness_parameter(double fallback);

/// The lobes that a reflecting surface of this roughness may have.
Lobes lobes_of_roughness(const Texture& roughness);

/// The roughness of a material that offers a choice of distribution, and anisotropy.
class Roughness {
public:
    /// Adds the keys that the constructor reads.
    static std::vector<Parameter> declare(std::vector<Parameter> others);
    Roughness(const Parameters& parameters, MaterialReader& reader);

    auto at(const auto& point) const {
        const auto along_u = along_u_.scalar(point);
        return MicrofacetsOf(along_u, anisotropic_ ? along_v_.scalar(point) : along_u, distribution_);
    }

    Lobes lobes() const { return lobes_of_roughness(along_u_) | lobes_of_roughness(along_v_); }
    /// Of the isotropic surface that best stands in for this one.
    auto mean_at(const auto& point) const {
        return anisotropic_ ? sqrt(along_u_.scalar(point) * along_v_.scalar(point)) : along_u_.scalar(point);
    }
    bool varies() const { return along_u_.varies() || along_v_.varies(); }
    FacetDistribution distribution() const { return distribution_; }
    bool anisotropic() const { return anisotropic_; }

private:
    bool anisotropic_;
    Texture along_u_, along_v_;
    FacetDistribution distribution_;
};

}  // namespace kaustik
