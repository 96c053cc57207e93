#include "materials/surfaces/roughness.h"

namespace kaustik {

Parameter roughness_parameter(double fallback) {
    return optional("roughness", types::scalar_texture(0, 1), fallback,
                    "0 is polished. The microfacets' α is its square.");
}

Lobes lobes_of_roughness(const Texture& roughness) {
    return roughness.varies() ? Lobes{.glossy = true, .specular = true}
                              : Microfacets(roughness.average().x).lobes(false);
}

std::vector<Parameter> Roughness::declare(std::vector<Parameter> others) {
    others.insert(
        others.end(),
        {roughness_parameter(0),
         optional("roughness_v", types::scalar_texture(0, 1), {},
                  "Roughness along v, for a brushed surface; 'roughness' then holds along u."),
         optional("distribution", types::one_of({"ggx", "beckmann", "ggx_correlated"}), "ggx",
                  "Of the microfacets. The last has height-correlated masking, and is brighter at a slant.")});
    return others;
}

Roughness::Roughness(const Parameters& parameters, MaterialReader& reader)
    : anisotropic_(parameters.has("roughness_v")),
      along_u_(reader.fraction(parameters, "roughness")),
      along_v_(anisotropic_ ? reader.fraction(parameters, "roughness_v") : along_u_),
      distribution_(parameters.choice<FacetDistribution>("distribution")) {}

}  // namespace kaustik
