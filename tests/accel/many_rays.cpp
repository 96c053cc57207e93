#include <doctest/doctest.h>

#include "brute_force.h"
#include "worlds.h"

namespace kaustik::testing {
namespace {

/// Returns how many of the rays hit something.
int check_as_one_by_one(const World& world, const std::vector<Ray>& rays) {
    int hit_count = 0;
    for (const NamedAccelerator& accelerator : every_accelerator(world)) {
        INFO(accelerator.name);
        std::vector<Hit> scattered(rays.size()), packed(rays.size());
        const auto occluded = std::make_unique<bool[]>(rays.size());
        accelerator->intersect_all(rays, scattered, Coherence::scattered);
        accelerator->intersect_all(rays, packed, Coherence::side_by_side);
        accelerator->find_occluded(rays, {occluded.get(), rays.size()});
        hit_count = 0;
        for (size_t i = 0; i < rays.size(); ++i) {
            Hit hit;
            const bool found = accelerator->intersect(rays[i], hit);
            hit_count += found;
            REQUIRE(occluded[i] == found);
            for (const Hit& other : {scattered[i], packed[i]})
                REQUIRE((found ? same_hit(hit, other) : !other.exists()));
        }
    }
    return hit_count;
}

/// Each ray, with fifteen close beside it.
std::vector<Ray> bundles_around(const std::vector<Ray>& rays, Random& random) {
    std::vector<Ray> bundles;
    for (const Ray& ray : rays)
        for (int i = 0; i < 16; ++i) {
            const float stray = i < 2 ? 0 : 0.01f;
            bundles.push_back({ray.origin + random_point(random, stray),
                               ray.direction + random_point(random, stray * ray.direction.length()), ray.t_max,
                               ray.time});
        }
    return bundles;
}

}  // namespace

TEST_CASE("rays that are traced together find what they find alone") {
    Random random(11);
    for (const World& world :
         {world_of(triangle_soup(random, 400, 0.5f, 0.3f)), world_of(gridded_cube(6)), mixed_world(random)}) {
        std::vector<Ray> rays = probing_rays(world, random, 400);
        rays[7].direction = Vec3(0);
        rays[8].origin.x = std::nanf("");
        rays[9].t_max = 0;
        CHECK(check_as_one_by_one(world, rays) > 20);
        rays.resize(50);
        CHECK(check_as_one_by_one(world, bundles_around(rays, random)) > 20);
    }
    CHECK(check_as_one_by_one(World(), std::vector<Ray>(40, {Vec3(0), Vec3(1, 2, 3)})) == 0);
}

TEST_CASE("rays that are traced together break ties alike, and get through any number of boxes") {
    // Every ray meets every box, and each triangle is there many times.
    Mesh heap{.positions = {{-1, -1, 0}, {1, -1, 0}, {0, 1, 0}, {0, 1, 1}}};
    for (uint32_t i = 0; i < 20000; ++i) heap.triangles.push_back({0, 1, 2 + i % 2});
    Random random(12);
    const World world = world_of(heap);
    const auto tree = accelerator_types()[0].build(world);
    std::vector<Ray> rays(20);
    for (Ray& ray : rays) ray = {Vec3(0, 0, 3) + random_point(random, 0.1f), {0.01f, 0.02f, -1}};
    std::vector<Hit> hits(rays.size());
    tree->intersect_all(rays, hits, Coherence::side_by_side);
    for (const Hit& hit : hits) CHECK((hit.exists() && hit.primitive == 1));
}

}  // namespace kaustik::testing
