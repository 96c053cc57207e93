#include "materials/surfaces/material.h"

namespace kaustik {
namespace {

/// Tangent-space normals as glTF and OpenGL have them: red along u, green along v.
Vec3 mapped_normal(const Material& material, const TexturePoint& point, const Vec3& normal) {
    const Vec3 stored = material.normal_map.colour(point) * 2 - Rgb(1);
    const Vec3 tangent = (point.dp_du - normal * dot(normal, point.dp_du)).normalized();
    Vec3 side = cross(normal, tangent);
    if (!material.right_handed_normals && dot(side, point.dp_dv) < 0) side = -side;
    return (tangent * stored.x + side * stored.y) * material.normal_strength + normal * stored.z;
}

/// The change of height per unit of u (axis 0) or v.
float height_slope(const Texture& height, TexturePoint point, float here, int axis) {
    const Vec3& tangent = axis == 0 ? point.local_dp_du : point.local_dp_dv;
    const Grain& grain = height.grain();
    // As small as the pattern needs, but large enough to survive rounding in what the pattern reads.
    constexpr float least_share = 128 * rounding_error;
    float step = std::min({grain.uv, grain.length / tangent.length(), 0.01f});
    if (grain.uv < infinity) step = std::max(step, least_share * std::abs(point.uv[axis]));
    if (grain.length < infinity)
        step = std::max(step, least_share * max_component(abs(point.position)) / tangent.length());
    point.uv[axis] += step;
    point.position += tangent * step;
    return (height.scalar(point) - here) / step;
}

/// Tilts a normal against the surface gradient of the height (Mikkelsen 2010).
Vec3 bumped_normal(const Material& material, const TexturePoint& point, const Vec3& normal) {
    const float here = material.bump_map.scalar(point);
    const Vec3 dp_du = material.bumps_in_uv ? point.dp_du.normalized() : point.dp_du;
    const Vec3 dp_dv = material.bumps_in_uv ? point.dp_dv.normalized() : point.dp_dv;
    const Vec3 across_v = cross(dp_dv, normal), across_u = cross(normal, dp_du);
    const Vec3 gradient = across_v * height_slope(material.bump_map, point, here, 0) +
                          across_u * height_slope(material.bump_map, point, here, 1);
    return normal - gradient * (material.bump_height / dot(dp_du, across_v));
}

}  // namespace

Vec3 Material::perturbed_normal(const TexturePoint& point, const Vec3& shading_normal) const {
    // Unfiltered: paths from lights have no footprint, and must meet the same surface as paths from the camera.
    TexturePoint sharp = point;
    sharp.footprint[0] = sharp.footprint[1] = Vec3(0);
    sharp.uv_footprint[0] = sharp.uv_footprint[1] = Vec2(0);

    Vec3 normal = shading_normal;
    if (normal_map.varies()) normal = mapped_normal(*this, sharp, normal).normalized();
    if (bump_map.varies()) normal = bumped_normal(*this, sharp, normal).normalized();
    // Degenerate tangents give NaN or zero, and fail this test too.
    return dot(normal, shading_normal) > 0 ? normal : shading_normal;
}

}  // namespace kaustik
