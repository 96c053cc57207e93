#include "renderer/load/shapes/mesh_settings.h"

#include <fmt/format.h>

#include "materials/base/files/module.h"
#include "renderer/load/models/normals.h"
#include "renderer/load/models/weld.h"
#include "renderer/load/shapes/loop_subdivision.h"
#include "renderer/load/shapes/shape_types.h"

namespace kaustik {
namespace {

template <class T>
const Triangle& corners_in(const CornerValues<T>& attribute, const Mesh& mesh, size_t triangle) {
    return (attribute.indices.empty() ? mesh.triangles : attribute.indices)[triangle];
}

/// Zero for a flat triangle.
Vec3 summed_normals(const Mesh& mesh, size_t triangle) {
    Vec3 sum(0);
    if (mesh.normals.empty()) return sum;
    for (const uint32_t corner : corners_in(mesh.normals, mesh, triangle)) sum += mesh.normals.values[corner];
    return sum;
}

bool winds_against_normals(const Mesh& mesh, uint32_t triangle) {
    const auto p = mesh.corners(triangle);
    return Vec3d(p[1] - p[0]).cross(Vec3d(p[2] - p[0])).dot(Vec3d(summed_normals(mesh, triangle))) < 0;
}

/// Joined at equal positions, so that seams of the uvs do not tear, and without triangles that then collapse.
Mesh control_mesh(const Mesh& mesh) {
    Mesh coarse;
    coarse.uvs.values = mesh.uvs.values;
    coarse.colours.values = mesh.colours.values;
    constexpr uint32_t unused = ~0u;
    std::vector<uint32_t> kept(mesh.positions.size(), unused);
    const std::vector<Triangle> welded = welded_triangles(mesh);
    for (size_t i = 0; i < welded.size(); ++i) {
        Triangle triangle = welded[i];
        if (triangle[0] == triangle[1] || triangle[1] == triangle[2] || triangle[2] == triangle[0]) continue;
        for (uint32_t& vertex : triangle) {
            if (kept[vertex] == unused) {
                kept[vertex] = uint32_t(coarse.positions.size());
                coarse.positions.push_back(mesh.positions[vertex]);
            }
            vertex = kept[vertex];
        }
        coarse.triangles.push_back(triangle);
        if (!mesh.uvs.empty()) coarse.uvs.indices.push_back(corners_in(mesh.uvs, mesh, i));
        if (!mesh.colours.empty()) coarse.colours.indices.push_back(corners_in(mesh.colours, mesh, i));
        if (!mesh.material_slots.empty()) coarse.material_slots.push_back(mesh.material_slots[i]);
    }
    return coarse;
}

Mesh subdivided(const Mesh& mesh, const Parameters& shape) {
    const auto levels = int(shape.integer("subdivision"));
    require_triangle_room(std::ldexp(double(mesh.triangles.size()), 2 * levels), shape, "subdivision");
    static const auto* const subdivider =
        static_cast<const Subdivider*>(load_module("subdivision", "subdivision surfaces"));
    const Mesh coarse = control_mesh(mesh);
    Mesh fine;
    if (!coarse.triangles.empty() && !subdivider->loop(coarse, levels, fine))
        shape.fail("subdivision", "this mesh cannot have a 'subdivision': too many triangles meet at one vertex");
    return fine;
}

}  // namespace

std::vector<Parameter> with_mesh_settings(std::vector<Parameter> others) {
    others.insert(
        others.end(),
        {optional("normals", types::one_of({"file", "flat", "angle", "area", "smooth"}), "file",
                  "Those that are given; none; new ones weighted by each face's angle or area; or those that are "
                  "given, and smooth ones where there are none."),
         optional("crease_angle", types::number(0, 180), 60,
                  "New normals leave edges sharp that bend by more, in degrees."),
         optional("front", types::one_of({"winding", "normals"}), "winding",
                  "The front is where the corners run counter-clockwise, or where the given normals point."),
         optional("flip_v", types::boolean(), false, "Replaces v by 1 − v, for a file whose v runs down an image."),
         optional("subdivision", types::integer(0, 12), 0,
                  "Levels of Loop subdivision. Each makes four triangles of one.")});
    return others;
}

std::string mesh_recipe(const Parameters& shape) {
    return fmt::format("{} {} {} {} {}", shape.text("normals"), shape.number("crease_angle"), shape.text("front"),
                       shape.flag("flip_v"), shape.integer("subdivision"));
}

std::shared_ptr<Mesh> apply_mesh_settings(const std::shared_ptr<Mesh>& mesh, const Parameters& shape) {
    const std::string& normals = shape.text("normals");
    const bool renews_normals = normals == "angle" || normals == "area";
    if (shape.sets("crease_angle") && !renews_normals)
        shape.fail("crease_angle", "'crease_angle' needs 'normals' to be \"angle\" or \"area\"");

    std::shared_ptr<Mesh> result = mesh;
    const auto own = [&]() -> Mesh& { return *(result == mesh ? result = std::make_shared<Mesh>(*mesh) : result); };
    const uint32_t given_triangles =
        shape.text("front") == "normals" && !mesh->normals.empty() ? mesh->triangles.size() : 0;
    for (uint32_t i = 0; i < given_triangles; ++i)
        if (winds_against_normals(*mesh, i)) reverse_winding(own(), i);
    if (shape.integer("subdivision") > 0) result = std::make_shared<Mesh>(subdivided(*result, shape));

    if (shape.flag("flip_v") && !result->uvs.empty())
        for (Vec2& uv : own().uvs.values) uv.y = 1 - uv.y;
    if (normals == "flat" && !result->normals.empty()) own().normals = {};
    if (renews_normals)
        compute_normals(own(), normals == "area" ? NormalWeight::area : NormalWeight::angle,
                        shape.number("crease_angle"));
    if (normals == "smooth") {
        std::vector<uint32_t> lacks_normals(result->triangles.size());
        for (size_t i = 0; i < lacks_normals.size(); ++i) lacks_normals[i] = summed_normals(*result, i) == Vec3(0);
        if (std::find(lacks_normals.begin(), lacks_normals.end(), 1) != lacks_normals.end())
            smooth_by_groups(own(), lacks_normals);
    }
    return result;
}

}  // namespace kaustik
