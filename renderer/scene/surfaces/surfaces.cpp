#include "renderer/scene/surfaces/surfaces.h"

#include <bit>
#include <map>

#include "accel/math/random.h"

namespace kaustik {
namespace {

/// The step in uv that best matches a step along the surface.
Vec2 step_in_uv(const Vec3& step, const SurfaceCoordinates& at) {
    const Vec3d du(at.dp_du), dv(at.dp_dv), normal = du.cross(dv);
    const double area2 = normal.length2();
    if (!(area2 > 0)) return Vec2(0);
    return {float(Vec3d(step).cross(dv).dot(normal) / area2), float(du.cross(Vec3d(step)).dot(normal) / area2)};
}

/// Whether each edge of the faces around an interior is run along equally often in both directions. Edges are told by
/// their ends' positions, since meshes repeat vertices at seams.
bool encloses_its_interiors(const Surfaces& surfaces, uint32_t instance, const Mesh& mesh) {
    uint64_t balance = 0;
    for (uint32_t triangle = 0; triangle < mesh.triangles.size(); ++triangle) {
        const uint32_t interior = surfaces.finish(instance, triangle).interior;
        if (interior == 0) continue;
        const std::array<Vec3, 3> corners = mesh.corners(triangle);
        uint64_t ends[3]{interior, interior, interior};
        for (int i = 0; i < 3; ++i)
            for (int axis = 0; axis < 3; ++axis)  // adding 0 turns −0 into 0
                ends[i] = hash_combine(ends[i], std::bit_cast<uint32_t>(corners[i][axis] + 0.f));
        for (int i = 0; i < 3; ++i)
            balance += hash_combine(ends[i], ends[(i + 1) % 3]) - hash_combine(ends[(i + 1) % 3], ends[i]);
    }
    return balance == 0;
}

}  // namespace

void Surfaces::find_closed_shapes() {
    std::map<std::vector<uint32_t>, bool> known;  // by the interiors of a geometry's slots, and then the geometry
    for (uint32_t i = 0; i < bindings.size(); ++i) {
        std::vector<uint32_t> key;
        for (const uint32_t slot : slots_of(i)) key.push_back(finishes[slot].interior);
        if (std::all_of(key.begin(), key.end(), [](uint32_t interior) { return interior == 0; })) continue;
        const bool one_interior = std::equal(key.begin() + 1, key.end(), key.begin());
        key.push_back(world.instances[i].geometry);
        const auto [entry, fresh] = known.try_emplace(std::move(key));
        if (const Geometry& geometry = world.geometry_of(i); fresh)
            entry->second = geometry.mesh ? encloses_its_interiors(*this, i, *geometry.mesh)
                                          : one_interior && geometry.shape->is_closed();
        bindings[i].closed = entry->second;
    }
}

TexturePoint Surfaces::texture_point(const Hit& hit, const Anchor& point, const Vec3& direction, float width) const {
    const SurfaceCoordinates at = world.coordinates(hit, point);
    const Affine to_object = world.instances[hit.instance].pose_at(point.time).to_object;
    const Affine& to_shape = bindings[hit.instance].to_shape;
    const auto local = [&](const Vec3& v) { return to_shape.vector(to_object.vector(v)); };

    TexturePoint result;
    result.position = to_shape.point(to_object.point(point.position));
    result.uv = at.uv;
    result.vertex_colour = at.vertex_colour;
    result.dp_du = at.dp_du;
    result.dp_dv = at.dp_dv;
    result.local_dp_du = local(at.dp_du);
    result.local_dp_dv = local(at.dp_dv);
    if (width == 0) return result;

    // A round beam meets the surface in an ellipse that is stretched along the way it leans.
    const Vec3 sideways = cross(point.normal, direction);
    const Vec3 across = sideways.length2() > 1e-12f ? normalize(sideways) : Frame::about(point.normal).x;
    const Vec3 along = cross(across, point.normal) / std::max(std::abs(dot(point.normal, direction)), 1e-3f);
    for (const int axis : {0, 1}) {
        const Vec3 diameter = (axis == 0 ? along : across) * width;
        result.footprint[axis] = local(diameter);
        result.uv_footprint[axis] = step_in_uv(diameter, at);
    }
    return result;
}

std::vector<Box3> Surfaces::bounds_where(bool (*test)(const Finish&)) const {
    std::vector<Box3> boxes, whole(world.geometries.size());
    for (uint32_t i = 0; i < bindings.size(); ++i) {
        const std::span<const uint32_t> own = slots_of(i);
        const size_t passing =
            std::count_if(own.begin(), own.end(), [&](uint32_t slot) { return test(finishes[slot]); });
        if (passing == 0) continue;
        const Instance& instance = world.instances[i];
        const Geometry& geometry = world.geometries[instance.geometry];
        Box3 box;
        if (geometry.is_unbounded()) {  // as much of it as is near the rest
            box = geometry.shape->tessellate(1, instance.localise(world.surroundings()[1])).bounds();
        } else if (passing == own.size() || instance.transformed ||
                   geometry.shape) {  // shared by instances, so measured once
            if (whole[instance.geometry].isEmpty()) whole[instance.geometry] = geometry.bounds();
            box = whole[instance.geometry];
        } else {
            for (uint32_t triangle = 0; triangle < geometry.mesh->triangles.size(); ++triangle)
                if (test(finish(i, triangle)))
                    for (const Vec3& corner : geometry.mesh->corners(triangle)) box.extendBy(corner);
        }
        if (!box.isEmpty()) boxes.push_back(instance.place(box));
    }
    return boxes;
}

}  // namespace kaustik
