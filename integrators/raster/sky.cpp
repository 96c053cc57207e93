#include "integrators/raster/sky.h"

#include "materials/base/colour/colour_math.h"
#include "renderer/scene/lights/area_light.h"

namespace kaustik::raster {
namespace {

constexpr float sun_cosine = 0.96f;  // of 16°

/// Without their constant factors.
std::array<float, 9> harmonics_at(const Vec3& w) {
    return {1, w.x, w.y, w.z, w.x * w.y, w.y * w.z, w.z * w.x, w.x * w.x - w.y * w.y, 3 * w.z * w.z - 1};
}

/// The squares of those factors, times what the cosine lobe passes of each band.
constexpr std::array<float, 9> harmonic_gains{1 / 4.f,   1 / 2.f,   1 / 2.f,   1 / 2.f, 15 / 16.f,
                                              15 / 16.f, 15 / 16.f, 15 / 64.f, 5 / 64.f};

struct SkyRay {
    Vec3 direction;
    Rgb irradiance;
};

/// The axis of the cone that holds the most light; zero if that is too little to be worth a shadow.
Vec3 brightest_axis(const std::vector<SkyRay>& rays) {
    const auto gather = [&](const Vec3& axis, float cosine) {
        Vec3d sum(0);
        for (const SkyRay& ray : rays)
            if (dot(ray.direction, axis) > cosine) sum += Vec3d(ray.direction) * double(mean(ray.irradiance));
        return sum;
    };
    Vec3d best(0);
    double total = 0;
    for (const SkyRay& ray : rays) total += mean(ray.irradiance);
    for (size_t i = 0; i < rays.size(); i += 31)
        if (const Vec3d sum = gather(rays[i].direction, sun_cosine); sum.length2() > best.length2()) best = sum;
    return best.length() > 0.08 * total ? Vec3(gather(Vec3(best.normalized()), sun_cosine).normalized()) : Vec3(0);
}

}  // namespace

Sky::Sky(const LightSet& lights) {
    harmonics_.fill(Rgb(0));
    for (const DistantLight* light : lights.distant())
        if (!light->singular) split(*light);
    if (!is_black(harmonics_[0]))
        remainder_.emplace(CubeMap(65, [&](const Vec3& direction) { return remainder(direction); }));
}

void Sky::split(const DistantLight& light) {
    constexpr uint32_t count = 4181;
    std::vector<SkyRay> rays;
    for (uint32_t i = 0; i < count; ++i)
        if (const LightSample sample = light.sample({Vec3(0)}, fibonacci_point(i, count)); !sample.failed())
            rays.push_back({sample.direction, sample.radiance / (sample.pdf * count)});
    Sun sun{brightest_axis(rays)};
    parts_.push_back({&light, sun.axis});
    std::stable_sort(rays.begin(), rays.end(), [&](const SkyRay& a, const SkyRay& b) {
        return (a.direction - sun.axis).length2() < (b.direction - sun.axis).length2();
    });
    std::vector<float> weights;
    for (const SkyRay& ray : rays) {
        if (dot(ray.direction, sun.axis) > sun_cosine) {
            sun.irradiance += ray.irradiance;
            sun.directions.push_back(ray.direction);
            weights.push_back(mean(ray.irradiance));
            continue;
        }
        const std::array<float, 9> basis = harmonics_at(ray.direction);
        for (size_t i = 0; i < basis.size(); ++i) harmonics_[i] += ray.irradiance * (basis[i] * harmonic_gains[i]);
    }
    if (weights.empty()) return;
    sun.brightness = Distribution(weights);
    suns_.push_back(std::move(sun));
}

Rgb Sky::radiance(const Vec3& direction) const {
    Rgb sum(0);
    for (const Part& part : parts_) sum += part.light->radiance(direction);
    return sum;
}

Rgb Sky::remainder(const Vec3& direction) const {
    Rgb sum(0);
    for (const Part& part : parts_)
        if (dot(direction, part.sun_axis) <= sun_cosine) sum += part.light->radiance(direction);
    return sum;
}

Rgb Sky::irradiance(const Vec3& normal) const {
    const std::array<float, 9> basis = harmonics_at(normal);
    Rgb sum(0);
    for (size_t i = 0; i < basis.size(); ++i) sum += harmonics_[i] * basis[i];
    return without_negatives(sum);
}

}  // namespace kaustik::raster
