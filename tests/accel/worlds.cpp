#include "worlds.h"

#include <map>

#include "accel/embree/embree.h"
#include "accel/kernels/kernels.h"
#include "accel/shapes/sphere.h"
#include "accel/world/unbounded.h"

namespace kaustik::testing {

std::vector<NamedAccelerator> every_accelerator(const World& world) {
    std::vector<NamedAccelerator> all;
    const auto sah_bvh = [](const Primitives& primitives) { return build_bvh(primitives, SplitMethod::sah); };
    const auto sah_kdtree = [](const Primitives& primitives) { return build_kdtree(primitives, SplitMethod::sah); };
    for (const Isa isa : supported_isas()) {
        const Kernels& kernels = kernels_for(isa);
        const std::string kernel(isa_name(isa));
        all.push_back({"bvh " + kernel, kernels.bvh({world, sah_bvh})});
        all.push_back({"kdtree " + kernel, kernels.kdtree({world, sah_kdtree})});
        all.push_back({"grid " + kernel, kernels.grid({world, build_grid})});
        all.push_back({"octree " + kernel, kernels.octree({world, build_octree})});
    }
    for (NamedAccelerator& ours : all) ours.accelerator = with_unbounded(world, std::move(ours.accelerator));
    for (const AcceleratorType& type : accelerator_types()) {
        if (!type.split) continue;
        all.push_back({std::string(type.name) + " middle", type.make(world, SplitMethod::middle)});
        all.push_back({std::string(type.name) + " median", type.make(world, SplitMethod::median)});
    }
    all.push_back({"embree", with_unbounded(world, build_embree(world)), false});
    return all;
}

Vec3 random_point(Random& random, float reach) {
    return {random.uniform(-reach, reach), random.uniform(-reach, reach), random.uniform(-reach, reach)};
}

Vec3 random_direction(Random& random) {
    return Sphere(Vec3(0), 1).sample({random.uniform(), random.uniform()}, 0).normal;
}

Matrix random_rotation(Random& random) {
    const Vec3d axis(random_direction(random));
    return Matrix().setAxisAngle(axis, double(random.uniform(0, 2 * pi)));
}

Matrix scaled_and_moved(double scale, const Vec3d& offset) {
    return Matrix().setScale(scale) * Matrix().setTranslation(offset);
}

Mesh triangle_soup(Random& random, int count, float length, float width) {
    Mesh mesh;
    for (uint32_t i = 0; i < 3u * count; i += 3) {
        const Vec3 start = random_point(random), along = random_direction(random) * length;
        const Vec3 across = random_direction(random) * width;
        mesh.positions.insert(mesh.positions.end(), {start, start + along, start + along * random.uniform() + across});
        mesh.triangles.push_back({i, i + 1, i + 2});
    }
    return mesh;
}

Mesh gridded_cube(int resolution) {
    Mesh mesh;
    std::map<std::array<int, 3>, uint32_t> numbers;
    for (int face = 0; face < 6; ++face) {
        const auto vertex = [&](int i, int j) {
            std::array<int, 3> at{face / 3 * resolution, face < 3 ? j : i, face < 3 ? i : j};
            std::rotate(at.begin(), at.begin() + face % 3, at.end());
            const auto [entry, is_new] = numbers.emplace(at, uint32_t(mesh.positions.size()));
            if (is_new) mesh.positions.push_back(Vec3(at[0], at[1], at[2]) * 2.f / float(resolution) - Vec3(1));
            return entry->second;
        };
        for (int i = 0; i < resolution; ++i)
            for (int j = 0; j < resolution; ++j) {
                mesh.triangles.push_back({vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1)});
                mesh.triangles.push_back({vertex(i, j), vertex(i + 1, j + 1), vertex(i, j + 1)});
            }
    }
    return mesh;
}

Mesh bumpy_ball(Random& random, int resolution) {
    Mesh mesh = gridded_cube(resolution);
    for (Vec3& position : mesh.positions) position = normalize(position) * (1 + 0.2f * random.uniform() / resolution);
    return mesh;
}

uint32_t add_mesh(World& world, Mesh mesh) {
    return world.add_geometry({std::make_shared<Mesh>(std::move(mesh))});
}

World world_of(Mesh mesh) {
    World world;
    world.add_instance(add_mesh(world, std::move(mesh)));
    return world;
}

World mixed_world(Random& random) {
    World world;
    add_mesh(world, bumpy_ball(random, 2));
    add_mesh(world, triangle_soup(random, 30, 0.8f, 0.3f));
    world.add_geometry({nullptr, std::make_shared<Sphere>(Vec3(0.5f, 0, 0), 0.7f)});
    place_every_way(world, random);
    return world;
}

void place_every_way(World& world, Random& random) {
    for (uint32_t geometry = 0; geometry < world.geometries.size(); ++geometry) {
        world.add_instance(geometry);
        for (const Vec3d& scale : {Vec3d(0.5), Vec3d(1.5), Vec3d(-1, 1, 1), Vec3d(2, 0.3, 1)}) {
            const Matrix turned = random_rotation(random) * Matrix().setScale(scale);
            world.add_instance(geometry, turned * scaled_and_moved(1, Vec3d(random_point(random, 4))));
        }
        const Vec3d start(random_point(random, 4));
        world.add_instance(geometry, std::make_shared<Motion>([&](double time) {
                               return Matrix().setAxisAngle(Vec3d(1, 2, 3), 3 * time) *
                                      scaled_and_moved(1 + time, start * (1 - time));
                           }));
    }
}

SurfacePoint random_surface_point(const World& world, uint32_t instance, float time, Random& random) {
    const Geometry& geometry = world.geometry_of(instance);
    const Vec2 at(random.uniform(), random.uniform());
    if (geometry.shape) {
        const uint32_t parts = geometry.primitive_count();
        return world.instances[instance].place(geometry.shape->sample(at, parts > 1 ? random.below(parts) : 0), time);
    }
    const uint32_t triangle = random.below(uint32_t(geometry.mesh->triangles.size()));
    // A quarter each are corners and points of edges.
    const uint32_t kind = random.below(4);
    const float u = kind == 0 ? 0 : at.x, v = kind <= 1 ? 0 : (1 - u) * at.y;
    return world.instances[instance].place(geometry.mesh->surface(triangle, u, v), time);
}

std::vector<Ray> probing_rays(const World& world, Random& random, int count) {
    const Box3 bounds = world.bounds();
    const float size = max_component(bounds.size());
    std::vector<Ray> rays;
    for (int i = 0; i < count; ++i) {
        const float time = random.uniform();
        const uint32_t instance = random.below(uint32_t(world.instances.size()));
        const Vec3 target = i % 4 == 0 ? bounds.center() + random_point(random, size / 2)
                                       : random_surface_point(world, instance, time, random).position;
        Vec3 direction = random_direction(random);
        for (int axis = 0; i % 3 == 0 && axis < 2; ++axis) direction[int(random.below(3))] *= 0;  // also -0
        const float distance = size * std::pow(10.f, random.uniform(-3, 1));
        const float speed = std::pow(10.f, random.uniform(-3, 3));
        const float t_max = i % 5 == 0 ? random.uniform(0, 2) * distance / speed : infinity;
        rays.push_back({target - direction * distance, direction * speed, t_max, time});
    }
    return rays;
}

}  // namespace kaustik::testing
