#include <doctest/doctest.h>

#include "accel/shapes/sphere.h"
#include "sample_shapes.h"
#include "worlds.h"

namespace kaustik::testing {
namespace {

/// One triangle, sliver or sphere, of any size, anywhere, under any transform.
World lone_surface(Random& random, int kind, int placing) {
    const auto magnitude = [&](float low, float high) { return std::pow(10., random.uniform(low, high)); };
    const auto anywhere = [&](double size) {
        const Vec3d direction(random_point(random));
        return random.below(2) ? direction * size * magnitude(-1, 3.5f) : Vec3d(0);
    };
    const double size = magnitude(-3, 4);
    const Vec3d centre = anywhere(size);
    World world;
    if (kind == 0) {
        world.add_geometry({nullptr, std::make_shared<Sphere>(Vec3(centre), float(size))});
    } else {
        Mesh mesh = triangle_soup(random, 1, 1, kind == 1 ? 1 : float(magnitude(-4, 0)));
        apply_transform(mesh, scaled_and_moved(size, centre));
        add_mesh(world, mesh);
    }

    const double scale = magnitude(-3, 3);
    const Matrix before = Matrix().setTranslation(random.below(2) ? -centre : Vec3d(0)) * random_rotation(random);
    const Matrix stretch =
        Matrix().setScale(placing == 2 ? Vec3d(-1, magnitude(-1.5f, 0), magnitude(0, 1.5f)) : Vec3d(1));
    const Matrix turn = random_rotation(random);
    const Matrix after = turn * scaled_and_moved(scale, anywhere(size * scale));
    if (placing == 0)
        world.add_instance(0);
    else if (placing <= 2)
        world.add_instance(0, before * stretch * after);
    else
        world.add_instance(0, std::make_shared<Motion>([&](double time) {
                               return before * Matrix().setAxisAngle(Vec3d(1, 1, 0), 2 * time) * after;
                           }));
    return world;
}

}  // namespace

TEST_CASE("a ray that leaves or ends on a surface never hits it" * doctest::test_suite("slow")) {
    Random random(1);
    for (int trial = 0; trial < 720; ++trial) {
        const int kind = trial % 3, placing = trial % 4;
        CAPTURE(kind);
        CAPTURE(placing);
        const World world = lone_surface(random, kind, placing);
        const float size = max_component(world.bounds().size());
        const auto accelerators = every_accelerator(world);
        for (int i = 0; i < 200; ++i) {
            const SurfacePoint point = random_surface_point(world, 0, random.uniform(), random);
            Vec3 direction = random_direction(random);
            if (i % 2) direction -= point.normal * (0.99f * dot(direction, point.normal));
            if (kind == 0 && dot(direction, point.normal) < 0) direction = -direction;
            if (std::abs(dot(direction, point.normal)) < 1e-3f) continue;
            const Anchor away{point.ray_toward(direction).at(size * std::pow(10.f, random.uniform(-1, 3))), Vec3(0), 0,
                              point.time};
            for (const NamedAccelerator& accelerator : accelerators) {
                INFO(accelerator.name);
                Hit hit;
                REQUIRE_FALSE(accelerator->intersect(point.ray_toward(direction), hit));
                REQUIRE_FALSE(accelerator->occluded(point.ray_to(away)));
                REQUIRE_FALSE(accelerator->occluded(away.ray_to(point)));
            }
        }
    }
}

TEST_CASE("a ray that leaves an analytic shape, either way, does not meet it again at once") {
    Random random(2);
    for (const NamedGeometry& geometry : every_kind_of_shape()) {
        if (!geometry.shape) continue;
        INFO(geometry.name);
        for (const double scale : {1., 1e-4, 1e5}) {
            CAPTURE(scale);
            World world;
            world.add_geometry(geometry);
            world.add_instance(
                0, scale == 1 ? Matrix() : random_rotation(random) * scaled_and_moved(scale, Vec3d(9 * scale)));
            const auto accelerator = accelerator_types()[0].build(world);
            int met = 0, near = 0;
            for (int i = 0; i < 3000; ++i) {
                const Vec3 direction = random_direction(random);
                const Ray ray{random_surface_point(world, 0, 0, random).position - direction * float(5 * scale),
                              direction};
                Hit hit;
                if (!accelerator->intersect(ray, hit)) continue;
                const SurfacePoint point = world.surface(ray, hit);
                ++met;
                near += accelerator->intersect(point.ray_toward(random_direction(random)), hit) && hit.t < 1e-4 * scale;
                near += accelerator->occluded(Anchor{ray.origin}.ray_to(point));
            }
            CHECK(met > 300);
            CHECK(near <= 3);  // at an edge, another face may be that close
        }
    }
}

}  // namespace kaustik::testing
