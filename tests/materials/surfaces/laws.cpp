// The laws that every scattering model must obey.

#include <doctest/doctest.h>

#include "tests/materials/making.h"
#include "tests/support/chi_square.h"

namespace kaustik::test {
namespace {

struct Specimen {
    Value description;
    float least_albedo;  // in a white furnace; below 1 where the model loses light that meets a second facet
};

/// All are white, where the type allows.
const std::vector<Specimen>& specimens() {
    static const std::vector<Specimen> all{
        {typed("diffuse", {{"albedo", 1}}), 1},
        {typed("mirror"), 1},
        {typed("mirror", {{"roughness", 0.4}}), 0.85f},
        {typed("mirror", {{"roughness", 1}}), 0.3f},
        {typed("mirror", {{"roughness", 0.35}, {"roughness_v", 0.7}, {"distribution", "beckmann"}}), 0.8f},
        {typed("conductor", {{"metal", "silver"}, {"roughness", 0.6}, {"roughness_v", 0.35}}), 0.75f},
        {typed("dielectric"), 1},
        {typed("dielectric", {{"ior", 1}, {"roughness", 0.5}}), 1},
        {typed("dielectric", {{"roughness", 0.6}}), 0.6f},
        {typed("dielectric", {{"roughness", 0.5}, {"roughness_v", 0.8}, {"distribution", "beckmann"}}), 0.6f},
        {typed("thin_dielectric"), 1},
        {typed("thin_dielectric", {{"roughness", 0.5}}), 0.8f},
        {typed("plastic", {{"albedo", 1}}), 1},
        {typed("plastic", {{"albedo", 1}, {"roughness", 0.4}, {"ior", 1.9}}), 1},
        {typed("phong", {{"diffuse", 0.8}, {"specular", 0.8}}), 0.5f},
        {typed("blinn_phong", {{"diffuse", 0.3}, {"specular", 0.7}, {"exponent", 12}}), 0.35f},
        {typed("principled", {{"base_color", 1}, {"roughness", 0.45}}), 1},
        {typed("principled", {{"base_color", 1}, {"roughness", 0}, {"metallic", 0.5}, {"transmission", 0.5}}), 1},
        {typed("principled", {{"base_color", 1}, {"metallic", 1}, {"roughness", 0}, {"clearcoat", 1}}), 1},
        {typed("principled", {{"base_color", 1}, {"transmission", 0.7}, {"thin", true}, {"clearcoat", 1}}), 0.8f},
        {typed("principled", {{"base_color", 1},
                              {"metallic", 0.3},
                              {"roughness", 0.6},
                              {"transmission", 0.5},
                              {"specular_color", Vec3(1, 5, 2)},
                              {"clearcoat", 0.8},
                              {"clearcoat_roughness", 0.4}}),
         0.65f},
        {typed("subsurface", {{"mean_free_path", 1}, {"roughness", 0.4}}), 1},
        {typed("subsurface", {{"mean_free_path", 1}, {"roughness", 0}}), 1},
        {typed("mirror", {{"roughness", 0.7}, {"distribution", "ggx_correlated"}}), 0.6f},
        {typed("dielectric", {{"roughness", 0.6}, {"distribution", "ggx_correlated"}, {"relative", true}}), 0.6f},
        {typed("coated", {{"albedo", 1}}), 1},
        {typed("coated", {{"albedo", 1}, {"roughness", 0.4}, {"distribution", "beckmann"}, {"inner_bounces", "grey"}}),
         0.85f},
        {typed("coated", {{"albedo", 1}, {"roughness", 0.4}, {"crossing", "smooth"}, {"absorption", 0.05}}), 0.45f},
        {typed("coated", {{"albedo", 1}, {"metal_ior", 0}, {"metal_extinction", 1}}), 1},
        {typed(
             "coated",
             {{"albedo", 1}, {"metal_ior", 0}, {"metal_extinction", 1}, {"metal_roughness", 0.4}, {"roughness", 0.4}}),
         0.4f},
        {typed("substrate", {{"diffuse", 1}, {"roughness", 0.4}}), 0.44f},
        {typed("oren_nayar", {{"albedo", 0.98}}), 0.8f},
        {typed("translucent", {{"reflectance", 0.3}, {"transmittance", 0.7}}), 1},
        {typed("disney",
               {{"base_color", 0.5}, {"sheen", 0.3}, {"flatness", 0.3}, {"clearcoat", 1}, {"anisotropic", 0.5}}),
         0.4f},
        {typed("disney", {{"base_color", 1}, {"transmission", 1}, {"roughness", 0.6}}), 0.6f},
        {typed("medium"), 1}};
    return all;
}

template <class Check>
void for_each_specimen(std::initializer_list<float> cosines, const Check& check) {
    for (const Specimen& specimen : specimens()) {
        const auto material = made_material(specimen.description);
        for (const float cosine : cosines) {
            INFO(specimen.description.to_string(), " at cosine ", cosine);
            check(specimen, *material, scattering_of(*material), direction_at(cosine));
        }
    }
}

BsdfSample draw(const Scattering& scattering, const Vec3& wo, Random& random) {
    const Vec2 u{random.uniform(), random.uniform()};
    return scattering.sample(wo, u, random.uniform());
}

TEST_CASE("every material type has a specimen") {
    for (const std::string& name : material_family().names())
        CHECK((name == "mix" || std::any_of(specimens().begin(), specimens().end(), [&](const Specimen& specimen) {
                   return specimen.description.find("type")->text() == name;
               })));
}

TEST_CASE("models sample their own density" * doctest::test_suite("slow")) {
    for_each_specimen({0.95f, 0.25f, -0.7f}, [](auto&, auto&, const Scattering& scattering, const Vec3& wo) {
        if (!scattering.lobes().smooth()) return;
        const auto sample = [&](Random& random) {
            const BsdfSample drawn = draw(scattering, wo, random);
            return drawn.failed() || drawn.specular() ? std::nullopt : std::optional(drawn.direction);
        };
        CHECK(chi_square_directions(sample, [&](const Vec3& wi) { return scattering.eval(wo, wi).pdf; }) >
              chi_square_significance);
    });
}

TEST_CASE("models gain no light in a white furnace, and lose only what they should" * doctest::test_suite("slow")) {
    for_each_specimen({1, 0.5f, 0.1f, -0.6f}, [](const Specimen& specimen, auto&, const Scattering& model, auto wo) {
        constexpr int count = 20000;
        Random random(2);
        Vec3d total(0), specular(0);
        for (int i = 0; i < count; ++i) {
            const Vec2 u{random.uniform(), random.uniform()};
            const BsdfSample drawn = model.sample(wo, u, (float(i) + 0.5f) / count);
            total += Vec3d(drawn.weight) / count;
            if (drawn.specular()) specular += Vec3d(drawn.weight) / count;
        }
        CHECK(max_component(Vec3(total)) < 1.008f);
        CHECK(max_component(Vec3(total)) > specimen.least_albedo - 0.008f);
        const SpecularPair pair = model.specular(wo);
        CHECK(near(pair[0].weight + pair[1].weight, Vec3(specular), 2e-3f));
    });
}

TEST_CASE("samples agree with evaluation and with the declared lobes, and are reciprocal") {
    for_each_specimen({0.9f, 0.2f, -0.5f}, [](auto&, const Material& material, const Scattering& model, auto wo) {
        const auto has = [](const Lobes& lobes, Lobe lobe) {
            return lobe == Lobe::diffuse ? lobes.diffuse : lobe == Lobe::glossy ? lobes.glossy : lobes.specular;
        };
        Random random(3);
        for (int i = 0; i < 100; ++i) {
            const BsdfSample drawn = draw(model, wo, random);
            if (drawn.failed()) continue;
            const Vec3 wi = drawn.direction;
            const bool crosses = wi.z * wo.z < 0;
            REQUIRE(wi.length() == doctest::Approx(1).epsilon(1e-4));
            REQUIRE((has(model.lobes(), drawn.lobe) && has(material.lobes, drawn.lobe)));
            REQUIRE((!crosses || (model.lobes().transmits && material.lobes.transmits)));
            REQUIRE(drawn.eta == doctest::Approx(!crosses ? 1 : wo.z > 0 ? model.eta : 1 / model.eta));
            if (drawn.specular()) {
                const BsdfSample back = model.specular(wi)[crosses];
                REQUIRE(near(back.direction, wo, 1e-3f));
                REQUIRE(near(back.weight, model.specular(wo)[crosses].weight, 1e-3f));
                continue;
            }
            const BsdfEval forward = model.eval(wo, wi);
            REQUIRE(drawn.pdf == doctest::Approx(forward.pdf).epsilon(2e-3));
            REQUIRE(near(drawn.weight, forward.value / forward.pdf, 2e-3f));
            const Rgb f = forward.value / std::abs(wi.z), reversed = model.eval(wi, wo).value / std::abs(wo.z);
            REQUIRE(near(f, reversed * square(drawn.eta), 3e-3f * max_component(f)));
        }
    });
}

TEST_CASE("opaque models reflect alike on both sides") {
    for_each_specimen({0.6f}, [](auto&, const Material& material, const Scattering& model, const Vec3& wo) {
        if (material.lobes.transmits) return;
        const Vec3 wi = normalize({-0.5f, -0.2f, 0.7f}), flip(1, 1, -1);
        CHECK(near(model.eval(wo, wi).value, model.eval(wo * flip, wi * flip).value));
        CHECK(is_black(model.eval(wo, wi * flip).value));
    });
}

TEST_CASE("grazing directions and extreme random numbers give finite results") {
    for_each_specimen({1, 1e-7f, 0, -1e-20f, -1}, [](auto&, auto&, const Scattering& model, const Vec3& wo) {
        const auto sane = [](const Rgb& c, float pdf) {
            return is_finite(c) && std::isfinite(pdf) && std::min({c.x, c.y, c.z, pdf}) >= 0;
        };
        for (const float x : {0.f, 0.5f, below_one})
            for (const float y : {0.f, 0.5f, below_one})
                for (const float u_lobe : {0.f, 0.5f, below_one}) {
                    const BsdfSample drawn = model.sample(wo, {x, y}, u_lobe);
                    REQUIRE((sane(drawn.weight, drawn.pdf) && is_finite(drawn.direction)));
                }
        for (const Vec3& wi : {wo, -wo, Vec3(-wo.x, -wo.y, wo.z), Vec3(1, 0, 0), Vec3(0, 0, 1), Vec3(0, 0, -1)})
            REQUIRE(sane(model.eval(wo, wi).value, model.eval(wo, wi).pdf));
    });
}

}  // namespace
}  // namespace kaustik::test
