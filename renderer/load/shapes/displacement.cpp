#include "renderer/load/shapes/displacement.h"

#include "accel/geometry/motion.h"
#include "accel/geometry/transform.h"
#include "accel/machine/parallel.h"
#include "accel/shapes/meshing/refine.h"
#include "materials/base/errors/limits.h"
#include "renderer/load/models/weld.h"

namespace kaustik {
namespace {

const Declaration& displacement_declaration() {
    static const Declaration declaration{
        "displacement",
        "Moves a surface along its normals by height·(map − midlevel), before the shape's transform.",
        {required("map", types::scalar_texture(-types::largest, types::largest), "A texture, or a number."),
         optional("height", types::number(), 0.1, "How far a value of 1 lies above one of 0."),
         optional("midlevel", types::number(), 0, "The value that stays in place."),
         optional("resolution", types::integer(1, 4096), 192,
                  "No edge is longer than the longest side of the shape's bounds divided by this."),
         optional("crease_angle", types::number(0, 180), 60,
                  "Edges that end up bent by more stay sharp, in degrees.")}};
    return declaration;
}

Mesh undisplaced(const ShapePart& part, int resolution) {
    if (part.mesh) {
        Mesh mesh = separate_triangles(*part.mesh);
        if (part.to_shape != Matrix()) apply_transform(mesh, part.to_shape);
        return mesh;
    }
    // Fine enough to need no subdividing, which would leave it faceted.
    Mesh mesh = part.analytic->tessellate(std::clamp(5 * resolution, 16, 2048), {});
    std::fill(mesh.material_slots.begin(), mesh.material_slots.end(), 0);
    return mesh;
}

std::vector<float> map_at_vertices(const Mesh& mesh, const Texture& map) {
    std::vector<float> values(mesh.positions.size());
    parallel_chunks(values.size(), 4096, [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end; ++i)
            values[i] = map.scalar(
                {mesh.positions[i], mesh.uvs.values[i], mesh.colours.empty() ? Rgb(1) : Rgb(mesh.colours.values[i])});
    });
    return values;
}

/// All vertices at one position become one, which moves by the mean of their normals and heights. So neither a seam of
/// the texture nor a crease can open.
void move_vertices(Mesh& mesh, const Texture& map, const Parameters& settings) {
    struct Sums {
        Vec3 normal{0};
        float value = 0, angle = 0;
    };
    const std::vector<float> values = map_at_vertices(mesh, map);
    std::vector<Triangle> welded = welded_triangles(mesh);
    std::vector<Sums> sums(mesh.positions.size());
    for (uint32_t i = 0; i < welded.size(); ++i) {
        const std::array<Vec3, 3> p = mesh.corners(i);
        const double twice_area = 2 * area_vector(p).length();
        for (int corner = 0; corner < 3; ++corner) {
            const Vec3d a(p[(corner + 1) % 3] - p[corner]), b(p[(corner + 2) % 3] - p[corner]);
            const float angle = float(std::atan2(twice_area, a.dot(b))) + 1e-6f;
            Sums& sum = sums[welded[i][corner]];
            sum.normal += mesh.normals.values[mesh.triangles[i][corner]] * angle;
            sum.value += values[mesh.triangles[i][corner]] * angle;
            sum.angle += angle;
        }
    }
    const float height = settings.number("height"), midlevel = settings.number("midlevel");
    for (size_t i = 0; i < sums.size(); ++i) {
        if (sums[i].angle == 0) continue;
        mesh.positions[i] += sums[i].normal.normalized() * (height * (sums[i].value / sums[i].angle - midlevel));
        if (!is_finite(mesh.positions[i]))
            settings.fail("height", "this 'height' and 'map' move the surface out of range");
    }
    mesh.uvs.indices = mesh.triangles;
    if (!mesh.colours.empty()) mesh.colours.indices = mesh.triangles;
    mesh.triangles = std::move(welded);
}

}  // namespace

Parameter displacement_parameter() {
    return optional("displacement", types::record(displacement_declaration), {}, "Moves its surface by a texture.");
}

void displace(ShapeParts& parts, const Parameters& shape, ModelLibrary& models) {
    const Parameters settings = shape.record("displacement");
    const Texture map = models.textures().make(settings["map"], TextureUse::data);
    const auto resolution = int(settings.integer("resolution"));
    Box3 bounds;
    for (const ShapePart& part : parts)
        if (const Box3 box = part.mesh ? part.mesh->bounds() : part.analytic->bounds(); !box.isEmpty())
            bounds.extendBy(Pose::of(part.to_shape).place(box));
    const float longest2 = square(max_component(bounds.size()) / float(resolution));

    size_t room = limits::generated_triangles;
    for (ShapePart& part : parts) {
        auto mesh = std::make_shared<Mesh>(undisplaced(part, resolution));
        double area = 0;
        for (uint32_t i = 0; i < mesh->triangles.size(); ++i) area += area_vector(mesh->corners(i)).length();
        // Halving leaves a triangle an eighth to a quarter of the square of the longest edge.
        if (4 * area > double(room) * longest2 ||
            !refine(
                *mesh, [&](const Vec3& a, const Vec3& b, uint32_t) { return (b - a).length2() > longest2; }, room))
            refuse_triangle_count(settings, "resolution");
        room -= mesh->triangles.size();
        move_vertices(*mesh, map, settings);
        compute_normals(*mesh, NormalWeight::angle, settings.number("crease_angle"));
        part = {.mesh = std::move(mesh), .materials = std::move(part.materials)};
    }
}

}  // namespace kaustik
