#include "integrators/raster/probes.h"

namespace kaustik::raster {
namespace {

constexpr float probe_time = 0.5f;
constexpr size_t most_probes = 16;

Probe make_probe(const Lighting& lighting, uint32_t own, const Vec3& centre) {
    constexpr int side = 129;
    const Stage& stage = lighting.stage;
    // One mesh may be a whole room, with a shiny thing in it.
    const auto is_own = [&](uint32_t instance, const Finish& finish) {
        return instance == own && (is_shiny(finish) || stage.world.geometry_of(own).shape);
    };
    CubeMap maps[]{CubeMap(side), CubeMap(side)};
    for (int face = 0; face < 6; ++face) {
        const TriangleFrame frame(stage, View::cube_face(centre, face, side, stage.nearest()), {0, 0, side, side},
                                  {.time = probe_time, .leaves_out = is_own});
        frame.for_each_tile([&](const Window& tile, const Fragments& fragments) {
            for (const bool with_lamps : {false, true}) {
                const std::vector<Rgb> colours = shade_tile(lighting, frame, tile, fragments, nullptr, with_lamps);
                for (int y = tile.top; y < tile.top + tile.height; ++y)
                    std::copy_n(&colours[tile.index(tile.left, y)], tile.width,
                                &maps[with_lamps].texel(face, tile.left, y));
            }
        });
    }
    return {std::move(maps[1]), BlurredCubeMap(std::move(maps[0]))};
}

/// Empty if nothing of it is shiny, or it has no end.
Box3 shiny_bounds(const Stage& stage, uint32_t instance) {
    const Surfaces& surfaces = stage.scene.surfaces;
    const std::span<const uint32_t> slots = surfaces.slots_of(instance);
    const size_t count =
        std::count_if(slots.begin(), slots.end(), [&](uint32_t slot) { return is_shiny(surfaces.finishes[slot]); });
    if (count == 0 || stage.world.geometry_of(instance).is_unbounded()) return {};
    Box3 box = count == slots.size() ? stage.bounds_of(instance) : Box3();
    const Mesh& mesh = stage.mesh_of(instance);
    for (uint32_t triangle = 0; triangle < mesh.triangles.size() && count < slots.size(); ++triangle)
        if (is_shiny(stage.finish(instance, triangle)))
            for (const Vec3& corner : mesh.corners(triangle)) box.extendBy(corner);
    return box.isEmpty() ? box : stage.world.instances[instance].pose_at(probe_time).place(box);
}

}  // namespace

bool is_shiny(const Finish& finish) {
    return (finish.material->lobes.specular || finish.material->lobes.glossy) && !finish.material->invisible;
}

std::map<uint32_t, Probe> make_probes(const Lighting& lighting) {
    std::vector<std::pair<uint32_t, Box3>> largest;
    for (uint32_t i = 0; i < lighting.stage.world.instances.size(); ++i)
        if (const Box3 box = shiny_bounds(lighting.stage, i); !box.isEmpty()) largest.emplace_back(i, box);
    std::stable_sort(largest.begin(), largest.end(), [](const auto& a, const auto& b) {
        return a.second.size().length2() > b.second.size().length2();
    });
    largest.resize(std::min(largest.size(), most_probes));

    std::map<uint32_t, Probe> probes;
    for (const auto& [instance, box] : largest) probes.emplace(instance, make_probe(lighting, instance, box.center()));
    return probes;
}

}  // namespace kaustik::raster
