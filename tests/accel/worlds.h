#pragma once

#include <string>
#include <vector>

#include "accel/geometry/transform.h"
#include "accel/math/random.h"
#include "accel/world/accelerator.h"
#include "accel/world/world.h"

namespace kaustik::testing {

struct NamedAccelerator {
    std::string name;
    std::unique_ptr<Accelerator> accelerator;
    bool is_ours = true;  // and so promises exact answers

    const Accelerator* operator->() const { return accelerator.get(); }
};

/// Every accelerator, and ours with every split method and every kernel that this processor can run.
std::vector<NamedAccelerator> every_accelerator(const World& world);

Vec3 random_point(Random& random, float reach = 1);
Vec3 random_direction(Random& random);
Matrix random_rotation(Random& random);
Matrix scaled_and_moved(double scale, const Vec3d& offset);

/// Unconnected triangles about the origin, with sides of about these lengths.
Mesh triangle_soup(Random& random, int count, float length, float width);
/// The cube from -1 to 1 with each face a grid, and so closed.
Mesh gridded_cube(int resolution);
/// The same pushed out to a bumpy ball, every point of which can be seen from near the origin.
Mesh bumpy_ball(Random& random, int resolution);

uint32_t add_mesh(World& world, Mesh mesh);
World world_of(Mesh mesh);
/// Adds instances of each geometry: plain, transformed, mirrored, sheared and moving.
void place_every_way(World& world, Random& random);
/// Meshes and spheres, placed in every way.
World mixed_world(Random& random);

/// Some point of the instance at this time.
SurfacePoint random_surface_point(const World& world, uint32_t instance, float time, Random& random);
/// Random rays, rays along axes, and rays aimed at corners, edges and faces; of any length, and some of them short.
std::vector<Ray> probing_rays(const World& world, Random& random, int count);

}  // namespace kaustik::testing
