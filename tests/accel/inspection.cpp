#include <doctest/doctest.h>

#include "accel/shapes/sphere.h"
#include "accel/world/inspector.h"
#include "worlds.h"

namespace kaustik::testing {
namespace {

/// A line, drawn evenly from those through a ball about the origin, given that it meets the box.
Ray random_line_through(const Box3& box, Random& random) {
    const float radius = (abs(box.min) + abs(box.max)).length();
    for (;;) {
        const Vec3 from = random_direction(random) * radius, direction = random_direction(random) * radius - from;
        const Vec3 low = (box.min - from) / direction, high = (box.max - from) / direction;
        float enter = 0, leave = 1;
        for (int axis = 0; axis < 3; ++axis) {
            enter = std::max(enter, std::min(low[axis], high[axis]));
            leave = std::min(leave, std::max(low[axis], high[axis]));
        }
        if (enter < leave) return {from, direction};
    }
}

const Inspector& inspector_of(const NamedAccelerator& accelerator) {
    REQUIRE(accelerator->inspector());
    return *accelerator->inspector();
}

}  // namespace

TEST_CASE("the SAH cost is the mean work of random lines that hit nothing") {
    Random random(1);
    World world = world_of(triangle_soup(random, 400, 0.1f, 1e-5f));
    world.add_instance(add_mesh(world, triangle_soup(random, 200, 1e-3f, 1e-5f)), scaled_and_moved(0.5, Vec3d(0.25)));
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        if (!accelerator.is_ours) continue;
        INFO(accelerator.name);
        const Inspector& inspector = inspector_of(accelerator);
        constexpr int line_count = 4000;
        const Box3 bounds = world.bounds();
        double work = 0;
        for (int i = 0; i < line_count; ++i) {
            const TraversalCounts counts = inspector.count(random_line_through(bounds, random));
            work += counts.nodes + counts.primitives;
        }
        CHECK(work / line_count == doctest::Approx(inspector.sah_cost()).epsilon(0.08));
    }
}

TEST_CASE("the surface area heuristic makes cheaper trees than halving does") {
    Random random(2);
    World world = world_of(gridded_cube(1));
    Mesh ball = bumpy_ball(random, 12);
    apply_transform(ball, scaled_and_moved(0.1, Vec3d(0.3)));
    world.add_instance(add_mesh(world, ball));
    for (const AcceleratorType& type : accelerator_types())
        for (const SplitMethod method : {SplitMethod::middle, SplitMethod::median})
            if (type.split)
                CHECK(type.build(world)->inspector()->sah_cost() < type.make(world, method)->inspector()->sah_cost());
}

TEST_CASE("a primitive that is in many cells is tested once") {
    Random random(3);
    World world = world_of(triangle_soup(random, 30, 2, 1e-4f));
    world.add_instance(world.add_geometry({nullptr, std::make_shared<Sphere>(Vec3(0), 1.f)}));
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        if (!accelerator.name.starts_with("grid") && !accelerator.name.starts_with("octree")) continue;
        INFO(accelerator.name);
        for (const Ray& ray : probing_rays(world, random, 300))
            REQUIRE(inspector_of(accelerator).count(ray).primitives <= 31);
    }
}

TEST_CASE("a small model in a vast scene still takes few tests") {
    Random random(4);
    World world = world_of(bumpy_ball(random, 16));
    for (const double corner : {-1e4, 1e4}) {
        Mesh far = gridded_cube(1);
        apply_transform(far, scaled_and_moved(1, Vec3d(corner)));
        world.add_instance(add_mesh(world, far));
    }
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        if (!accelerator.is_ours) continue;
        INFO(accelerator.name);
        const TraversalCounts counts = inspector_of(accelerator).count({{0.1f, 0.2f, 5}, {0.01f, 0.02f, -1}});
        CHECK((counts.primitives > 0 && counts.primitives < world.triangle_count() / 10));
    }
}

TEST_CASE("node boxes are listed down to a depth, and follow instances into the world") {
    World world;
    world.add_instance(add_mesh(world, gridded_cube(6)), scaled_and_moved(2, Vec3d(10, 0, 0)));
    const Box3 placed(Vec3(7.99f, -2.01f, -2.01f), Vec3(12.01f, 2.01f, 2.01f));
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        if (!accelerator.is_ours) continue;
        INFO(accelerator.name);
        size_t previous = 0;
        for (const int depth : {0, 1, 3}) {
            size_t count = 0;
            inspector_of(accelerator).for_each_box(depth, [&](const NodeBox& box) {
                REQUIRE(box.depth <= depth);
                REQUIRE((placed.intersects(box.corners[0]) && placed.intersects(box.corners[7])));
                if (count++ == 0) CHECK((box.corners[1] - Vec3(12, -2, -2)).length() < 1e-3f);
            });
            CHECK((depth == 0 ? count == 1 : count > previous));
            previous = count;
        }
    }
}

TEST_CASE("an empty world has no cost and no boxes") {
    const World world;
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        if (!accelerator.is_ours) continue;
        INFO(accelerator.name);
        CHECK(inspector_of(accelerator).sah_cost() == 0);
        inspector_of(accelerator).for_each_box(9, [](const NodeBox&) { FAIL("a box was listed"); });
    }
}

}  // namespace kaustik::testing
