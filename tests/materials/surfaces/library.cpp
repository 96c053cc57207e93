#include <doctest/doctest.h>

#include "tests/materials/making.h"

namespace kaustik::test {
namespace {

Value mix_of(const Value& first, const Value& second, double amount = 0.5) {
    return typed("mix", {{"materials", Value::list({first, second})}, {"amount", amount}});
}

TEST_CASE("named materials are made once, and a wrong name gets the nearest") {
    const Value named = Value::object({{"both", mix_of("brass", "brass")}, {"brass", typed("mirror")}});
    LoadContext context;
    MaterialLibrary library(named, context);
    CHECK(&library.get("both")->choose({}, 0.1f, true) == library.get("brass").get());
    CHECK(library.get("brass")->name == "brass");
    CHECK_THROWS_WITH_AS(library.get("bras"), doctest::Contains("did you mean 'brass'"), InputError);
}

TEST_CASE("materials that cannot be are refused") {
    const auto refuses = [](const Value& description, const char* reason) {
        CHECK_THROWS_WITH_AS(made_material("it", Value::object({{"it", description}})), doctest::Contains(reason),
                             InputError);
    };
    refuses(mix_of("it", typed("diffuse")), "contains itself");
    refuses(mix_of(typed("dielectric"), typed("dielectric", {{"ior", 2}})), "fill the shape differently");
    refuses(mix_of(typed("medium"), typed("diffuse")), "cannot hold a medium");
    refuses(typed("medium", {{"emission", 1}}), "'emission'");
    refuses(typed("conductor", {{"ior", 2}}), "'extinction'");
    refuses(typed("conductor", {{"ior", 2}, {"extinction", 2}, {"metal", "gold"}}), "not both");
    refuses(typed("dielectric", {{"ior", 0.2}, {"abbe", 1}}), "'abbe'");
    refuses(typed("subsurface", {{"mean_free_path", Vec3(1, 0, 1)}}), "above 0");
}

TEST_CASE("a mix blends what its parts scatter, emit and cover") {
    const Value glow = typed("diffuse", {{"albedo", 1}, {"emission", 2}, {"emission_strength", 4}, {"opacity", 0.5}});
    const auto mix =
        made_material(mix_of(mix_of(typed("diffuse"), typed("dielectric", {{"transmittance", 0}})), glow, 0.4));
    double albedo = 0;
    for (int i = 0; i < 1000; ++i)
        albedo += scattering_of(mix->choose({}, (float(i) + 0.5f) / 1000, true)).albedo().total.x / 1000;
    const float opacity = mix->opacity.scalar({});
    CHECK(opacity == doctest::Approx(0.6 + 0.4 * 0.5));
    CHECK(albedo * opacity == doctest::Approx(0.6 * 0.25 + 0.4 * 0.5));
    CHECK(mix->emission.scalar({}) * opacity == doctest::Approx(0.4 * 0.5 * 8));
    CHECK((mix->mixed && mix->interior && mix->lobes.diffuse && mix->lobes.specular && !mix->textured));
}

TEST_CASE("a material is textured exactly when it reads the point") {
    CHECK_FALSE(made_material(typed("principled", {{"base_color", "#808080"}}))->textured);
    CHECK(made_material(typed("mirror", {{"roughness_v", 0.3}}))->textured);
    const auto material =
        made_material(typed("mirror", {{"roughness", typed("checker", {{"colors", Value::list({0, 7})}})}}));
    CHECK(material->textured);
    CHECK(scattering_of(*material, {.position = Vec3(0.5f)}).lobes().specular);
    const Vec3 up(0, 0, 1);
    CHECK(scattering_of(*material, {.position = Vec3(1.5f)}).eval(up, up).value.x == doctest::Approx(1 / (4 * pi)));
}

}  // namespace
}  // namespace kaustik::test
