#include "materials/optics/reflectance_table.h"

#include "materials/optics/reflector.h"

namespace kaustik {

ReflectanceTable::ReflectanceTable(const std::function<float(float)>& fresnel, std::optional<float> only_roughness) {
    constexpr int steps = 16;
    if (only_roughness)
        rows_.push_back(make_row(fresnel, *only_roughness));
    else
        for (int i = 0; i <= steps; ++i) rows_.push_back(make_row(fresnel, float(i) / steps));
}

ReflectanceTable::Row ReflectanceTable::make_row(const std::function<float(float)>& fresnel, float roughness) {
    const auto grey = [&](float cosine) { return Rgb(fresnel(cosine)); };
    const Reflector<decltype(grey)> reflector{Microfacets(roughness), grey};
    constexpr int samples = 233, stride = 144;  // a Fibonacci lattice
    Row row{};
    float weights = 0;
    for (int i = 0; i <= intervals; ++i) {
        const float root = float(i) / intervals, cosine = std::max(root * root, 1e-5f);
        const Vec3 wo(safe_sqrt(1 - cosine * cosine), 0, cosine);
        float sum = 0;
        for (int k = 0; k < samples; ++k)
            sum += reflector.sample(wo, (Vec2(k, k * stride % samples) + Vec2(0.5f)) / samples, 0).weight.x;
        row.at[i] = std::min(sum / samples, 1.f);
        // The trapezium rule, with cos·d(cos) in terms of the root.
        const float weight = root * cosine * (i == intervals ? 0.5f : 1);
        row.average += row.at[i] * weight;
        weights += weight;
    }
    row.average = std::min(row.average / weights, below_one);
    return row;
}

}  // namespace kaustik
