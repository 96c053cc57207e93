#include "materials/optics/reflectance_table.h"

#include "materials/optics/reflector.h"

namespace kaustik {

float ReflectanceTable::share_at(const Estimator& estimate, float roughness, float cosine) {
    constexpr int samples = 233, stride = 144;  // a Fibonacci lattice
    const Vec3 wo(safe_sqrt(1 - cosine * cosine), 0, cosine);
    float sum = 0;
    for (int k = 0; k < samples; ++k)
        sum += estimate(roughness, wo, (Vec2(k, k * stride % samples) + Vec2(0.5f)) / samples);
    return std::min(sum / samples, 1.f);
}

ReflectanceTable ReflectanceTable::of(const Estimator& estimate, std::optional<float> only_roughness) {
    constexpr int steps = 16;
    ReflectanceTable table;
    if (only_roughness)
        table.rows_.push_back(make_row(estimate, *only_roughness));
    else
        for (int i = 0; i <= steps; ++i) table.rows_.push_back(make_row(estimate, float(i) / steps));
    return table;
}

ReflectanceTable::ReflectanceTable(const std::function<float(float)>& fresnel, std::optional<float> only_roughness) {
    const auto grey = [&](float cosine) { return Rgb(fresnel(cosine)); };
    const auto reflected = [&](float roughness, const Vec3& wo, const Vec2& u) {
        return Reflector<decltype(grey)>{Microfacets(roughness), grey}.sample(wo, u, 0).weight.x;
    };
    *this = of(reflected, only_roughness);
}

ReflectanceTable::Row ReflectanceTable::make_row(const Estimator& estimate, float roughness) {
    Row row{};
    float weights = 0;
    for (int i = 0; i <= intervals; ++i) {
        const float root = float(i) / intervals, cosine = std::max(root * root, 1e-5f);
        row.at[i] = share_at(estimate, roughness, cosine);
        // The trapezium rule, with cos·d(cos) in terms of the root.
        const float weight = root * cosine * (i == intervals ? 0.5f : 1);
        row.average += row.at[i] * weight;
        weights += weight;
    }
    row.average = std::min(row.average / weights, below_one);
    return row;
}

}  // namespace kaustik
