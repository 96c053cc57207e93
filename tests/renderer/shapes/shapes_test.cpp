#include <doctest/doctest.h>

#include "accel/shapes/meshing/refine.h"
#include "renderer/render/transport/path.h"
#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

std::string scene_of_shapes(const std::string& shapes, const std::string& more = "") {
    return R"({"camera": {"position": [0, 2, 6], "look_at": [0, 0, 0]}, "film": {"width": 24, "height": 24}, )" + more +
           R"("shapes": [)" + shapes + "]}";
}

Mesh mesh_of_shape(const std::string& shape) {
    return *LoadedScene(scene_of_shapes(shape)).job.scene->surfaces.world.geometry_of(0).mesh;
}

void check_measures(const std::string& shape, double area, double volume, double tolerance) {
    INFO(shape);
    const Mesh mesh = mesh_of_shape(shape);
    double sum = 0;
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i) sum += area_vector(mesh.corners(i)).length();
    if (area > 0) CHECK(sum == doctest::Approx(area).epsilon(tolerance).scale(0));
    if (volume > 0) CHECK(signed_volume(mesh) == doctest::Approx(volume).epsilon(tolerance).scale(0));
}

std::string implicit_of(const std::string& field) {
    return R"({"type": "implicit", "resolution": 64, "field": )" + field + "}";
}

std::string csg_of(const std::string& operation, const std::string& members, const std::string& keys = "") {
    return R"({"type": "csg", "operation": ")" + operation + R"(", )" + keys + R"("shapes": [)" + members + "]}";
}

}  // namespace

TEST_CASE("implicit solids have the areas and volumes of their closed forms") {
    const std::string pair =
        R"("fields": [{"type": "sphere", "center": [-0.6, 0, 0]}, {"type": "sphere", "center": [0.6, 0, 0]}]})";
    const double ball = 4 * pi / 3, lens = 2 * pi * 0.16 * 2.6 / 3, cap = 0.8 * pi;
    check_measures(implicit_of(R"({"type": "sphere"})"), 4 * pi, ball, 0.002);
    check_measures(implicit_of(R"({"type": "torus", "tube_radius": 0.5})"), 2 * pi * pi, pi * pi / 2, 0.003);
    check_measures(implicit_of(R"({"type": "capsule", "base": [0, 0, 0], "top": [0, 2, 0]})"), 8 * pi, ball + 2 * pi,
                   0.002);
    check_measures(implicit_of(R"({"type": "cone"})"), 0, pi / 3, 0.005);
    check_measures(implicit_of(R"({"type": "intersection", )" + pair), 2 * cap, lens, 0.015);
    check_measures(implicit_of(R"({"type": "union", )" + pair), 8 * pi - 2 * cap, 2 * ball - lens, 0.005);
    check_measures(implicit_of(R"({"type": "difference", )" + pair), 0, ball - lens, 0.005);
    check_measures(implicit_of(R"({"type": "sphere", "transform": [{"scale": [1, -2, 1.5]}]})"), 0, 3 * ball, 0.004);
    // Steiner's formula for a unit cube grown by 0.5.
    check_measures(implicit_of(R"({"type": "box", "min": [0, 0, 0], "max": [2, 2, 2], "rounding": 0.5})"), 6 + 4 * pi,
                   4 + 0.75 * pi + ball / 8, 0.002);
    // A blend of a sphere with itself grows by a quarter of the width.
    check_measures(implicit_of(R"({"type": "union", "blend": 2, "fields": [{"type": "sphere"}, {"type": "sphere"}]})"),
                   9 * pi, 3.375 * ball, 0.002);
    // 2·(1 − d²/4)³ = 0.25 at d² = 2.
    check_measures(implicit_of(R"({"type": "metaballs", "balls": [{"center": [1, 0, 0], "radius": 2},
                                                                  {"center": [1, 0, 0], "radius": 2}]})"),
                   8 * pi, std::sqrt(8) * ball, 0.003);
}

TEST_CASE("patches, polygons and tubes are read as they are written") {
    // z = x·y over the unit square, whose area is ∫∫ √(1 + x² + y²).
    check_measures(R"({"type": "patch", "points": [[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [1, 1, 1]]]})", 1.280789, 0,
                   5e-4);
    // z = x² from -1 to 1, as a B-spline of two spans.
    const std::string arch = R"({"type": "patch", "basis": "bspline", "degree": [2, 1], "points": [
        [[-1, 0, 1], [-0.5, 0, 0], [0.5, 0, 0], [1, 0, 1]], [[-1, 1, 1], [-0.5, 1, 0], [0.5, 1, 0], [1, 1, 1]]]})";
    check_measures(arch, std::sqrt(5) + std::asinh(2) / 2, 0, 5e-4);
    const Mesh mesh = mesh_of_shape(arch);
    for (size_t i = 0; i < mesh.positions.size(); ++i)
        CHECK(dot(mesh.normals.values[i], Vec3(-2 * mesh.positions[i].x, 0, 1).normalized()) > 0.99999f);

    const Mesh slope =
        mesh_of_shape(R"({"type": "polygon", "contours": [[[0, 0, 0], [0, 3, 4], [2, 3, 4], [2, 0, 0]]]})");
    CHECK((area_vector(slope.corners(0)) + area_vector(slope.corners(1)) - Vec3d(0, 8, -6)).length() < 1e-5);
    check_measures(
        R"({"type": "tube", "radius": [1, 0], "sides": 200, "curve": {"type": "hermite", "points": [[0, 0], [0, 3]]}})",
        pi * (1 + std::sqrt(10)), pi, 1e-3);
}

TEST_CASE("displacement moves a surface by its map, and opens no crack at seams or creases") {
    check_measures(R"({"type": "sphere", "displacement": {"map": 1, "height": 2, "midlevel": 0.5, "resolution": 24}})",
                   16 * pi, 32 * pi / 3, 0.003);
    // The checks differ across every seam. CSG takes only meshes in which each edge has its twin.
    const std::string bumps =
        R"("displacement": {"map": {"type": "uv_checker", "scale": 2}, "height": 0.2, "resolution": 12}})";
    for (const char* shape : {R"({"type": "box", "min": [0, 0, 0], "max": [1, 2, 3], )", R"({"type": "sphere", )",
                              R"({"type": "cylinder", )", R"({"type": "torus", )"}) {
        INFO(shape);
        CHECK(load_error(scene_of_shapes(csg_of("union", shape + bumps))).empty());
        CHECK(mesh_of_shape(shape + bumps).triangles.size() > 500);
    }
}

TEST_CASE("a CSG lens focuses where the lensmaker's equation says") {
    constexpr float first = 4, second = 6, thickness = 0.4f, index = 1.6f;
    const LoadedScene loaded(scene_of_shapes(csg_of(
        "intersection",
        R"({"type": "sphere", "center": [0, 0, 3.6], "radius": 4}, {"type": "sphere", "center": [0, 0, -6], "radius": 6},
                           {"type": "cylinder", "base": [0, 0, -1], "top": [0, 0, 1]})",
        R"("material": {"type": "dielectric", "ior": 1.6}, )")));
    const float focal =
        1 / ((index - 1) * (1 / first + 1 / second - (index - 1) * thickness / (index * first * second)));
    const float behind = focal * (1 - (index - 1) * thickness / (index * first));
    for (const Vec2& offset : {Vec2(0.02f, 0), Vec2(-0.03f, 0.04f)}) {
        Path path(*loaded.job.scene, {{offset.x, offset.y, -5}, {0, 0, 1}}, {}, 587.6f, Transport::radiance);
        Sampler sampler(loaded.job.settings.sampler, Stream::pixel, 0, 0);
        Vertex vertex;
        while (path.advance(sampler, vertex)) path.scatter(vertex, vertex.bsdf.specular()[1]);
        CHECK(path.bounces == 2);
        const Vec3 crossing = path.ray.at(-path.ray.origin.x / path.ray.direction.x);
        CHECK(crossing.z == doctest::Approx(behind).epsilon(5e-4));
        CHECK(std::abs(crossing.y) < 1e-5f);
    }
}

TEST_CASE("the members of a CSG solid keep their materials, unless an instance replaces them") {
    const std::string solid =
        csg_of("difference", R"({"type": "sphere"}, {"type": "sphere", "center": [0, 0, 1], "material": "cut"})");
    const auto names = [&](const std::string& shape) {
        const LoadedScene loaded(
            scene_of_shapes(shape, R"("materials": {"cut": {"type": "mirror"}, "skin": {"type": "diffuse"}},
                                                           "objects": {"solid": )" +
                                       solid + "}, "));
        const Surfaces& surfaces = loaded.job.scene->surfaces;
        return surfaces.finish(0, 0).material->name + " " + surfaces.finish(0, 1).material->name;
    };
    CHECK(names(R"({"type": "group", "material": "skin", "shapes": [)" + solid + "]}") == "skin cut");
    CHECK(names(R"({"type": "instance", "object": "solid", "material": "skin"})") == "skin skin");
}

TEST_CASE("bad shapes are refused with their place and cause") {
    const std::string ball = R"({"type": "sphere"})", line = R"("points": [[0, 0], [1, 1], [2, 0], [3, 1], [4, 0]])";
    const std::pair<std::string, const char*> cases[]{
        {R"({"type": "disk", "inner_radius": 1})", "'inner_radius' must be less"},
        {R"({"type": "disk", "normal": [0, 0, 0]})", "normal"},
        {R"({"type": "plane", "emission": 1})", "no end"},
        {R"({"type": "plane", "watts": 1})", "no end"},
        {R"({"type": "plane", "point": [0, 1e17, 0]})", "beyond the limit"},
        {R"({"type": "cone", "top": [0, 0, 0]})", "'top' must differ"},
        {R"({"type": "torus", "tube_radius": 1})", "no hole"},
        {R"({"type": "polygon", "contours": [[[0, 0], [1, 1], [2, 2]]]})", "one line"},
        {R"({"type": "polygon", "contours": [[[0, 0], [1, 0], [1, 1], [0, 1, 1]]]})", "one plane"},
        {R"({"type": "polygon", "contours": [[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 0], [1, 1]]]})", "no area"},
        {csg_of("union", ball + R"(, {"type": "disk"})"), "'disk' is open"},
        {csg_of("union", R"({"type": "cylinder", "caps": false})"), "'cylinder' is open"},
        {csg_of("union", R"({"type": "quad", "corner": [0, 0, 0], "edge_u": [1, 0, 0], "edge_v": [0, 1, 0]})"),
         "'quad' is open"},
        {csg_of("union", ball + R"(, {"type": "plane"})"), "must have an end"},
        {csg_of("union", R"({"type": "group", "shapes": []})"), "cannot hold a 'group'"},
        {csg_of("union", R"({"type": "sphere", "flip": true})"), "not to a member"},
        {csg_of("union", R"({"type": "sphere", "material": {"type": "dielectric", "ior": 1.3}},
                            {"type": "cone", "material": {"type": "dielectric", "ior": 1.5}})"),
         "one solid"},
        {implicit_of(R"({"type": "difference", "fields": [{"type": "sphere"}, {"type": "sphere", "radius": 2}]})"),
         "nothing is inside"},
        {implicit_of(R"({"type": "metaballs", "balls": [{"center": [0, 0, 0], "weight": -1}]})"), "no extent"},
        {R"({"type": "tube", "curve": {"type": "bezier", )" + line + "}}", "take 4, 7, 10"},
        {R"({"type": "tube", "curve": {"type": "bspline", "degree": 5, )" + line + "}}", "6 or more"},
        {R"({"type": "tube", "curve": {"type": "hermite", "tangents": [[1, 0], [1, 0]], )" + line + "}}",
         "2 'tangents' for 5"},
        {R"({"type": "tube", "curve": {"type": "lagrange", "points": [[1, 1], [1, 1]]}})", "no area"},
        {R"({"type": "tube", "segments": 4096, "sides": 4096, "curve": {"type": "hermite", )" + line + "}}",
         "limit of"},
        {R"({"type": "revolution", "curve": {"type": "bezier", "points": [[1, 0], [-1, 1]]}})",
         "no radius is negative"},
        {R"({"type": "patch", "points": [[[0, 0, 0], [1, 0, 0]], [[0, 1, 0], [1, 1, 0], [2, 1, 0]]]})",
         "the first has 2"},
        {R"({"type": "box", "min": [0, 0, 0], "max": [1, 1, 1], "displacement": {"map": 1, "resolution": 4096}})",
         "limit of"}};
    for (const auto& [shape, message] : cases) {
        const std::string error = load_error(scene_of_shapes(shape));
        CAPTURE(error);
        CHECK(error.find(message) != std::string::npos);
        CHECK(error.find("scene.json:") != std::string::npos);
    }
}

}  // namespace kaustik::test
