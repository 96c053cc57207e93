#include <doctest/doctest.h>

#include <map>

#include "accel/shapes/cone.h"
#include "accel/shapes/csg/mesh_solid.h"
#include "accel/shapes/meshing/curved_surfaces.h"
#include "accel/shapes/meshing/marching_cubes.h"
#include "accel/shapes/meshing/polygon.h"
#include "accel/shapes/meshing/refine.h"
#include "accel/shapes/torus.h"
#include "sample_shapes.h"
#include "tests/support/chi_square.h"
#include "worlds.h"

namespace kaustik::testing {
namespace {

constexpr double exact_pi = std::numbers::pi;

doctest::Approx within(double expected, double share) {
    return doctest::Approx(expected).epsilon(share).scale(0);
}

double area_of(const Mesh& mesh) {
    double area = 0;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i) area += area_vector(mesh.corners(i)).length();
    return area;
}

/// The length of the edges that no other triangle walks the other way.
double open_length(const Mesh& mesh) {
    using Point = std::array<float, 3>;
    std::map<std::pair<Point, Point>, int> walks;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i)
        for (int k = 0; k < 3; ++k) {
            const Vec3 p = mesh.corners(i)[k], q = mesh.corners(i)[(k + 1) % 3];
            const Point a{p.x, p.y, p.z}, b{q.x, q.y, q.z};
            walks[std::minmax(a, b)] += a < b ? 1 : -1;
        }
    double length = 0;
    for (const auto& [edge, count] : walks) {
        const auto& [a, b] = edge;
        length += std::abs(count) * Vec3(a[0] - b[0], a[1] - b[1], a[2] - b[2]).length();
    }
    return length;
}

struct Measures {
    double area = 0, volume = 0;
};

/// By rays alone, as a renderer meets the shape: a line crosses a surface in proportion to its area (Crofton's
/// formula), and its length inside is in proportion to the volume. Ways in and out must take turns.
Measures measure_by_rays(const Shape& shape) {
    constexpr int count = 60000;
    const Box3 box = shape.bounds();
    const float radius = box.size().length() / 2;
    Random random(1);
    Measures sums;
    int leaks = 0;
    for (int i = 0; i < count; ++i) {
        const Vec3 direction = random_direction(random);
        const Axis across(Vec3d(box.center() - direction * (2 * radius)), Vec3d(direction));
        const Vec3d offset = across.outward_at(random.uniform()) * (radius * std::sqrt((i + 0.5) / count));
        Ray ray{Vec3(across.origin + offset), direction};
        bool inside = false;
        for (ShapeHit hit = shape.intersect(ray); hit.t < infinity; hit = shape.intersect(ray)) {
            const SurfacePoint point = shape.surface(ray.at(hit.t), hit.part);
            leaks += inside != (dot(point.normal, direction) > 0);
            sums.area += 2;
            if (inside) sums.volume += hit.t;
            inside = !inside;
            ray = point.ray_toward(direction);
        }
        leaks += inside;
    }
    CHECK(leaks <= 6);  // a ray that is lifted within rounding of an edge may pass the other face
    const double each = exact_pi * radius * radius / count;
    return {sums.area * each, sums.volume * each};
}

/// By rays, by triangles, and by the samples that lights take.
void check_solid(const Shape& shape, double area, double volume) {
    const Measures traced = measure_by_rays(shape);
    CHECK(traced.area == within(area, 0.015));
    CHECK(traced.volume == within(volume, 0.02));
    const Mesh mesh = shape.tessellate(128, {});
    CHECK(area_of(mesh) == within(area, 0.004));
    CHECK(signed_volume(mesh) == within(volume, 0.006));

    const auto* csg = dynamic_cast<const Csg*>(&shape);
    if (!csg) CHECK(open_length(mesh) == 0);
    constexpr int count = 8000;
    double sampled = 0;
    for (uint32_t part = 0; part < shape.part_count(); ++part)
        for (int i = 0; i < count; ++i) {
            const SurfacePoint point =
                shape.sample({float(std::fmod(i * std::numbers::phi, 1)), (float(i) + 0.5f) / count}, part);
            if (!csg || csg->keeps(point, part)) sampled += shape.area(point.normal, part) / count;
        }
    CHECK(sampled == within(area, csg ? 0.005 : 1e-4));
}

std::vector<Vec2d> square_loop(double left, double bottom, double side) {
    return {{left, bottom}, {left + side, bottom}, {left + side, bottom + side}, {left, bottom + side}};
}

}  // namespace

TEST_CASE("cylinders, cones and tori have the areas and volumes of their closed forms") {
    check_solid(Cone({1, 2, 3}, {1, 2, 5}, 0.7, 0.7, true), 2 * exact_pi * 0.7 * 2.7, exact_pi * 0.49 * 2);
    check_solid(Cone({0, 0, 0}, {0, 2.4, 3.2}, 3, 0, true), exact_pi * 3 * (3 + 5), exact_pi * 9 * 4 / 3);
    check_solid(Cone({0, 0, 0}, {-4, 0, 0}, 1, 4, true), exact_pi * (1 + 16 + 5 * 5), exact_pi * 4 * (1 + 4 + 16) / 3);
    check_solid(Torus({{5, 0, 0}, {1, 1, 0}}, 2, 0.7), 4 * exact_pi * exact_pi * 1.4,
                2 * exact_pi * exact_pi * 2 * 0.49);
}

TEST_CASE("CSG solids have the areas and volumes of their closed forms") {
    using enum CsgOperation;
    const CsgRecipe left = csg_ball({-0.6f, 0, 0}, 1), right = csg_ball({0.6f, 0, 0}, 1),
                    cube = csg_box(Vec3d(0), Vec3d(2));
    const double cap_area = 2 * exact_pi * 0.4, lens = 2 * exact_pi * 0.16 * (3 - 0.4) / 3, ball = 4 * exact_pi / 3;
    SUBCASE("the lens between two spheres") {
        check_solid(Csg({intersect, {left, right}}), 2 * cap_area, lens);
    }
    SUBCASE("their union") {
        check_solid(Csg({unite, {left, right}}), 8 * exact_pi - 2 * cap_area, 2 * ball - lens);
    }
    SUBCASE("their difference") {
        check_solid(Csg({subtract, {left, right}}), 4 * exact_pi, ball - lens);
    }
    SUBCASE("a difference of a difference") {
        check_solid(Csg({subtract, {left, {subtract, {left, right}}}}), 2 * cap_area, lens);
    }
    SUBCASE("Steinmetz's solid") {
        check_solid(Csg({intersect, {csg_rod({-2, 0, 0}, {2, 0, 0}, 1), csg_rod({0, -2, 0}, {0, 2, 0}, 1)}}), 16,
                    16. / 3);
    }
    SUBCASE("a hole that is flush at both ends has no skin") {
        check_solid(Csg({subtract, {cube, csg_rod({1, 0, 1}, {1, 2, 1}, 0.5)}}), 24 + 1.5 * exact_pi, 8 - exact_pi / 2);
    }
    SUBCASE("a notch that is flush on three sides") {
        check_solid(Csg({subtract, {cube, csg_box({1.1, 0.9, 0}, Vec3d(2))}}), 24 - 2 * 0.99, 8 - 2 * 0.99);
    }
    SUBCASE("boxes that touch or overlap have no wall inside, and their shared faces count once") {
        check_solid(Csg({unite, {cube, csg_box({2, 0, 0}, {3, 2, 2}), csg_box({-0.7, 0, 0}, {0.3, 2, 2})}}),
                    8 + 8 * 3.7, 4 * 3.7);
    }
    SUBCASE("a ball with eight caps cut off by a mesh") {
        const Mesh diamond = revolution_mesh({{{0, -1.6, 0}, {1.6, 0, 0}, {0, 1.6, 0}}, 1}, 1, 4);
        const double height = 1 - 1.6 / std::sqrt(3.), lost = exact_pi * height * height;
        check_solid(Csg({intersect, {csg_ball(Vec3(0), 1), {.solid = std::make_shared<MeshSolid>(diamond)}}}),
                    4 * exact_pi - 8 * lost, ball - 8 * lost * (3 - height) / 3);
    }
    SUBCASE("an octahedron of planes alone") {
        CsgRecipe gem{intersect};
        for (int i = 0; i < 8; ++i) {
            const Vec3d normal(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
            gem.children.push_back(csg_half_space(normal / 3., normal));
        }
        const Csg solid(gem);
        REQUIRE(solid.extent() == Csg::Extent::finite);
        CHECK(max_component(solid.bounds().size()) < 2.1f);
        check_solid(solid, 4 * std::sqrt(3.), 4. / 3);
    }
    SUBCASE("half of a mirrored spheroid") {
        CsgRecipe spheroid = csg_ball(Vec3(0), 1);
        spheroid.to_whole.setScale(Vec3d(-1, 2, 1));
        const double eccentricity = std::sqrt(0.75);
        check_solid(Csg({subtract, {spheroid, csg_half_space(Vec3d(0), {0, 1, 0})}}),
                    exact_pi * (2 + 2 * std::asin(eccentricity) / eccentricity), ball);
    }
}

TEST_CASE("CSG knows when it is empty or has no end") {
    using enum CsgOperation;
    const CsgRecipe ball = csg_ball(Vec3(0), 1), ground = csg_half_space(Vec3d(0), {0, 1, 0});
    CHECK(Csg({intersect, {ball, csg_ball({1.6f, 1.6f, 0}, 1)}}).extent() == Csg::Extent::nothing);
    CHECK(Csg({subtract, {ball, csg_ball(Vec3(0), 2)}}).extent() == Csg::Extent::nothing);
    CHECK(Csg({subtract, {ground, ball}}).extent() == Csg::Extent::without_end);
    CHECK(Csg({unite, {ground, ball}}).extent() == Csg::Extent::without_end);
}

TEST_CASE("shapes are sampled evenly by area, and their tangents follow their texture coordinates") {
    for (const NamedGeometry& geometry : every_kind_of_shape()) {
        const Shape* shape = geometry.shape.get();
        if (!shape || dynamic_cast<const Csg*>(shape) || geometry.is_unbounded()) continue;
        INFO(geometry.name);
        for (uint32_t part = 0; part < shape->part_count(); ++part) {
            CAPTURE(part);
            // Each cell of uv should get samples in proportion to the area of its triangles.
            constexpr int side = 8, count = 20000;
            const auto cell_of = [&](const Vec3& point) {
                const Vec2 uv = shape->coordinates(point, part).uv * float(side);
                return std::clamp(int(uv.y), 0, side - 1) * side + std::clamp(int(uv.x), 0, side - 1);
            };
            std::vector<double> observed(side * side), expected(side * side);
            Mesh mesh = shape->tessellate(64, {});
            refine(mesh, [&](const Vec3& a, const Vec3& b, uint32_t slot) {
                return slot == part && (b - a).length() > 0.025f;
            });
            for (uint32_t i = 0; i < mesh.triangles.size(); ++i)
                if (mesh.material_slot(i) == part)
                    expected[cell_of(mesh.surface(i, 1.f / 3, 1.f / 3).position)] +=
                        count * area_vector(mesh.corners(i)).length() / shape->area(Vec3(0), part);
            Random random(part);
            for (int i = 0; i < count; ++i)
                ++observed[cell_of(shape->sample({random.uniform(), random.uniform()}, part).position)];
            CHECK(test::chi_square_p_value(observed, expected) > test::chi_square_significance);

            const SurfacePoint point = shape->sample({0.37f, 0.61f}, part);
            const SurfaceCoordinates at = shape->coordinates(point.position, part);
            const Vec2 moved =
                shape->coordinates(point.position + at.dp_du * 1e-3f + at.dp_dv * 2e-3f, part).uv - at.uv;
            CHECK((moved - Vec2(1e-3f, 2e-3f)).length() < 1e-4f);
            CHECK(dot(cross(at.dp_du, at.dp_dv).normalized(), point.normal) > 0.999f);
        }
    }
}

TEST_CASE("a torus is met precisely from afar, and along its axes") {
    const Torus torus({Vec3d(0), {0, 1, 0}}, 1, 0.001);
    Crossings crossings;
    torus.add_crossings({{-1e5, 0, 0}, {2, 0, 0}}, crossings);
    REQUIRE(crossings.size() == 4);
    const double places[]{-1.001, -0.999, 0.999, 1.001};
    for (int i = 0; i < 4; ++i) CHECK(std::abs(2 * crossings[i].t - 1e5 - places[i]) < 1e-9);
    CHECK(torus.intersect({{0, 5, 0}, {0, -1, 0}}).t == infinity);
    CHECK(torus.intersect({{0, 5, 1}, {0, -1, 0}}).t == within(4.999, 1e-6));
}

TEST_CASE("polygons follow their fill rule and have no T-junctions") {
    const Axis plane(Vec3d(0), {0, 0, 1});
    const auto check = [&](const std::vector<std::vector<Vec2d>>& contours, FillRule rule, double area,
                           double outline) {
        const Mesh mesh = *polygon_mesh(plane, contours, rule, 100);
        CHECK(area_of(mesh) == within(area, 1e-5));
        CHECK(open_length(mesh) == within(outline, 1e-5));
        for (uint32_t i = 0; i < mesh.triangles.size(); ++i) CHECK(area_vector(mesh.corners(i)).z > -1e-7);
    };
    const std::vector<Vec2d> outer = square_loop(0, 0, 4), inner = square_loop(1, 1, 1),
                             reversed(inner.rbegin(), inner.rend());
    check({outer, inner}, FillRule::even_odd, 15, 20);
    check({outer, inner}, FillRule::non_zero, 16, 16);
    check({outer, reversed}, FillRule::non_zero, 15, 20);
    check({outer, square_loop(3, 3, 2)}, FillRule::even_odd, 18, 24);
    check({outer, square_loop(4, 1, 2)}, FillRule::non_zero, 20, 20);

    std::vector<Vec2d> star(5);
    for (int i = 0; i < 5; ++i) star[i] = {std::cos(0.8 * exact_pi * i + 0.1), std::sin(0.8 * exact_pi * i + 0.1)};
    const double core = 1 / (std::numbers::phi * std::numbers::phi), side = 2 * core * std::sin(exact_pi / 5);
    const double whole = 5 * core * std::sin(exact_pi / 5), pentagon = 2.5 * core * core * std::sin(0.4 * exact_pi);
    check({star}, FillRule::non_zero, whole, 10 * side * std::numbers::phi);
    check({star}, FillRule::even_odd, whole - pentagon, 10 * side * std::numbers::phi + 5 * side);
    CHECK_FALSE(polygon_mesh(plane, {star}, FillRule::even_odd, 4));
}

TEST_CASE("marching cubes closes the surface of any field, with every case of a cube") {
    const auto noise = [](const Vec3d& p) {
        uint64_t hash = 0;
        for (int i = 0; i < 3; ++i) hash = hash_combine(hash, uint64_t(std::floor(p[i] + 8)));
        return unit_float(hash) - 0.5;
    };
    const FieldGrid grid(Box3(Vec3(0), Vec3(18)), 18);
    const Mesh mesh = *marching_cubes(noise, grid, 100000);
    CHECK(open_length(mesh) == 0);
    CHECK(signed_volume(mesh) > 1000);
    CHECK_FALSE(marching_cubes(noise, grid, 1000));
}

TEST_CASE("the four kinds of curve go where their definitions say") {
    const std::vector<Vec3d> p{{0, 0, 0}, {1, 2, 0}, {3, 1, 1}, {4, 4, 2}, {6, 0, 1}};
    const auto is_near = [](const Vec3d& a, const Vec3d& b) { return (a - b).length() < 1e-12; };
    CHECK(is_near(Curve{p, 4}.at(0, 0.5).position, (p[0] + p[1] * 4. + p[2] * 6. + p[3] * 4. + p[4]) / 16.));

    const Curve hermite = Curve::hermite(p, catmull_rom_tangents(p, false)), lagrange = Curve::lagrange(p);
    const Curve loop = Curve::bspline(p, 3, true), open = Curve::bspline(p, 3, false);
    for (int i = 1; i < 4; ++i) {
        CHECK(is_near(hermite.at(i, 0).position, p[i]));
        CHECK(is_near(hermite.at(i - 1, 1).velocity, (p[i + 1] - p[i - 1]) / 2.));
        CHECK(is_near(lagrange.at(0, i / 4.).position, p[i]));
        CHECK(is_near(loop.at(i - 1, 0).position, (p[i - 1] + p[i] * 4. + p[i + 1]) / 6.));
        CHECK(is_near(loop.at(i - 1, 1).velocity, loop.at(i, 0).velocity));
    }
    CHECK(loop.is_closed());
    CHECK(is_near(open.at(0, 0).velocity, (p[1] - p[0]) * 3.));
    CHECK(is_near(open.at(0, 1).position, (p[1] + p[2] * 2. + p[3]) / 4.));
    CHECK(open.at(1, 1).position == p[4]);
}

TEST_CASE("revolutions and tubes are closed, and hold what Pappus's theorem says") {
    // A paraboloid with a lid: height = radius².
    const Mesh bowl = revolution_mesh({{{0, 0, 0}, {0.5, 0, 0}, {1, 1, 0}, {0.5, 1, 0}, {0, 1, 0}}, 2}, 64, 256);
    CHECK(open_length(bowl) == 0);
    CHECK(signed_volume(bowl) == within(exact_pi / 2, 1e-3));
    CHECK(area_of(bowl) == within(exact_pi * (1 + (std::pow(5, 1.5) - 1) / 6), 1e-3));

    const std::vector<Vec3d> points{{0, 0, 0}, {3, 0, 1}, {3, 3, -1}, {0, 3, 2}, {-2, 1, 0}};
    const double radius = 0.2;
    for (const Curve& path : {Curve::bspline(points, 3, true), Curve::lagrange(points), Curve{points, 1}}) {
        double length = 0;
        for (int i = 0; i < 1000 * path.span_count(); ++i)
            length += path.at(i / 1000, (i % 1000 + 0.5) / 1000).velocity.length() / 1000;
        const Mesh tube = tube_mesh(path, {&radius, 1}, path.degree == 1 ? 1 : 100, 128, true);
        CHECK(open_length(tube) == 0);
        CHECK(signed_volume(tube) == within(exact_pi * radius * radius * length, 2e-3));
    }
}

}  // namespace kaustik::testing
