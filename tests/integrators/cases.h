#pragma once

#include <doctest/doctest.h>

#include <functional>

#include "tests/support/scenes.h"

namespace kaustik::test {

using Names = std::vector<std::string>;

/// Those that carry all light between diffuse surfaces. Radiosity has tests of its own.
inline const Names global_integrators{"path", "light", "bdpt", "vcm", "photon", "sppm"};
inline const Names from_both_ends{"bdpt", "vcm", "photon", "sppm"};

inline Names operator+(Names names, const std::string& another) {
    names.push_back(another);
    return names;
}

/// A 16×16 picture with the given camera and further top-level members.
inline std::string small_scene(const std::string& camera, const std::string& members) {
    return R"({"film": {"width": 16, "height": 16}, "camera": {)" + camera + "}, " + members + "}";
}

/// With sample and photon counts that give each integrator about the same noise.
inline Image render_quickly(const std::string& json, const std::string& integrator, Names overrides = {},
                            const LoadedScene::Files& files = {}, int effort = 1) {
    if (integrator == "photon")
        overrides.insert(overrides.begin(), {fmt::format("integrator.photons={}", 16000 * effort),
                                             fmt::format("integrator.caustic_photons={}", 16000 * effort)});
    const int spp = integrator == "light"                                                     ? 256
                    : integrator == "path" || integrator == "bdpt" || integrator == "whitted" ? 64
                                                                                              : 16;
    return render(json, integrator, spp * effort, overrides, files);
}

struct Expectation {
    float mean_tolerance = 0.02f, block_tolerance = 0.08f;
    Names overrides;
    LoadedScene::Files files;
    int effort = 1;
};

/// Holds each integrator's picture to the expected one, as a whole and in 2×2 blocks.
inline void check_against(const Image& expected, const std::string& json, const Names& integrators,
                          const Expectation& how = {}) {
    for (const std::string& integrator : integrators) {
        CAPTURE(integrator);
        const Image image = render_quickly(json, integrator, how.overrides, how.files, how.effort);
        CHECK(relative_error(mean_colour(image), mean_colour(expected)) < how.mean_tolerance);
        CHECK(worst_block_error(image, expected, 2) < how.block_tolerance);
    }
}

/// A 16×16 picture of a function on the square from −1 to 1, with y downwards.
inline Image picture_of(const std::function<Rgb(float x, float y)>& radiance) {
    constexpr int side = 16, fine = 8;
    Image image(side, side);
    const auto coordinate = [](int i) { return (float(i) + 0.5f) * 2 / (side * fine) - 1; };
    for (int y = 0; y < side * fine; ++y)
        for (int x = 0; x < side * fine; ++x) {
            const size_t pixel = size_t(y / fine) * side + x / fine;
            image.set_rgb(pixel, image.rgb(pixel) + radiance(coordinate(x), coordinate(y)) / (fine * fine));
        }
    return image;
}

inline Image uniform_picture(const Rgb& radiance) {
    return picture_of([&](float, float) { return radiance; });
}

/// Looks straight down from y = 0.5 on the floor from −1 to 1, so that a picture's x and y are the floor's x and z.
inline const std::string over_floor =
    R"("type": "orthographic", "position": [0, 0.5, 0], "look_at": [0, 0, 0], "up": [0, 0, -1], "height": 2)";

inline std::string floor_of(double albedo) {
    return fmt::format(R"({{"type": "quad", "corner": [-1.2, 0, -1.2], "edge_u": [0, 0, 2.4], "edge_v": [2.4, 0, 0],
                            "material": {{"type": "diffuse", "albedo": {}}}}})",
                       albedo);
}

/// On an upward-facing floor point, from a point light of unit intensity.
inline float irradiance_from(const Vec3& lamp, float x, float z) {
    const float distance = (lamp - Vec3(x, 0, z)).length();
    return lamp.y / (distance * distance * distance);
}

}  // namespace kaustik::test
