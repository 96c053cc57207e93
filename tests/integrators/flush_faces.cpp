#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

std::string joined(const Names& shapes) {
    std::string list;
    for (const std::string& shape : shapes) list += (list.empty() ? "" : ", ") + shape;
    return list;
}

/// In both orders of the shapes, and with every accelerator.
void check_any_order(const Image& expected, const std::string& camera, Names shapes, const std::string& lights = "") {
    for (int order = 0; order < 2; ++order) {
        const std::string scene =
            small_scene(camera, R"("shapes": [)" + joined(shapes) + R"(], "lights": [)" + lights + "]");
        for (const AcceleratorType& type : accelerator_types()) {
            CAPTURE(type.name);
            check_against(expected, scene, {"path"},
                          {0.02f, 0.04f, {"sampler.spp=24", fmt::format("accelerator.type={}", type.name)}});
        }
        std::reverse(shapes.begin(), shapes.end());
    }
}

std::string level_sheet(double y, double half, const std::string& members) {
    return fmt::format(
        R"({{"type": "quad", "corner": [-{1}, {0}, -{1}], "edge_u": [0, 0, {2}], "edge_v": [{2}, 0, 0], {3}}})", y,
        half, 2 * half, members);
}

const std::string even_sky = R"({"type": "environment"})";

TEST_CASE("of flush faces the smaller shows, and a cut-out lets the other through") {
    const auto rug = [](double albedo) {
        return picture_of(
            [=](float x, float z) { return Rgb(std::abs(x) < 0.5f && std::abs(z) < 0.5f ? float(albedo) : 0.2f); });
    };
    const std::string wide_floor = level_sheet(0, 300, R"("material": {"type": "diffuse", "albedo": 0.2})");
    for (const char* flip : {"false", "true"})
        check_any_order(
            rug(0.8), over_floor,
            {wide_floor,
             level_sheet(0, 0.5, fmt::format(R"("flip": {}, "material": {{"type": "diffuse", "albedo": 0.8}})", flip))},
            even_sky);
    check_any_order(rug(0.5), over_floor,
                    {R"({"type": "plane", "material": {"type": "diffuse", "albedo": 0.2}})",
                     level_sheet(0, 0.5, R"("material": {"type": "diffuse", "albedo": 0.8, "opacity": 0.5})")},
                    even_sky);
}

TEST_CASE("a glass on a table shows nothing that is under the table") {
    for (const char* solid :
         {R"("type": "box", "min": [-0.7, 0, -0.7], "max": [0.7, 0.3, 0.7])",
          R"("type": "cylinder", "base": [0, 0, 0], "top": [0, 0.3, 0], "radius": 0.7, "caps": true)"})
        check_any_order(uniform_picture(Rgb(0)), over_floor,
                        {floor_of(0), level_sheet(-0.1, 1.1, R"("emission": 1)"),
                         fmt::format(R"({{{}, "material": {{"type": "dielectric"}}}})", solid)});
}

TEST_CASE("water against glass is one boundary") {
    // Straight down through both: Fresnel's equations at three faces, with the light that goes to and fro between them.
    const auto reflected = [](float a, float b) { return square((a - b) / (a + b)); };
    float resistance = 0;
    for (const float r : {reflected(1, 2), reflected(2, 1.33f), reflected(1.33f, 1)}) resistance += r / (1 - r);
    check_any_order(
        uniform_picture(Rgb(1 / (1 + resistance))), over_floor,
        {level_sheet(0, 3, R"("emission": 1)"),
         R"({"type": "box", "min": [-2, 0.2, -2], "max": [2, 0.3, 2], "material": {"type": "dielectric", "ior": 2}})",
         R"({"type": "box", "min": [-2, 0.1, -2], "max": [2, 0.2, 2], "material": {"type": "dielectric", "ior": 1.33}})"});
}

TEST_CASE("white mist that fills a glowing room exactly leaves it as bright" * doctest::test_suite("slow")) {
    const std::string scene =
        small_scene(R"("position": [0.1, 0.2, 0.3], "look_at": [1, -0.5, -1], "fov": 80)", R"("shapes": [
        {"type": "box", "min": [-1, -1, -1], "max": [1, 1, 1], "material": {"type": "medium", "scattering": 0.5}},
        {"type": "box", "min": [-1, -1, -1], "max": [1, 1, 1], "flip": true, "emission": 1, "material": {"type": "diffuse", "albedo": 0.5}}])");
    check_against(uniform_picture(Rgb(2)), scene, {"path", "bdpt", "vcm", "sppm"},
                  {.mean_tolerance = 0.03f, .effort = 2});
}

TEST_CASE("a panel in a ceiling gives all its light, and two in one place give that of one" *
          doctest::test_suite("slow")) {
    const std::string panel = level_sheet(1, 1, R"("emission": 4, "flip": true)");
    const auto scene = [](const Names& others) {
        return small_scene(over_floor, R"("shapes": [)" + joined(others + floor_of(0.5)) + "]");
    };
    const Image alone = render(scene({panel}), "path", 256);
    const std::string ceiling = level_sheet(1, 50, R"("material": {"type": "diffuse", "albedo": 0})");
    check_against(alone, scene({ceiling, panel}), global_integrators + "whitted" + "radiosity");
    check_against(alone, scene({panel, panel, ceiling}), {"path", "light", "bdpt", "sppm"});
}

TEST_CASE("a lamp exactly on a ceiling or in a corner lights the room as one just inside does" *
          doctest::test_suite("slow")) {
    const auto room = [](const std::string& position) {
        return small_scene(R"("position": [0.1, 0.2, 0.3], "look_at": [1, -0.5, -1], "fov": 80)",
                           R"("shapes": [{"type": "box", "min": [-1, -1, -1], "max": [1, 1, 1], "flip": true}],
                              "lights": [{"type": "spot", "direction": [1, -1, -1], "outer_angle": 30, "position": )" +
                               position + "}]");
    };
    check_against(render(room("[-0.3, 0.999, 0.1]"), "path", 256), room("[-0.3, 1, 0.1]"), global_integrators,
                  {.mean_tolerance = 0.03f, .effort = 2});
    check_against(render(room("[-0.999, 0.999, 0.999]"), "path", 256), room("[-1, 1, 1]"), {"path", "light", "bdpt"},
                  {.mean_tolerance = 0.03f});
}

}  // namespace
}  // namespace kaustik::test
