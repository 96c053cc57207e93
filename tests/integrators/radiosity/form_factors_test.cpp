#include <set>

#include "integrators/radiosity/patches.h"
#include "tests/integrators/radiosity/fixtures.h"

namespace kaustik::test {
namespace {

using namespace radiosity;

/// Between aligned a × b rectangles at a distance c (Howell's catalogue, C-11).
double parallel_rectangles(double a, double b, double c) {
    const double x = a / c, y = b / c, rx = std::hypot(1, x), ry = std::hypot(1, y);
    return 2 / (pi * x * y) *
           (std::log(rx * ry / std::sqrt(1 + x * x + y * y)) + x * ry * std::atan(x / ry) + y * rx * std::atan(y / rx) -
            x * std::atan(x) - y * std::atan(y));
}

/// From a rectangle of width w to one of height h, at right angles on a shared edge of length 1 (C-14).
double perpendicular_rectangles(double w, double h) {
    const double w2 = w * w, h2 = h * h, both = w2 + h2, r = std::sqrt(both);
    const double logarithm = std::log((1 + w2) * (1 + h2) / (1 + both)) +
                             w2 * std::log(w2 * (1 + both) / ((1 + w2) * both)) +
                             h2 * std::log(h2 * (1 + both) / ((1 + h2) * both));
    return (w * std::atan(1 / w) + h * std::atan(1 / h) - r * std::atan(1 / r) + logarithm / 4) / (pi * w);
}

/// From the front of the first shape to the others, which have the albedo 0.5, summed over the patches.
double traced_form_factor(const std::string& shapes) {
    Solved scene(radiosity_scene(shapes), {"integrator.resolution=8"});
    ElementMesh& mesh = scene.solution.mesh;
    const Patches patches(mesh, NodeGraph(mesh));
    double sum = 0, area = 0;
    for (uint32_t patch = 0; patch < patches.size(); ++patch) {
        const Patches::Piece& piece = patches.pieces[patch][0];
        if (piece.side != 0 || mesh.point({piece.element, Vec3(1.f / 3)}).hit.instance != 0) continue;
        area += patches.areas[patch];
        for (const Link& link : trace_links(mesh, patches, patch, 4096, 1))
            sum += patches.areas[patch] * link.share.x / 0.5;
    }
    return sum / area;
}

std::string floor_quad(double width) {
    return fmt::format(R"({{"type": "quad", "corner": [0, 0, 0], "edge_u": [0, 0, 1], "edge_v": [{}, 0, 0]}},)", width);
}

TEST_CASE("radiosity: form factors of parallel rectangles, however close") {
    for (const double gap : {2.0, 0.5, 0.05, 0.001}) {
        CAPTURE(gap);
        const std::string above =
            fmt::format(R"({{"type": "quad", "corner": [0, {}, 0], "edge_u": [0, 0, 1], "edge_v": [2, 0, 0]}})", gap);
        CHECK(std::abs(traced_form_factor(floor_quad(2) + above) / parallel_rectangles(2, 1, gap) - 1) < 0.02);
    }
}

TEST_CASE("radiosity: form factors of perpendicular rectangles that touch") {
    for (const Vec2& size : {Vec2(1, 1), Vec2(0.05f, 1), Vec2(2, 0.5f)}) {
        CAPTURE(size.x);
        const std::string wall = fmt::format(
            R"({{"type": "quad", "corner": [0, 0, 0], "edge_u": [0, 0, 1], "edge_v": [0, {}, 0]}})", size.y);
        CHECK(std::abs(traced_form_factor(floor_quad(size.x) + wall) / perpendicular_rectangles(size.x, size.y) - 1) <
              0.02);
    }
}

const std::string closed_room = R"({"type": "box", "min": [-1, 0, -1], "max": [1, 2, 1], "material": "paint"},
    {"type": "sphere", "center": [0.3, 0.4, 0], "radius": 0.35, "material": "paint"})";
const std::string high_bulb = R"({"type": "point", "position": [-0.2, 1.3, 0.1], "intensity": 1})";
const std::string paint = R"(materials={"paint": {"type": "diffuse", "albedo": [0.2, 0.5, 0.8]}})";

TEST_CASE("radiosity: a closed room absorbs all that is emitted" * doctest::test_suite("slow")) {
    const std::string mirror = R"(, {"type": "quad", "corner": [-0.9, 0.2, -0.8], "edge_u": [0, 1.5, 0],
        "edge_v": [0.2, 0, 1.5], "material": {"type": "mirror", "reflectance": 1}})";
    for (const std::string& shapes : {closed_room, closed_room + mirror}) {
        const Solved room(radiosity_scene(shapes, high_bulb), {paint});
        CHECK(relative_error(room.received() * Rgb(0.8f, 0.5f, 0.2f), Rgb(4 * pi)) < 0.02f);
        CHECK(room.solver.residual() <= 0.001f);
    }
}

TEST_CASE("radiosity: each bounce adds the albedo's share of the one before" * doctest::test_suite("slow")) {
    Rgb expected(0), bounce(4 * pi);
    for (int bounces = 0; bounces <= 3; ++bounces) {
        const Solved room(radiosity_scene(closed_room, high_bulb),
                          {paint, fmt::format("integrator.max_bounces={}", bounces)});
        CHECK(relative_error(room.received(), expected) < 0.02f);
        expected += bounce;
        bounce *= Rgb(0.2f, 0.5f, 0.8f);
    }
}

TEST_CASE("radiosity: Gauss-Seidel and progressive refinement solve the same system") {
    const std::string json = radiosity_scene(lit_room);
    const Solved shot(json, {"integrator.residual=1e-5", "integrator.subdivisions=0"});
    const Solved swept(json,
                       {"integrator.residual=1e-5", "integrator.subdivisions=0", "integrator.solver=gauss_seidel"});
    REQUIRE(shot.solution.irradiance.size() == swept.solution.irradiance.size());
    float worst = 0;
    for (size_t i = 0; i < shot.solution.irradiance.size(); ++i)
        worst = std::max(worst, relative_error(shot.solution.irradiance[i], swept.solution.irradiance[i]));
    CHECK(worst < 1e-3f);

    const Solved early(json, {"integrator.residual=0.5", "integrator.subdivisions=0"});
    CHECK(early.solver.residual() > 1e-3f);
    CHECK(early.solver.residual() <= 0.5f);
    CHECK(early.received().x < shot.received().x);
}

TEST_CASE("radiosity: subdivision follows a shadow's edge and leaves no T-junctions") {
    const std::string shapes = floor_quad(1) + R"({"type": "quad", "corner": [-1, 0.3, -1], "edge_u": [0, 0, 3],
        "edge_v": [1.43, 0, 0], "material": {"type": "mirror", "reflectance": 0}})";
    const Solved scene(radiosity_scene(shapes, R"({"type": "directional", "direction": [0, -1, 0]})"),
                       {"integrator.subdivisions=4"});
    const ElementMesh& mesh = scene.solution.mesh;
    const auto size_at = [&](float x) {
        for (const uint32_t leaf : mesh.leaves()) {
            Box3 box;
            for (const Vec3& corner : mesh.positions(mesh.elements[leaf])) box.extendBy(corner);
            if (box.intersects(Vec3(x, 0, 0.51f))) return box.size().length();
        }
        return infinity;
    };
    CHECK(size_at(0.43f) < size_at(0.95f) / 6);

    std::set<std::pair<uint32_t, uint32_t>> unpaired;
    for (const uint32_t leaf : mesh.leaves())
        for (int i = 0; i < 3; ++i) {
            const Triangle& c = mesh.elements[leaf].corners;
            if (!unpaired.erase({c[(i + 1) % 3], c[i]})) unpaired.insert({c[i], c[(i + 1) % 3]});
        }
    float rim = 0;
    for (const auto& edge : unpaired)
        rim += (mesh.vertices[edge.first].position - mesh.vertices[edge.second].position).length();
    CHECK(rim == doctest::Approx(4));
}

}  // namespace
}  // namespace kaustik::test
