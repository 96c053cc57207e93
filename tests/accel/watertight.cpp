#include <doctest/doctest.h>

#include "worlds.h"

namespace kaustik::testing {
namespace {

/// Aims rays from inside a closed mesh at its corners and edges, from afar and from close by.
void check_no_leaks(const Mesh& closed, const Matrix& placement, bool baked, double closest) {
    World world;
    Mesh mesh = closed;
    if (baked) apply_transform(mesh, placement);
    world.add_instance(add_mesh(world, mesh), baked ? Matrix() : placement);
    const auto accelerators = every_accelerator(world);
    Random random(1);
    for (int i = 0; i < 2000; ++i) {
        const Vec3 target = random_surface_point(world, 0, 0, random).position;
        const Vec3d inside = Vec3d(random_point(random, 0.2f)) * placement;
        const Vec3 origin(Vec3d(target) + (inside - Vec3d(target)) * std::pow(closest, double(random.uniform())));
        const Ray ray{origin, target - origin};
        for (const NamedAccelerator& accelerator : accelerators) {
            if (!accelerator.is_ours) continue;
            INFO(accelerator.name);
            Hit hit;
            REQUIRE(accelerator->intersect(ray, hit));
            REQUIRE(accelerator->occluded(ray));
        }
    }
}

}  // namespace

TEST_CASE("no ray slips through a shared edge or corner" * doctest::test_suite("slow")) {
    Random random(2);
    for (const Mesh& mesh : {gridded_cube(1), gridded_cube(5), bumpy_ball(random, 6)})
        for (const double scale : {1e-15, 1e-3, 1., 1e4, 1e20})
            for (const double offset : {0., 2000.}) {
                CAPTURE(scale);
                CAPTURE(offset);
                const Matrix placement = scaled_and_moved(scale, Vec3d(offset * scale));
                const double closest = offset == 0 ? 1e-4 : 1e-2;
                check_no_leaks(mesh, placement, true, closest);
                check_no_leaks(mesh, random_rotation(random) * placement, true, closest);
                check_no_leaks(mesh, random_rotation(random) * placement, false, closest);
            }
}

TEST_CASE("rays along the grid lines of a mesh hit it") {
    const World world = world_of(gridded_cube(8));
    for (const NamedAccelerator& accelerator : every_accelerator(world))
        for (int i = -3; i <= 3; ++i)
            for (int j = -3; j <= 3; ++j)
                for (const Vec3& direction : {Vec3(1, 0, 0), Vec3(-0.f, -1, 0), Vec3(0, -0.f, 1)}) {
                    if (!accelerator.is_ours) continue;
                    INFO(accelerator.name);
                    const Ray ray{Vec3(i, j, i) / 4.f, direction};
                    Hit hit;
                    REQUIRE(accelerator->intersect(ray, hit));
                    REQUIRE(dot(ray.at(hit.t), direction) == 1);
                }
}

}  // namespace kaustik::testing
