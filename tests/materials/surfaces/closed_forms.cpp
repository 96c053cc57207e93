#include <doctest/doctest.h>

#include <complex>

#include "accel/math/random.h"
#include "materials/optics/medium.h"
#include "tests/materials/making.h"

namespace kaustik::test {
namespace {

using doctest::Approx;

Scattering model_of(const Value& description) {
    return scattering_of(*made_material(description));
}

/// Fresnel's equations as textbooks give them.
double textbook_reflectance(double cosine, std::complex<double> n) {
    const std::complex<double> refracted = std::sqrt(1.0 - (1 - cosine * cosine) / (n * n));
    return (std::norm((cosine - n * refracted) / (cosine + n * refracted)) +
            std::norm((n * cosine - refracted) / (n * cosine + refracted))) /
           2;
}

TEST_CASE("glass, panes and metals follow Fresnel's equations and Snell's law") {
    const Scattering glass = model_of(typed("dielectric")), pane = model_of(typed("thin_dielectric"));
    const Scattering metal = model_of(typed("conductor", {{"ior", 0.4}, {"extinction", 2.4}}));
    for (const float cosine : {1.f, 0.8f, 0.5f, 0.05f}) {
        const Vec3 wo = direction_at(cosine);
        const double r = textbook_reflectance(cosine, 1.5);
        CHECK(glass.specular(wo)[0].weight.x == Approx(r));
        CHECK(glass.specular(wo)[1].direction.x == Approx(-wo.x / 1.5));
        CHECK(glass.specular(-wo)[0].weight.x == Approx(textbook_reflectance(cosine, 1 / 1.5)));
        CHECK(pane.specular(wo)[1].weight.x == Approx((1 - r) * (1 - r) / (1 - r * r)));
        CHECK(pane.specular(wo)[1].direction == -wo);
        CHECK(metal.specular(wo)[0].weight.x == Approx(textbook_reflectance(cosine, {0.4, 2.4})));
    }
}

TEST_CASE("a rough mirror has the GGX peak and, at roughness 1, an albedo of 1 - ln 2") {
    const Vec3 up(0, 0, 1);
    CHECK(model_of(typed("mirror", {{"roughness", 0.5}})).eval(up, up).value.x == Approx(1 / (4 * pi * 0.0625)));
    const Scattering rough = model_of(typed("mirror", {{"roughness", 1}}));
    double albedo = 0;
    for (int i = 0; i < 1000; ++i) albedo += rough.sample(up, {(float(i) + 0.5f) / 1000, 0.2f}, 0).weight.x / 1000;
    CHECK(albedo == Approx(1 - std::log(2)).epsilon(1e-4));
}

TEST_CASE("Phong highlights reflect exactly their colour head on") {
    for (const char* type : {"phong", "blinn_phong"})
        for (const double exponent : {0.0, 5.0, 200.0, 1e6}) {
            const Scattering model = model_of(typed(type, {{"diffuse", 0}, {"specular", 0.6}, {"exponent", exponent}}));
            double albedo = 0;
            for (int i = 0; i < 2000; ++i)
                albedo += model.sample({0, 0, 1}, {(float(i) + 0.5f) / 2000, 0.2f}, 0).weight.x / 2000;
            CHECK(albedo == Approx(0.6).epsilon(1e-3));
        }
}

TEST_CASE("the diffuse albedo is the share of even light that the diffuse lobe returns") {
    for (const Value& description : {typed("plastic", {{"albedo", 0.4}}), typed("phong", {{"specular", 0}}),
                                     typed("principled", {{"roughness", 0}, {"metallic", 0.3}})}) {
        const auto material = made_material(description);
        const Scattering model = scattering_of(*material);
        constexpr int steps = 64;
        double sum = 0;
        for (int i = 0; i < steps; ++i)
            for (int j = 0; j < steps; ++j) {
                const Vec3 wo = direction_at((float(i) + 0.5f) / steps), wi = direction_at((float(j) + 0.5f) / steps);
                sum += model.eval(wo, wi).value.x * wo.z * 4 * pi / (steps * steps);
            }
        CHECK(model.albedo().diffuse.x == Approx(sum).epsilon(1e-3));
    }
}

TEST_CASE("an Abbe number gives the indices of a catalogue glass") {
    // Schott N-BK7.
    const Interior glass =
        made_material(typed("dielectric", {{"ior", 1.5168}, {"abbe", 64.17}}))->interior.value_or(Interior{});
    CHECK(glass.ior_at(486.13f) == Approx(1.52238).epsilon(1e-4));
    CHECK(glass.ior_at(656.27f) == Approx(1.51432).epsilon(1e-4));
}

/// What comes back out of the half space below z = 0 from one path of even light, in the red channel.
float walk_in_half_space(const Scattering& boundary, const Interior& inside, Random& random) {
    const auto pair = [&] { return Vec2{random.uniform(), random.uniform()}; };
    const float extinction = inside.absorption.x + inside.scattering.x;
    Vec3 heading = -sample_cosine_hemisphere(pair());
    float weight = 1, height = 0;
    while (weight > 1e-3f) {
        const Vec2 u = pair();
        if (height >= 0) {
            const BsdfSample drawn = boundary.sample(-heading, u, random.uniform());
            weight *= drawn.weight.x;
            heading = drawn.direction;
            if (heading.z > 0) return drawn.lobe == Lobe::diffuse ? weight : 0;
        } else {
            weight *= inside.scattering.x / extinction;
            heading = HenyeyGreenstein{inside.anisotropy}.sample(-heading, u, 0).direction;
        }
        height = std::min(height, 0.f) - heading.z * std::log(1 - random.uniform()) / extinction;
    }
    return 0;
}

TEST_CASE("a thick piece of subsurface material has its colour") {
    for (const Vec2& colour_and_g : {Vec2(0.15f, 0), Vec2(0.7f, 0), Vec2(0.5f, 0.6f)}) {
        const auto material = made_material(
            typed("subsurface", {{"color", colour_and_g.x}, {"anisotropy", colour_and_g.y}, {"mean_free_path", 0.1}}));
        const Scattering boundary = scattering_of(*material);
        Random random(4);
        constexpr int count = 8000;
        double sum = 0;
        for (int i = 0; i < count; ++i)
            sum += walk_in_half_space(boundary, material->interior.value_or(Interior{}), random);
        CHECK(std::abs(sum / count - boundary.albedo().diffuse.x) < 0.015);
    }
}

}  // namespace
}  // namespace kaustik::test
