#include "tests/integrators/cases.h"

namespace kaustik::test {
namespace {

const std::string narrow_view = R"("position": [0, 0, 0], "look_at": [0, 0, -1], "fov": 2)";
const std::string smoke = R"("material": {"type": "medium", "absorption": 1})";

/// The mean of a view along −z, at a wall of radiance 1 that is 3 away.
float backlit(const std::string& camera, const std::string& shapes, const Names& overrides = {}) {
    const std::string wall =
        R"({"type": "quad", "corner": [-6, -6, -3], "edge_u": [12, 0, 0], "edge_v": [0, 12, 0], "emission": 1}, )";
    return mean_colour(render(small_scene(camera, R"("shapes": [)" + wall + shapes + "]"), "path", 16, overrides)).x;
}

std::string block(const Vec3& low, const Vec3& high, const std::string& members) {
    return fmt::format(R"({{"type": "box", "min": [{}, {}, {}], "max": [{}, {}, {}], {}}})", low.x, low.y, low.z,
                       high.x, high.y, high.z, members);
}

auto about(double value, double share = 0.01) {
    return doctest::Approx(value).epsilon(share).scale(0);
}

TEST_CASE("each camera ray starts in what surrounds its own origin") {
    const double dimmed = std::exp(-1);
    CHECK(backlit(R"("type": "orthographic", "height": 4, "position": [0, 0, 0], "look_at": [0, 0, -1])",
                  block({-3, -3, -1}, {3, 1, 1}, smoke)) == about(0.25 + 0.75 * dimmed));
    const std::string sliding =
        R"("motion": [{"time": 0, "transform": [{"translate": [0, 0, 0]}]}, {"time": 1, "transform": [{"translate": [2, 0, 0]}]}])";
    CHECK(backlit(narrow_view + ", " + sliding, block({1, -3, -1}, {9, 3, 1}, smoke)) == about(0.5 + 0.5 * dimmed));
    CHECK(backlit(narrow_view, block({-9, -3, -1}, {-1, 3, 1}, smoke + ", " + sliding)) == about(0.5 + 0.5 * dimmed));
    CHECK(backlit(narrow_view + R"(, "near": 1.5)", block({-3, -3, -2.5f}, {3, 3, -1}, smoke)) == about(dimmed));
    // Exactly on a face, looking in and looking out.
    CHECK(backlit(narrow_view, block({-3, -3, -1}, {3, 3, 0}, smoke)) == about(dimmed));
    CHECK(backlit(narrow_view, block({-3, -3, 0}, {3, 3, 1}, smoke)) == about(1));
}

TEST_CASE("a camera is in an open tank or under a sheet of water, whichever way they are turned") {
    const auto face = [](int axis, float side) {
        Vec3 corner(-4), u(0), v(0);
        corner[axis] = 4 * side;
        u[(axis + 1) % 3] = v[(axis + 2) % 3] = 8;
        return fmt::format(
            R"({{"type": "quad", "corner": [{}, {}, {}], "edge_u": [{}, {}, {}], "edge_v": [{}, {}, {}], "flip": {},
                                "material": {{"type": "dielectric", "ior": 1.33, "absorption": 0.5}}}})",
            corner.x, corner.y, corner.z, u.x, u.y, u.z, v.x, v.y, v.z, side < 0);
    };
    for (int missing = 0; missing < 6; ++missing) {
        std::string tank;
        for (int i = 0; i < 6; ++i)
            if (i != missing) tank += (tank.empty() ? "" : ", ") + face(i / 2, i % 2 ? 1.f : -1.f);
        CHECK(backlit(narrow_view, tank) == about(std::exp(-1.5)));
    }
    for (const char* normal : {"[0, 1, 0]", "[1, 0, 0]", "[0, 0, 1]", "[0, -1, 0]"})
        CHECK(backlit(narrow_view, fmt::format(R"({{"type": "disk", "center": {0}, "normal": {0}, "radius": 100,
                                                   "material": {{"type": "dielectric", "absorption": 0.5}}}})",
                                               normal)) == about(std::exp(-1.5)));
}

TEST_CASE("a closed mesh that crosses itself is filled throughout") {
    std::string points, faces;
    for (int blob = 0; blob < 2; ++blob) {
        for (int corner = 0; corner < 8; ++corner)
            points += fmt::format("[{}, {}, {}],", corner & 4 ? 2 : -2, corner & 2 ? 2 : -2,
                                  (corner & 1 ? -0.5 : -1.8) - 0.6 * blob);
        for (const auto& quad :
             {std::array{0, 1, 3, 2}, {4, 6, 7, 5}, {0, 4, 5, 1}, {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 5, 7, 3}})
            for (const int second : {1, 2})
                faces += fmt::format("[{}, {}, {}],", quad[0] + 8 * blob, quad[second] + 8 * blob,
                                     quad[second + 1] + 8 * blob);
    }
    CHECK(backlit(narrow_view, fmt::format(R"({{"type": "triangles", "points": [{}], "faces": [{}], {}}})", points,
                                           faces, smoke)) == about(std::exp(-1.9)));
}

TEST_CASE("a solid with holes dims only within itself") {
    for (const double opacity : {0.0, 0.5})
        CHECK(
            backlit(narrow_view,
                    block({-2, -2, -1.5f}, {2, 2, -1},
                          fmt::format(
                              R"("material": {{"type": "dielectric", "ior": 1.0001, "absorption": 1, "opacity": {}}})",
                              opacity))) == about(std::exp(-0.5)));
}

TEST_CASE("any number of interiors may be nested") {
    constexpr int shells = 30;
    std::string shapes;
    double depth = 0;
    for (int i = 1; i <= shells; ++i) {
        const double absorption = 0.03 * i;
        shapes +=
            fmt::format(R"({{"type": "sphere", "radius": {}, "material": {{"type": "medium", "absorption": {}}}}},)",
                        0.08 * i, absorption);
        depth += 0.08 * absorption;
    }
    CHECK(backlit(narrow_view, shapes) == about(std::exp(-depth)));
    CHECK(backlit(R"("position": [0, 0, 2.9], "look_at": [0, 0, -1], "fov": 0.01)", shapes) ==
          about(std::exp(-2 * depth)));
}

TEST_CASE("white fog cannot be seen against an even sky, however wide the view" * doctest::test_suite("slow")) {
    const std::string scene = small_scene(
        R"("type": "orthographic", "height": 4, "position": [0, 0, 1], "look_at": [0, 0, 0])",
        R"("fog": {"scattering": 0.5}, "lights": [{"type": "environment"}], "shapes": [{"type": "sphere", "radius": 0.3, "material": {"type": "diffuse", "albedo": 1}}])");
    check_against(uniform_picture(Rgb(1)), scene, {"path", "bdpt", "light"});
}

TEST_CASE("a dense white cloud that scatters forwards cannot be seen against an even sky" *
          doctest::test_suite("slow")) {
    const std::string scene = small_scene(
        R"("position": [0, 0, 4], "look_at": [0, 0, 0], "fov": 24)",
        R"("lights": [{"type": "environment"}], "shapes": [{"type": "sphere", "material": {"type": "medium", "scattering": 14, "anisotropy": 0.85}}])");
    check_against(uniform_picture(Rgb(1)), scene, {"path", "bdpt"},
                  {.mean_tolerance = 0.04f, .block_tolerance = 0.12f});
}

TEST_CASE("subsurface has its colour at any anisotropy" * doctest::test_suite("slow")) {
    for (const double g : {-0.6, 0.0, 0.9}) {
        CAPTURE(g);
        const std::string scene = small_scene(
            over_floor,
            fmt::format(
                R"("lights": [{{"type": "environment"}}], "shapes": [{{"type": "box", "min": [-50, -50, -50], "max": [50, 0, 50],
            "material": {{"type": "subsurface", "color": [0.2, 0.5, 0.8], "mean_free_path": 0.02, "ior": 1, "anisotropy": {}}}}}])",
                g));
        CHECK(max_component(abs(Vec3(mean_colour(render(scene, "path", 128)) - Rgb(0.2f, 0.5f, 0.8f)))) < 0.02f);
    }
}

TEST_CASE("a shape that is flush with a medium for one instant does not put the camera inside it") {
    // Whichever way the camera looks for its surroundings, it meets both at once.
    const std::string shell =
        R"({"type": "csg", "operation": "difference", "shapes": [{"type": "box", "min": [-9, -9, -9], "max": [9, 9, 9]}, {"type": "box", "min": [-7, -7, -7], "max": [7, 7, 7]}], )" +
        smoke + "}";
    CHECK(
        backlit(
            narrow_view,
            block(
                Vec3(-7), Vec3(7),
                R"("motion": [{"time": 0, "transform": [{"scale": 1}]}, {"time": 1, "transform": [{"scale": 0.9}]}])") +
                ", " + shell) == about(1));
}

}  // namespace
}  // namespace kaustik::test
