#include "integrators/raster/parallax.h"

namespace kaustik::raster {

TexturePoint parallax_shifted(const TexturePoint& at, const Material& material, const Vec3& normal, const Vec3& wo) {
    // Along the surface, for a rise from the map's 0 to its 1. The limit keeps grazing views from smearing.
    const float cosine = dot(wo, normal);
    const Vec3 run =
        (wo - normal * cosine) * (material.bump_height / std::copysign(std::max(std::abs(cosine), 0.1f), cosine));
    const Vec2 uv_run = Vec2(dot(cross(run, at.dp_dv), normal), dot(cross(at.dp_du, run), normal)) /
                        dot(cross(at.dp_du, at.dp_dv), normal);
    if (!std::isfinite(uv_run.x + uv_run.y)) return at;
    const auto at_level = [&](float level) {
        TexturePoint moved = at;
        moved.uv += uv_run * level;
        moved.position += (at.local_dp_du * uv_run.x + at.local_dp_dv * uv_run.y) * level;
        return moved;
    };

    constexpr int steps = 16;
    const bool from_above = cosine * material.bump_height > 0;
    const float step = (from_above ? -1.f : 1.f) / steps;
    float level = from_above ? 1 : 0, gap_before = 0;
    for (int i = 0; i <= steps; ++i, level += step) {
        const float gap = (material.bump_map.scalar(at_level(level)) - level) * step;
        if (gap <= 0) return at_level(i == 0 ? level : level - step * gap / (gap - gap_before));
        gap_before = gap;
    }
    return at_level(level - step);
}

}  // namespace kaustik::raster
