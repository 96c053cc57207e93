#pragma once

#include <doctest/doctest.h>

#include "integrators/radiosity/solver.h"
#include "tests/support/scenes.h"

namespace kaustik::test {

/// A small picture with a coarse mesh. `shapes` and `lights` are the insides of their lists.
inline std::string radiosity_scene(std::string_view shapes, std::string_view lights = "") {
    return fmt::format(R"({{"version": 1, "camera": {{"position": [0, 1, 3.5], "look_at": [0, 0.8, 0], "fov": 40}},
        "film": {{"width": 24, "height": 24, "filter": "box"}}, "sampler": {{"spp": 16}},
        "integrator": {{"type": "radiosity", "resolution": 12, "rays": 64, "light_samples": 32, "subdivisions": 2,
                        "caustic_rays": 50000}},
        "shapes": [{}], "lights": [{}]}})",
                       shapes, lights);
}

/// Open toward the camera, with a block in it.
inline const std::string open_room = R"(
    {"type": "quad", "corner": [-1, 0, -1], "edge_u": [0, 0, 2], "edge_v": [2, 0, 0]},
    {"type": "quad", "corner": [-1, 2, -1], "edge_u": [0, 0, 2], "edge_v": [2, 0, 0]},
    {"type": "quad", "corner": [-1, 0, -1], "edge_u": [2, 0, 0], "edge_v": [0, 2, 0]},
    {"type": "quad", "corner": [-1, 0, -1], "edge_u": [0, 2, 0], "edge_v": [0, 0, 2],
     "material": {"type": "diffuse", "albedo": [0.8, 0.2, 0.1]}},
    {"type": "quad", "corner": [1, 0, -1], "edge_u": [0, 2, 0], "edge_v": [0, 0, 2]},
    {"type": "box", "min": [-0.7, 0, -0.6], "max": [-0.1, 0.9, 0]})";

inline const std::string lit_room = open_room + R"(,
    {"type": "quad", "corner": [-0.4, 1.99, -0.4], "edge_u": [0.8, 0, 0], "edge_v": [0, 0, 0.8], "emission": 4})";

/// A scene with its solver in view.
struct Solved {
    explicit Solved(const std::string& json, const std::vector<std::string>& overrides = {})
        : loaded(json, overrides),
          settings(radiosity::read_settings(integrator_table().read(*loaded.job.description.find("integrator")), 0)),
          solution{{*loaded.job.scene, settings.coarseness, settings.location}, settings.bounces},
          solver(solution, settings, loaded.context.warnings) {
        solver.run({});
    }

    /// The power that falls on the surfaces, both sides counted.
    Rgb received() const {
        const std::vector<float> areas = solution.mesh.vertex_areas();
        Vec3d sum(0);
        for (size_t node = 0; node < solution.irradiance.size(); ++node)
            sum += Vec3d(solution.irradiance[node] * areas[node / 2]);
        return Vec3(sum);
    }

    LoadedScene loaded;
    radiosity::Settings settings;
    radiosity::Solution solution;
    radiosity::Solver solver;
};

}  // namespace kaustik::test
