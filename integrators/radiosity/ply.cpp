#include <fmt/format.h>

#include "integrators/radiosity/probe.h"
#include "integrators/radiosity/solution.h"
#include "integrators/shared/bytes.h"

namespace kaustik::radiosity {
namespace {

constexpr std::string_view ply_header = R"(ply
format binary_little_endian 1.0
comment Kaustik radiosity mesh, version 1
element vertex {}
property float x
property float y
property float z
property uchar red
property uchar green
property uchar blue
property float radiance_r
property float radiance_g
property float radiance_b
element face {}
property list uchar uint vertex_indices
end_header
)";

Rgb emission_at(const Scene& scene, const ElementMesh::Point& point) {
    const Finish& finish = scene.surfaces.finish(point.hit.instance, point.hit.primitive);
    return finish.emits ? finish.emission.colour(scene.surfaces.texture_point(point.hit, point.surface)) : Rgb(0);
}

void append_vertex(std::string& bytes, const Solution& solution, uint32_t node, const Spot& inside) {
    const ElementMesh& mesh = solution.mesh;
    const MeshVertex& vertex = mesh.vertices[node / 2];
    const int side = int(node % 2);
    Rgb radiance = Probe(mesh, inside, side).albedo() * solution.irradiance[node] * inv_pi;
    if (side == 0) radiance += emission_at(mesh.scene(), mesh.point(inside));
    // Backs are set off a little, so that a viewer does not mix them with the fronts.
    append(bytes, vertex.position - vertex.anchor.normal * (float(side) * vertex.size / 256));
    for (int i = 0; i < 3; ++i) append(bytes, uint8_t(std::lround(255 * linear_to_srgb(std::min(radiance[i], 1.f)))));
    append(bytes, radiance);
}

}  // namespace

std::string encode_ply(const Solution& solution) {
    const ElementMesh& mesh = solution.mesh;
    // A vertex between two materials is written once for each.
    std::vector<std::pair<const Finish*, uint32_t>> written(mesh.node_count());
    std::string vertices, faces;
    uint32_t vertex_count = 0, face_count = 0;
    for (const uint32_t leaf : mesh.leaves()) {
        const Element& element = mesh.elements[leaf];
        const ElementMesh::Point middle = mesh.point({leaf, Vec3(1.f / 3)});
        const Finish& finish = mesh.scene().surfaces.finish(middle.hit.instance, middle.hit.primitive);
        const std::array<Vec3, 3> p = mesh.positions(element);
        const bool clockwise = Vec3d(p[1] - p[0]).cross(Vec3d(p[2] - p[0])).dot(Vec3d(middle.surface.normal)) < 0;
        const auto is_lit = [&](int side) {
            return std::any_of(element.corners.begin(), element.corners.end(),
                               [&](uint32_t corner) { return !is_black(solution.irradiance[node_of(corner, side)]); });
        };
        for (int side = 0; side < 2; ++side) {
            if (!is_lit(side) && !(side == 0 && (finish.emits || !is_lit(1)))) continue;
            append(faces, uint8_t(3));
            ++face_count;
            for (int i = 0; i < 3; ++i) {
                const int corner = clockwise == (side == 1) ? i : 2 - i;
                const uint32_t node = node_of(element.corners[corner], side);
                if (written[node].first != &finish) {
                    written[node] = {&finish, vertex_count++};
                    Spot inside{leaf, Vec3(0.01f)};
                    inside.weights[corner] = 0.98f;
                    append_vertex(vertices, solution, node, inside);
                }
                append(faces, written[node].second);
            }
        }
    }
    return fmt::format(ply_header, vertex_count, face_count) + vertices + faces;
}

}  // namespace kaustik::radiosity
