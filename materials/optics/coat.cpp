#include "materials/optics/coat.h"

#include "materials/optics/reflector.h"

namespace kaustik {

Coat::Coat(float index, const Rgb& absorption, Crossing crossing, FacetDistribution distribution,
           std::optional<float> only_roughness)
    : ior(index), absorption_(absorption), crossing_(crossing), returned_{Rgb(0)} {
    if (crossing == Crossing::free) return;
    if (crossing == Crossing::smooth) only_roughness = 0;

    const auto entering = [&](float roughness, const Vec3& wo, const Vec2& u) {
        const Microfacets facets(roughness, roughness, distribution);
        if (facets.smooth()) return 1 - refraction_at(wo.z, ior).reflectance;
        const Vec3 normal = facets.sample_visible(wo, u);
        const Refraction split = refraction_at(std::max(dot(wo, normal), 0.f), ior);
        const Vec3 wi = refract(wo, normal, ior, split.cosine);
        return wi.z < 0 ? (1 - split.reflectance) * facets.visible_share(wo, wi) : 0;
    };
    entering_ = ReflectanceTable::of(entering, only_roughness);

    const auto kept_in = [&](float roughness, const Vec3& wo, const Vec2& u) {
        return Reflector<DielectricFresnel>{{roughness, roughness, distribution}, {1 / ior}}.sample(wo, u, 0).weight.x;
    };
    const auto returned_at = [&](float roughness) {
        // A flat surface needs many steps, for the kink at the critical angle. For a rough one, the steps are those of
        // Mitsuba, both ends included: other steps make a white base up to 2% brighter than there.
        const bool flat = Microfacets(roughness).smooth();
        const int steps = flat ? 2048 : 64;
        Rgb sum(0);
        for (int i = 0; i < steps; ++i) {
            const float cosine = flat ? (float(i) + 0.5f) / float(steps) : std::max(float(i) / float(steps - 1), 1e-6f);
            const float share = flat ? refraction_at(cosine, 1 / ior).reflectance
                                     : ReflectanceTable::share_at(kept_in, roughness, cosine);
            sum +=
                (crossing == Crossing::rough ? unabsorbed(cosine / 2) : Rgb(1)) * (2 * share * cosine / float(steps));
        }
        return sum;
    };
    constexpr int rows = 9;
    returned_[0] = returned_at(only_roughness.value_or(0));
    for (int i = 1; i < rows && !only_roughness; ++i) returned_.push_back(returned_at(float(i) / (rows - 1)));
}

Rgb Coat::passed_on_average(float roughness) const {
    constexpr float mean_cosine = 2.f / 3;
    if (!entering_) return Rgb(1);
    return unabsorbed(crossing_ == Crossing::smooth ? mean_cosine : refraction_at(mean_cosine, ior).cosine) *
           entering_->average(roughness);
}

}  // namespace kaustik
