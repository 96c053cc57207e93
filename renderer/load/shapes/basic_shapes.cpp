#include "accel/shapes/sphere.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

/// Counter-clockwise from the front, with the unit square as texture coordinates.
void add_four_sided_face(Mesh& mesh, const std::array<uint32_t, 4>& corners) {
    if (mesh.uvs.empty()) mesh.uvs.values = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    for (const uint32_t i : {1u, 2u}) {
        mesh.triangles.push_back({corners[0], corners[i], corners[i + 1]});
        mesh.uvs.indices.push_back({0, i, i + 1});
    }
}

ShapeParts make_quad(const Parameters& quad, ModelLibrary&) {
    const Vec3d corner = quad["corner"].vector(), u = quad["edge_u"].vector(), v = quad["edge_v"].vector();
    if (u.cross(v).length() == 0) quad.fail("edge_v", "'edge_u' and 'edge_v' span no area");
    auto mesh = std::make_shared<Mesh>();
    mesh->positions = {Vec3(corner), Vec3(corner + u), Vec3(corner + u + v), Vec3(corner + v)};
    add_four_sided_face(*mesh, {0, 1, 2, 3});
    return {{.mesh = mesh, .parallelogram = true}};
}

ShapeParts make_box(const Parameters& box, ModelLibrary&) {
    const Box3 bounds = read_box(box);
    const Vec3 &low = bounds.min, &high = bounds.max;
    auto mesh = std::make_shared<Mesh>();
    for (int i = 0; i < 8; ++i)
        mesh->positions.emplace_back(i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z);
    constexpr std::array<uint32_t, 4> faces[]{{4, 5, 7, 6}, {1, 0, 2, 3}, {5, 1, 3, 7},
                                              {0, 4, 6, 2}, {6, 7, 3, 2}, {0, 1, 5, 4}};
    for (const auto& face : faces) add_four_sided_face(*mesh, face);
    return {{.mesh = mesh}};
}

ShapeParts make_sphere(const Parameters& sphere, ModelLibrary&) {
    return {{.analytic = std::make_shared<Sphere>(sphere.vector("center"), sphere.number("radius"))}};
}

}  // namespace

Box3 read_box(const Parameters& box) {
    const Vec3 low = box.vector("min"), high = box.vector("max");
    if (!(low.x < high.x && low.y < high.y && low.z < high.z))
        box.fail("max", "'max' must be above 'min' on every axis; for a flat shape use a quad");
    return {low, high};
}

ShapeTable::Entry quad_shape() {
    return {{"quad",
             "A parallelogram that faces along edge_u × edge_v.",
             {required("corner", types::vector(), "Where u and v are 0."),
              required("edge_u", types::vector(), "One edge from the corner."),
              required("edge_v", types::vector(), "The other edge from the corner.")}},
            make_quad};
}

ShapeTable::Entry box_shape() {
    return {{"box",
             "A box along the axes that faces outwards.",
             {required("min", types::vector(), "The lowest corner."),
              required("max", types::vector(), "The highest corner.")}},
            make_box};
}

ShapeTable::Entry sphere_shape() {
    return {{"sphere",
             "An exact sphere that faces outwards.",
             {optional("center", types::vector(), Vec3(0), "Its centre."),
              optional("radius", types::positive(), 1, "Its radius.")}},
            make_sphere};
}

}  // namespace kaustik
