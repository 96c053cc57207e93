#pragma once

#include "tests/integrators/cases.h"

namespace kaustik::test {

/// A room with a ball of every material, a normal map, a bump map, a thin lens and lights of several kinds.
inline std::string room_of_everything() {
    const Names materials{
        R"("type": "phong", "diffuse": 0.3, "specular": 0.4, "exponent": 20)",
        R"("type": "blinn_phong", "diffuse": [0.5, 0.2, 0.1], "specular": 0.3, "exponent": 40)",
        R"("type": "mirror", "reflectance": 0.8)",
        R"("type": "conductor", "metal": "gold", "roughness": 0.5, "roughness_v": 0.3)",
        R"("type": "conductor", "metal": "copper", "roughness": 0.5, "distribution": "beckmann")",
        R"("type": "dielectric", "ior": 1.5, "abbe": 30, "absorption": [1, 0, 2])",
        R"("type": "dielectric", "ior": 1.4, "roughness": 0.5)",
        R"("type": "thin_dielectric", "ior": 1.5)",
        R"("type": "plastic", "albedo": [0.1, 0.3, 0.7])",
        R"("type": "principled", "base_color": [0.8, 0.2, 0.2], "roughness": 0.5, "clearcoat": 1)",
        R"("type": "principled", "base_color": 0.9, "roughness": 0.6, "metallic": 0.3, "transmission": 0.7)",
        R"("type": "mix", "materials": [{"type": "diffuse"}, {"type": "mirror"}], "amount": 0.4)",
        R"("type": "subsurface", "color": [0.8, 0.6, 0.4], "mean_free_path": 0.1)",
        R"("type": "medium", "scattering": 6, "absorption": 1, "anisotropy": 0.4)",
        R"("type": "diffuse", "albedo": {"type": "checker"}, "opacity": 0.6)",
        R"("type": "diffuse", "bump_map": {"type": "noise"}, "bump_height": 0.02)"};
    std::string shapes = R"(
        {"type": "box", "min": [-1.2, -0.01, -1.2], "max": [1.2, 2, 1.2]},
        {"type": "quad", "corner": [-1.2, 0, -1.2], "edge_u": [0, 0, 2.4], "edge_v": [2.4, 0, 0],
         "material": {"type": "diffuse", "albedo": 0.6, "normal_map": {"type": "image", "file": "tilt.ppm"}}},
        {"type": "quad", "corner": [-0.8, 1.99, -0.8], "edge_u": [1.6, 0, 0], "edge_v": [0, 0, 1.6], "emission": 3},
        {"type": "sphere", "center": [-0.9, 1.4, 0.9], "radius": 0.25, "emission": [4, 2, 1]})";
    for (int i = 0; i < int(materials.size()); ++i) {
        const int column = i % 4, row = i / 4;
        shapes += fmt::format(R"(, {{"type": "sphere", "center": [{}, 0.25, {}], "radius": 0.2, "material": {{{}}}}})",
                              0.5 * column - 0.75, 0.5 * row - 0.75, materials[i]);
    }
    // Path tracing cannot follow a point light through glass, so this one shines on the ceiling.
    return small_scene(
        R"("position": [0, 1.9, 0], "look_at": [0, 0, 0], "up": [0, 0, -1], "fov": 60, "aperture_radius": 0.05)",
        R"("shapes": [)" + shapes + R"(], "lights": [{"type": "spot", "position": [1, 1.2, -1],
                          "direction": [0, 1, 0], "intensity": [2, 6, 12], "inner_angle": 20, "outer_angle": 40}])");
}

inline const LoadedScene::Files files_of_the_room{{"tilt.ppm", "P3 2 1 255 160 128 250 110 150 252\n"}};

}  // namespace kaustik::test
