#include <doctest/doctest.h>

#include "accel/accelerator.h"
#include "accel/shapes/sphere.h"
#include "accel/transform.h"
#include "accel/world.h"

namespace kaustik {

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

}  // namespace kaustik
