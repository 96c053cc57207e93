#include <doctest/doctest.h>

#include <stdexcept>

#include "accel/machine/isa.h"
#include "accel/shapes/sphere.h"
#include "worlds.h"

namespace kaustik::testing {

TEST_CASE("every kind of instance is hit where it was placed") {
    World world;
    const auto triangle = std::make_shared<Mesh>(Mesh{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}});
    const uint32_t mesh = world.add_geometry({triangle});
    const auto shift = [](double x, double z) { return Matrix().setTranslation(Vec3d(x, 0, z)); };
    world.add_instance(mesh);
    world.add_instance(mesh, shift(2, -1));
    world.add_instance(mesh, std::make_shared<Motion>([&](double time) { return shift(4, -4 * time); }));
    world.add_instance(world.add_geometry({nullptr, std::make_shared<Sphere>(Vec3(6.25f, 0.5f, -4), 1.f)}));

    for (const AcceleratorType& type : accelerator_types()) {
        CAPTURE(type.name);
        const auto accelerator = type.build(world);
        for (uint32_t i = 0; i < 4; ++i) {
            Ray ray{{2.f * i + 0.25f, 0.5f, 1}, {0, 0, -1}, infinity, 0.5f};
            Hit hit;
            REQUIRE(accelerator->intersect(ray, hit));
            CHECK(hit.instance == i);
            CHECK(hit.primitive == 0);
            CHECK(hit.t == doctest::Approx(1 + i));
            if (i < 3) CHECK((Vec2(hit.u, hit.v) - Vec2(0.25f, 0.5f)).length() < 1e-6f);
            CHECK(accelerator->occluded(ray));
            ray.t_max = 0.99f + i;
            CHECK_FALSE(accelerator->occluded(ray));
        }
    }
}

TEST_CASE("nothing is hit in a world without surfaces") {
    World empty_meshes = world_of({});
    empty_meshes.add_instance(0, scaled_and_moved(2, Vec3d(1)));
    for (const World& world : {World(), empty_meshes})
        for (const NamedAccelerator& accelerator : every_accelerator(world)) {
            INFO(accelerator.name);
            Hit hit;
            CHECK_FALSE(accelerator->intersect({Vec3(0), Vec3(1)}, hit));
            CHECK_FALSE(accelerator->occluded({Vec3(0), Vec3(0, 0, -1)}));
        }
}

TEST_CASE("a bad ray hits nothing, even inside a closed room") {
    World world = world_of(gridded_cube(3));
    world.add_instance(0, scaled_and_moved(1e-4, Vec3d(0)));
    const float nan = std::numeric_limits<float>::quiet_NaN();
    const Vec3 o(0.1f), d(1, 2, 3);
    const Ray rays[] = {{{nan, 0, 0}, d}, {{0, infinity, 0}, d}, {o, {1, 1, nan}}, {o, {-infinity, 0, 0}},
                        {o, Vec3(0)},     {o, d, nan},           {o, d, 0},        {o, d, -1},
                        {Vec3(1e17f), d}, {Vec3(1e19f), d},      {Vec3(3e38f), d}};
    for (const NamedAccelerator& accelerator : every_accelerator(world))
        for (const Ray& ray : rays) {
            INFO(accelerator.name, ", ray ", &ray - rays);
            Hit hit;
            CHECK_FALSE(accelerator->intersect(ray, hit));
            CHECK_FALSE(accelerator->occluded(ray));
        }
}

TEST_CASE("a ray's ends are not part of it") {
    const World world = world_of(gridded_cube(1));
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        INFO(accelerator.name);
        Hit hit;
        CHECK_FALSE(accelerator->occluded({{1, 0.5f, 0.25f}, {1, 0, 0}}));
        REQUIRE(accelerator->intersect({{1, 0.5f, 0.25f}, {-1, 0, 0}}, hit));
        CHECK(hit.t == doctest::Approx(2));
        CHECK_FALSE(accelerator->occluded({{1, 0.5f, 0.25f}, {-1, 0, 0}, hit.t}));
    }
}

TEST_CASE("a direction may have any length") {
    const World world = world_of(gridded_cube(3));
    for (const NamedAccelerator& accelerator : every_accelerator(world))
        for (const float length : {1e-30f, 1e-12f, 1e12f, 1e30f}) {
            INFO(accelerator.name, ", length ", length);
            Hit hit;
            REQUIRE(accelerator->intersect({Vec3(0), Vec3(0.1f, 0.2f, 1) * length}, hit));
            CHECK(hit.t * length == doctest::Approx(1));
            CHECK_FALSE(accelerator->occluded({Vec3(0), Vec3(0.1f, 0.2f, 1) * length, 0.9f / length}));
        }
}

TEST_CASE("the instruction set can be lowered by name, but not raised") {
    CHECK(widest_isa("") == supported_isas().back());
    CHECK(widest_isa("avx512") == supported_isas().back());
    for (const Isa isa : supported_isas()) CHECK(widest_isa(isa_name(isa)) == isa);
    CHECK_THROWS_AS(widest_isa("sse9"), std::invalid_argument);
}

}  // namespace kaustik::testing
