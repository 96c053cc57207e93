#include "sample_shapes.h"

#include "accel/shapes/cone.h"
#include "accel/shapes/csg/mesh_solid.h"
#include "accel/shapes/meshing/curved_surfaces.h"
#include "accel/shapes/meshing/marching_cubes.h"
#include "accel/shapes/meshing/polygon.h"
#include "accel/shapes/plane.h"
#include "accel/shapes/sphere.h"
#include "accel/shapes/torus.h"
#include "worlds.h"

namespace kaustik::testing {

CsgRecipe csg_ball(const Vec3& centre, float radius) {
    return {.solid = std::make_shared<Sphere>(centre, radius)};
}

CsgRecipe csg_box(const Vec3d& low, const Vec3d& high) {
    return {.solid = std::make_shared<MeshSolid>(gridded_cube(1)),
            .to_whole = Matrix().setScale((high - low) / 2.) * Matrix().setTranslation((low + high) / 2.)};
}

CsgRecipe csg_rod(const Vec3d& base, const Vec3d& top, double radius) {
    return {.solid = std::make_shared<Cone>(base, top, radius, radius, true)};
}

CsgRecipe csg_half_space(const Vec3d& point, const Vec3d& normal) {
    return {.solid = std::make_shared<InfinitePlane>(Axis(point, normal))};
}

std::vector<NamedGeometry> every_kind_of_shape() {
    std::vector<NamedGeometry> all;
    const auto add = [&]<class Kind>(const char* name, Kind made) {
        if constexpr (std::is_same_v<Kind, Mesh>)
            all.push_back({{.mesh = std::make_shared<Mesh>(std::move(made))}, name});
        else
            all.push_back({{.shape = std::make_shared<Kind>(std::move(made))}, name});
    };
    const Axis upright(Vec3d(0), {0, 1, 0}), askew({0.1, 0.2, -0.3}, {1, 2, 3});
    add("sphere", Sphere({0.1f, 0, 0}, 0.9f));
    add("disk", Disk(upright, 1));
    add("ring", Disk(askew, 1, 0.5));
    add("plane", InfinitePlane(upright));
    add("slope", InfinitePlane(askew));
    add("cylinder", Cone({0, -1, 0}, {0, 1, 0}, 0.5, 0.5, true));
    add("pipe", Cone({-1, 0, 0.2}, {1, 0.5, 0}, 0.4, 0.4, false));
    add("cone", Cone({0, 0, 0}, {0, 1, 0}, 1, 0, true));
    add("funnel", Cone({0.3, 0, 0}, {0, 1, 0.4}, 0.2, 0.9, true));
    add("torus", Torus(upright, 1, 0.6));
    add("thin torus", Torus(askew, 1, 0.05));

    using enum CsgOperation;
    const CsgRecipe die{intersect, {csg_box(Vec3d(-1), Vec3d(1)), csg_ball(Vec3(0), 1.35f)}};
    const CsgRecipe hoop{.solid = std::make_shared<Torus>(askew, 1, 0.2)};
    add("lens", Csg({intersect, {csg_ball({0, 0, 2}, 2.3f), csg_ball({0, 0, -2}, 2.3f)}}));
    add("drilled die", Csg({subtract, {die, csg_rod({0, -1, 0}, {0, 1, 0}, 0.5), hoop}}));
    const Mesh egg = *marching_cubes([](const Vec3d& p) { return p.length() - 1; }, {Box3(Vec3(-1), Vec3(1)), 5}, 999);
    add("bitten mesh", Csg({subtract, {{.solid = std::make_shared<MeshSolid>(egg)}, csg_ball({1, 0, 0}, 0.6f)}}));
    add("dome", Csg({unite, {{intersect, {csg_ball(Vec3(0), 1), csg_half_space(Vec3d(0), {0, -1, 0})}}, hoop}}));

    const std::vector<Vec3d> points{{0.2, -1, 0}, {1, -0.5, 0}, {0.3, 0.2, 0}, {0.7, 1, 0}};
    const std::vector<Curve> columns{{points}, {{{0, -1, 1}, {0, 0, 2}, {0, 0, 0}, {0, 1, 1}}}};
    const double radius = 0.2;
    add("patch", patch_mesh(columns, 1, {4, 6}));
    add("revolution", revolution_mesh(Curve::lagrange(points), 6, 8));
    add("tube", tube_mesh(Curve::bspline(points, 2, true), {&radius, 1}, 3, 6, true));
    add("polygon",
        *polygon_mesh(askew, {{{0, 1}, {-0.6, -0.8}, {1, 0.3}, {-1, 0.3}, {0.6, -0.8}}}, FillRule::even_odd, 9));
    add("implicit", egg);
    return all;
}

}  // namespace kaustik::testing
