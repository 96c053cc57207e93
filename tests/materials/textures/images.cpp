#include <doctest/doctest.h>

#include "materials/textures/image_filter.h"
#include "tests/materials/making.h"
#include "tests/support/files.h"

namespace kaustik::test {
namespace {

using doctest::Approx;
using namespace std::string_literals;

/// Red and green over blue and a half-transparent grey.
struct FourTexels {
    ScratchFolder folder;
    std::string path = folder.write("four.tga",
                                    "\0\0\2\0\0\0\0\0\0\0\0\0\2\0\2\0\x20\x28"
                                    "\0\0\xff\xff\0\xff\0\xff\xff\0\0\xff\x80\x80\x80\x33"s);

    Rgb at(const Vec2& uv, std::initializer_list<std::pair<std::string, Value>> keys = {},
           TextureUse use = TextureUse::colour) const {
        Value description = typed("image", keys);
        description.set("file", path);
        return made_texture(description, use).colour({.uv = uv});
    }
};

TEST_CASE_FIXTURE(FourTexels, "an image is upright, and sRGB only where it is a colour") {
    const Vec2 grey(0.75f, 0.25f);
    CHECK(near(at({0.25f, 0.75f}), {1, 0, 0}));
    CHECK(near(at({0.25f, 0.25f}), {0, 0, 1}));
    CHECK(near(at(grey), Rgb(0.21586f)));
    CHECK(near(at(grey, {}, TextureUse::data), Rgb(128.f / 255)));
    CHECK(near(at(grey, {{"color_space", "raw"}}), Rgb(128.f / 255)));
    CHECK(near(at(grey, {{"color_space", "srgb"}}, TextureUse::data), Rgb(0.21586f)));
    CHECK(near(at(grey, {{"channel", "a"}}), Rgb(0.2f)));
    CHECK(near(at({0.25f, 0.25f}, {{"channel", "b"}, {"multiplier", Vec3(1, 2, 0)}, {"bias", -0.5}}), {0.5f, 1.5f, 0}));
}

TEST_CASE_FIXTURE(FourTexels, "images are interpolated, wrapped and transformed") {
    CHECK(near(at({0.375f, 0.75f}), {0.75f, 0.25f, 0}));
    CHECK(near(at({0.375f, 0.6f}, {{"filter", "nearest"}}), {1, 0, 0}));
    CHECK(near(at({-0.25f, 0.75f}), {0, 1, 0}));
    CHECK(near(at({-0.75f, 0.75f}, {{"wrap", "mirror"}}), {0, 1, 0}));
    CHECK(near(at({-0.25f, 0.75f}, {{"wrap", "mirror"}}), {1, 0, 0}));
    CHECK(near(at({0, 0.75f}, {{"wrap", "black"}}), {0.5f, 0, 0}));
    CHECK(near(at({-7.3f, 1.25f}, {{"wrap", Value::list({"clamp", "repeat"})}}), {0, 0, 1}));
    CHECK(near(at({0.125f, 0.125f}, {{"scale", 2}, {"rotation", 90}, {"offset", Value::list({1, 0.5})}}), {0, 1, 0}));
    for (const float wild : {1e30f, -infinity, std::numeric_limits<float>::quiet_NaN()})
        CHECK(is_finite(at(Vec2(wild), {{"wrap", "mirror"}})));
}

TEST_CASE_FIXTURE(FourTexels, "a file is read once, and kept in four bytes a texel") {
    LoadContext context;
    TextureLibrary library(context);
    for (const ColourSpace space : {ColourSpace::srgb, ColourSpace::linear}) {
        const auto image = library.image(path, space, false, {});
        CHECK(image->size_in_bytes() == 16);
        CHECK(library.image(path, space, true, {}) == image);
        CHECK(image->size_in_bytes() == 20);
    }
    CHECK_THROWS_WITH_AS(made_texture(typed("image", {{"file", path + "x"}})), doctest::Contains("four.tgax"),
                         InputError);
}

TEST_CASE("levels of an odd-sized float image keep its mean, without its negative values") {
    Image image(7, 5);
    for (size_t i = 0; i < image.pixel_count(); ++i) image.set_rgb(i, {float(i * i), 1e6f, -1});
    MipMap map(image);
    map.add_levels();
    REQUIRE(map.levels().size() == 3);
    const Rgba last = map.texel(map.levels().back(), 0, 0);
    CHECK(last.x == Approx(34 * 69 / 6.0));
    CHECK(last.y == Approx(1e6));
    CHECK(last.z == 0);
}

TEST_CASE("footprints blur stripes across them, and anisotropic filtering keeps them sharp along them") {
    Image stripes(64, 64);  // upright, 4 texels wide
    for (size_t i = 0; i < stripes.pixel_count(); ++i) stripes.set_rgb(i, Rgb(i % 8 < 4 ? 1.f : 0.f));
    const auto map = std::make_shared<MipMap>(stripes);
    map->add_levels();
    const auto filtered = [&](TextureFilter filter, const Vec2& a, const Vec2& b) {
        return ImageFilter{map, filter, TextureWrap::repeat, TextureWrap::repeat}
            .at({Vec2(2.f / 64), {a / 64, b / 64}})
            .x;
    };
    CHECK(filtered(TextureFilter::bilinear, {16, 0}, {0, 16}) == 1);
    CHECK(filtered(TextureFilter::trilinear, {0, 0}, {0, 0}) == 1);
    CHECK(filtered(TextureFilter::trilinear, {1, 0}, {0, 16}) == Approx(0.5).epsilon(0.005));
    CHECK(filtered(TextureFilter::trilinear, {0, 0}, {0, std::sqrt(32.f)}) == Approx(0.75).epsilon(0.005));
    CHECK(filtered(TextureFilter::anisotropic, {1, 0}, {0, 16}) == 1);
    CHECK(filtered(TextureFilter::anisotropic, {0.5f, 10}, {-0.5f, 10}) == 1);
    CHECK(filtered(TextureFilter::anisotropic, {16, 0}, {0, 1}) == Approx(0.5));
    CHECK(filtered(TextureFilter::anisotropic, {1e9f, 0}, {0, 1e9f}) == Approx(0.5).epsilon(0.005));
}

TEST_CASE_FIXTURE(FourTexels, "a normal map follows the tangents, also where uv is mirrored") {
    const Value map = typed("image", {{"file", path}, {"multiplier", 0.25}, {"bias", 0.75}});
    const auto material = made_material(typed("diffuse", {{"normal_map", map}, {"normal_strength", 2}}));
    TexturePoint point{.uv = {0.25f, 0.75f}, .dp_du = {0, 3, 1}, .dp_dv = {-5, 0, 0}};
    CHECK(near(material->perturbed_normal(point, {0, 0, 1}), normalize({-1, 2, 0.5f})));
    point.dp_dv = -point.dp_dv;
    CHECK(near(material->perturbed_normal(point, {0, 0, 1}), normalize({1, 2, 0.5f})));
    CHECK(material->perturbed_normal({}, {0, 0, 1}) == Vec3(0, 0, 1));
}

TEST_CASE_FIXTURE(FourTexels, "a bump map gives the normal of the raised surface") {
    // Between the upper texels' centres green rises by 1 over half a unit of u, and the surface is 4 long in u.
    const Value map = typed("image", {{"file", path}, {"channel", "g"}, {"wrap", "clamp"}});
    const auto material = made_material(typed("diffuse", {{"bump_map", map}, {"bump_height", 0.5}}));
    for (const float side : {1.f, -1.f}) {
        const Vec3 along_u(4, 0, 0), along_v(0, side, 0);
        const TexturePoint point{
            .uv = {0.5f, 0.9f}, .dp_du = along_u, .dp_dv = along_v, .local_dp_du = along_u, .local_dp_dv = along_v};
        CHECK(near(material->perturbed_normal(point, {0, 0, 1}), normalize({-0.25f, 0, 1}), 1e-3f));
    }
    CHECK(material->perturbed_normal({}, {0, 0, 1}) == Vec3(0, 0, 1));
}

}  // namespace
}  // namespace kaustik::test
