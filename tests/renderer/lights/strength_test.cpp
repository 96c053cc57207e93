#include "tests/renderer/lights/lit_scenes.h"

namespace kaustik::test {
namespace {

/// Adds members to a JSON object.
std::string with_keys(const std::string& object, const std::string& keys) {
    return object.substr(0, object.size() - 1) + ", " + keys + "}";
}

/// Irradiance from a rectangle of radiance 1 that faces a point below one corner; its sides are over the distance.
double below_corner(double a, double b) {
    const auto term = [](double x, double y) { return x / std::hypot(1, x) * std::atan(y / std::hypot(1, x)); };
    return (term(a, b) + term(b, a)) / 2;
}

}  // namespace

TEST_CASE("emitting shapes give the irradiance of closed forms") {
    const std::string square_light =
        R"({"type": "quad", "corner": [0, 0, 0], "edge_u": [1, 0, 0], "edge_v": [0, 1, 0], "emission": 1})";
    const auto at = [](float height, float time = 0) { return Receiver{{0, 0, height}, {0, 0, -1}, time}; };
    for (const float height : {0.01f, 0.5f, 5.f}) {
        CHECK(LitScene("", square_light).irradiance(at(height)).x ==
              within(below_corner(1 / height, 1 / height), 2e-3));
        CHECK(
            LitScene("", with_keys(square_light, R"("transform": [{"scale": [-2, 3, 1]}])")).irradiance(at(height)).x ==
            within(below_corner(2 / height, 3 / height), 2e-3));
    }
    const LitScene flipped("", with_keys(square_light, R"("flip": true)"));
    CHECK(flipped.irradiance(at(1)).x == 0);
    CHECK(flipped.irradiance({{0, 0, -1}, {0, 0, 1}}).x == within(below_corner(1, 1), 2e-3));
    const LitScene growing("", with_keys(square_light, R"("motion": [{"time": 0, "transform": [{"scale": 1}]},
                                                                     {"time": 1, "transform": [{"scale": 3}]}])"));
    CHECK(growing.irradiance(at(1, 0.75f)).x == within(below_corner(2.5, 2.5), 5e-3));
    CHECK(growing.power(0.75f).x == within(pi * 2.5 * 2.5, 1e-4));

    for (const float height : {1.01f, 3.f, 1e5f})
        CHECK(LitScene("", emitting_shapes[6]).irradiance(at(height)).x == within(pi / square(height), 1e-3));
    // From its axis a spheroid fills a cone whose tan² is a² / (d² − c²).
    const LitScene spheroid("", R"({"type": "sphere", "emission": 1, "transform": [{"scale": [2, 2, 1]}]})");
    CHECK(spheroid.irradiance(at(3)).x == within(pi * 4 / (4 + 8), 5e-3));
    const double eccentricity = std::sqrt(0.75);
    CHECK(spheroid.power().x == within(pi * 2 * pi * (4 + std::atanh(eccentricity) / eccentricity), 1e-3));
}

TEST_CASE("instanced and textured emitters shine where and as they are seen") {
    std::string strip;  // the unit square, in so many triangles that instances share it
    for (int i = 0; i <= 6000; ++i)
        strip += fmt::format("v {0} 0 0\nv {0} 1 0\n", i / 6000.0) + (i ? "f -4 -2 -1 -3\n" : "");
    const std::string mesh = R"({"type": "mesh", "file": "strip.obj", "emission": 1, "transform": [{"scale": )";
    const LitScene pair("", mesh + "[-2, 1, 1]}]}, " + mesh + "[1, 3, 1]}]}", {{"strip.obj", strip}});
    REQUIRE(pair.scene.surfaces.world.geometries.size() == 1);
    CHECK(pair.irradiance({{0, 0, 1}, {0, 0, -1}}).x == within(below_corner(2, 1) + below_corner(1, 3), 0.015));
    CHECK(pair.power().x == within(5 * pi, 1e-3));

    const LitScene half("", R"({"type": "quad", "corner": [0, 0, 0], "edge_u": [2, 0, 0], "edge_v": [0, 1, 0],
                                "emission": {"type": "image", "file": "half.exr", "filter": "nearest"}})",
                        {{"half.exr", painted(2, 1, [](int x, int) { return Rgb(x == 0 ? 1 : 0); })}});
    CHECK(half.irradiance({{0, 0, 1}, {0, 0, -1}}).x == within(below_corner(1, 1), 5e-3));
    CHECK(half.power().x == within(pi, 5e-3));
}

TEST_CASE("every lamp and shape emits the watts or lumens that it is given" * doctest::test_suite("slow")) {
    for (std::string lamp : lamps) {
        INFO(lamp);
        if (const size_t slide = lamp.find("patches"); slide != std::string::npos) lamp.replace(slide, 7, "white");
        CHECK(luminance(LitScene(with_keys(lamp, R"("lumens": 1366, "intensity": "2700K")")).power()) ==
              within(2, 3e-3));
        const LitScene lit(with_keys(lamp, R"("watts": 60)"));
        CHECK(lit.power().x == within(60, 3e-3));
        CHECK(lit.light().power() == within(60, 1e-3));
    }
    for (const std::string& shape : emitting_shapes) {
        INFO(shape);
        CHECK(LitScene("", with_keys(shape, R"("watts": 60)")).power(0.5f).x == within(60, 2e-3));
    }
    const LitScene patterned(
        "", R"({"type": "sphere", "emission": {"type": "image", "file": "patches.exr"}, "lumens": 683})");
    CHECK(luminance(patterned.power()) == within(1, 0.01));
}

TEST_CASE("candela, lux and nits are 683 to the scene's unit") {
    CHECK(LitScene(with_keys(lamps[1], R"("candela": 683)")).intensity({1, 0, 3}).x == within(1, 1e-5));
    CHECK(LitScene(with_keys(lamps[6], R"("candela": 683)")).intensity({0, 0, 1}).x == within(1, 1e-5));
    std::vector<std::string> distant = skies;
    distant.back() = R"({"type": "sun", "direction": [0, -1, 0], "angular_diameter": 100, "irradiance": "#fa0"})";
    distant.emplace_back(R"({"type": "sun", "direction": [0, -1, 0]})");
    distant.emplace_back(R"({"type": "directional", "direction": [0, -3, 0]})");
    for (const std::string& light : distant) {
        INFO(light);
        CHECK(luminance(LitScene(with_keys(light, R"("lux": 6830)")).irradiance({Vec3(0), {0, 1, 0}})) ==
              within(10, 5e-3));
    }
    // Each member of a group has its strength, and is white unless it has an emission.
    const LitScene group("", R"({"type": "group", "nits": 683, "shapes": [
        {"type": "sphere"}, {"type": "sphere", "center": [3, 0, 0], "emission": [0, 5, 0]}]})");
    CHECK(relative_error(group.power(), Rgb(1, 1 + 1 / 0.7152f, 1) * (4 * pi * pi)) < 1e-4f);
}

TEST_CASE("a spot fades between its cones, and a projector lights a wall evenly and upright") {
    const LitScene spot(R"({"type": "spot", "position": [0, 0, 0], "direction": [0, 0, 2], "intensity": 3,
                            "inner_angle": 60, "outer_angle": 90})");
    CHECK(spot.intensity({1, 0, 1}).x == within(3, 1e-6));
    CHECK(spot.intensity({std::sqrt(15.f), 0, 1}).x == within(1.5, 1e-5));
    CHECK(spot.intensity({1, 0, -0.01f}).x == 0);

    const LitScene projector(
        R"({"type": "projector", "position": [0, 0, 0], "direction": [0, 0, -1], "fov": 90, "file": "slide.exr"})", "",
        {{"slide.exr", painted(8, 4, [](int x, int y) { return Rgb(x >= 4, y < 2, 1); })}});
    const auto on_wall = [&](float x, float y) { return projector.irradiance({{x, y, -2}, {0, 0, 1}}) * 4; };
    CHECK(relative_error(on_wall(3.9f, 1.9f), {1, 1, 1}) < 1e-5f);
    CHECK(relative_error(on_wall(-1, 1), {0, 1, 1}) < 1e-5f);
    CHECK(relative_error(on_wall(1, -1), {1, 0, 1}) < 1e-5f);
    CHECK(is_black(on_wall(4.1f, 0) + on_wall(0, 2.1f)));
    CHECK(relative_error(projector.power(), {4, 4, 8}) < 2e-3f);
}

TEST_CASE("whitted adds the ambient term, and path says that it does not") {
    const std::string json = lit_json(R"({"type": "ambient", "radiance": 0.3}, {"type": "ambient", "radiance": 0.1})",
                                      R"({"type": "sphere", "radius": 4})");
    CHECK(mean_colour(render(json, "whitted", 1)).x == within(0.2, 1e-5));
    LoadedScene path(json);
    CHECK(path.context.warnings.take().at(0).find("'ambient'") != std::string::npos);
}

TEST_CASE("contradictory lights are refused") {
    const auto refused = [](const std::string& light, const char* message) {
        const std::string error = load_error(lit_json(light), {}, light_files());
        CHECK_MESSAGE(error.find(message) != std::string::npos, error);
    };
    refused(with_keys(lamps[0], R"("watts": 1, "candela": 1)"), "'watts' or 'candela', not both");
    refused(with_keys(lamps[0], R"("watts": 1, "intensity": 0)"), "is black");
    refused(with_keys(lamps[3], R"("up": [0, 1, 4])"), "'up' is parallel");
    refused(R"({"type": "spot", "position": [0, 0, 0], "direction": [0, 0, 1], "inner_angle": 40})", "'inner_angle'");
    refused(with_keys(skies[1], R"("layout": "cube")"), "but this is 12x6");
    refused(with_keys(skies[1], R"("layout": "mirror_ball")"), "square");
}

}  // namespace kaustik::test
