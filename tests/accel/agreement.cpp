#include <doctest/doctest.h>

#include "accel/machine/parallel.h"
#include "brute_force.h"
#include "sample_shapes.h"
#include "worlds.h"

namespace kaustik::testing {
namespace {

void check_against_brute_force(const World& world, int ray_count = 600) {
    Random random(1);
    const auto accelerators = every_accelerator(world);
    const Box3 bounds = world.bounds();
    int hit_count = 0;
    for (const Ray& ray : probing_rays(world, random, ray_count)) {
        const double tolerance = 1e-5 * max_component(abs(bounds.min) + abs(bounds.max) + abs(ray.origin));
        const std::optional<Hit> exact = exact_hit(world, ray);
        const double certain = certain_hit(world, ray, tolerance);
        hit_count += exact.has_value();
        for (const NamedAccelerator& accelerator : accelerators) {
            INFO(accelerator.name);
            Hit hit;
            const bool found = accelerator->intersect(ray, hit);
            REQUIRE(accelerator->occluded(ray) == found);
            REQUIRE((found ? hit.t : infinity) <= certain);
            if (accelerator.is_ours) REQUIRE((exact ? found && same_hit(hit, *exact) : !found));
            if (!found) continue;
            REQUIRE((hit.t > 0 && hit.t < ray.t_max));
            const Vec3d miss = Vec3d(world.surface(ray, hit).position) - Vec3d(ray.at(hit.t));
            // A plane can be hit far outside the bounds.
            if (accelerator.is_ours) REQUIRE(miss.length() < std::max(tolerance, 1e-5 * ray.at(hit.t).length()));
        }
    }
    CHECK(hit_count > ray_count / 20);
}

}  // namespace

TEST_CASE("accelerators agree with brute force on triangles of every shape") {
    Random random(2);
    for (const int count : {1, 2, 8, 9, 70})
        check_against_brute_force(world_of(triangle_soup(random, count, 1, 1)), 200);
    check_against_brute_force(world_of(triangle_soup(random, 300, 2, 1e-3f)));
    check_against_brute_force(world_of(triangle_soup(random, 100, 1e-6f, 1e-6f)));
    check_against_brute_force(world_of(gridded_cube(4)));
}

TEST_CASE("accelerators agree with brute force on instances, spheres and things that move") {
    Random random(3);
    check_against_brute_force(mixed_world(random));
}

TEST_CASE("accelerators agree with brute force on every kind of shape") {
    Random random(10);
    for (const NamedGeometry& geometry : every_kind_of_shape()) {
        INFO(geometry.name);
        World world;
        world.add_geometry(geometry);
        place_every_way(world, random);
        check_against_brute_force(world, geometry.mesh ? 100 : 400);
    }
}

TEST_CASE("accelerators agree with brute force among degenerate triangles") {
    Random random(4);
    Mesh mesh = triangle_soup(random, 60, 1, 0);
    for (uint32_t i = 0; i < 60; ++i)
        mesh.triangles.insert(mesh.triangles.end(), {{i, i, i}, {i, i, i + 1}, {i, i + 7, i + 14}});
    check_against_brute_force(world_of(mesh));
}

TEST_CASE("accelerators agree with brute force on coincident triangles, spheres and instances") {
    Random random(5);
    Mesh mesh = triangle_soup(random, 1, 1, 1);
    mesh.triangles.resize(300, mesh.triangles[0]);
    check_against_brute_force(world_of(mesh), 200);
    World world = mixed_world(random);
    world.instances.insert(world.instances.end(), 40, Instance(world.instances[13]));
    world.instances.insert(world.instances.end(), 10, Instance(world.instances[1]));
    check_against_brute_force(world, 200);
}

TEST_CASE("accelerators agree with brute force on overlapping triangles in one plane") {
    Random random(6);
    Mesh mesh = triangle_soup(random, 100, 1, 1);
    for (Vec3& position : mesh.positions) position.y = 0.3f;
    check_against_brute_force(world_of(mesh));
}

TEST_CASE("accelerators agree with brute force at any scale and place" * doctest::test_suite("slow")) {
    Random random(7);
    for (const double scale : {1e-8, 1e-3, 1e4, 1e9})
        for (const double offset : {0., 3000.}) {
            CAPTURE(scale);
            CAPTURE(offset);
            Mesh mesh = triangle_soup(random, 200, 1, 0.1f);
            apply_transform(mesh, scaled_and_moved(scale, Vec3d(offset * scale)));
            check_against_brute_force(world_of(mesh));
        }
}

TEST_CASE("accelerators agree with brute force on sizes that would make a tree too deep") {
    Mesh mesh;
    for (uint32_t i = 0; i < 600; i += 3) {
        const float size = std::pow(1.05f, float(i) - 300);
        mesh.positions.insert(mesh.positions.end(), {{size, 0, 0}, {0, size, 0}, {0, 0, size}});
        mesh.triangles.push_back({i, i + 1, i + 2});
    }
    check_against_brute_force(world_of(mesh));
}

TEST_CASE("accelerators agree with brute force on sets that are built in parallel" * doctest::test_suite("slow")) {
    Random random(8);
    World world = world_of(bumpy_ball(random, 40));
    for (int i = 0; i < 300; ++i) world.add_instance(add_mesh(world, triangle_soup(random, 2, 3, 0.01f)));
    check_against_brute_force(world, 300);
}

TEST_CASE("hits and trees do not depend on the number of threads" * doctest::test_suite("slow")) {
    Random random(9);
    World world = mixed_world(random);
    const uint32_t ball = add_mesh(world, bumpy_ball(random, 30));
    for (int i = 0; i < 2; ++i) world.add_instance(ball);  // twice, to make ties
    world.add_instance(add_mesh(world, triangle_soup(random, 1000, 2, 0.01f)));
    const std::vector<Ray> rays = probing_rays(world, random, 20000);
    for (const AcceleratorType& type : accelerator_types()) {
        CAPTURE(type.name);
        std::unique_ptr<Accelerator> one, many;
        with_threads(1, [&] { one = type.build(world); });
        with_threads(5, [&] { many = type.build(world); });
        if (type.name != "embree") CHECK(one->memory_bytes() == many->memory_bytes());
        for (const Ray& ray : rays) {
            Hit a, b;
            const bool found = one->intersect(ray, a);
            REQUIRE(many->intersect(ray, b) == found);
            if (found) REQUIRE(same_hit(a, b));
        }
    }
}

}  // namespace kaustik::testing
