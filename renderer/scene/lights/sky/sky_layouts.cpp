#include "renderer/scene/lights/sky/sky_layouts.h"

#include <fmt/format.h>

#include "accel/machine/parallel.h"
#include "renderer/sampling/lat_long.h"

namespace kaustik {
namespace {

enum class SkyLayout { lat_long, cube, mirror_ball, equal_area };

/// Where the faces right (+x), left, up, down, front (−z) and back lie in an image.
struct CubeArrangement {
    int columns, rows;
    int cells[6];
    bool back_upside_down = false;
};

constexpr CubeArrangement cube_arrangements[]{{4, 3, {6, 4, 1, 9, 5, 7}},
                                              {3, 4, {5, 3, 1, 7, 4, 10}, true},
                                              {6, 1, {0, 1, 2, 3, 4, 5}},
                                              {1, 6, {0, 1, 2, 3, 4, 5}}};

/// Each face is seen from inside, and joins the front face as it would in a cross.
Vec2 cube_position(const CubeArrangement& cube, int side, const Vec3& d) {
    const Vec3 size = abs(d);
    const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    const int face = 2 * axis + (axis == 2 ? d.z > 0 : d[axis] < 0);
    const Vec2 right_and_down[]{{d.z, -d.y}, {-d.z, -d.y}, {d.x, -d.z}, {d.x, d.z}, {d.x, -d.y}, {-d.x, -d.y}};
    const Vec2 on_face = right_and_down[face] / (face == 5 && cube.back_upside_down ? -size[axis] : size[axis]);
    // The texels beyond a face's edge may belong to any other.
    const float limit = 1 - 1 / float(side);
    const auto within = [&](int cell, float x) { return float(cell) + (std::clamp(x, -limit, limit) + 1) / 2; };
    return {within(cube.cells[face] % cube.columns, on_face.x) / float(cube.columns),
            within(cube.cells[face] / cube.columns, on_face.y) / float(cube.rows)};
}

/// A ball that fills the image, photographed from far along +z.
Vec2 mirror_ball_position(int diameter, const Vec3& direction) {
    const Vec3 normal = (direction + Vec3(0, 0, 1)).normalized();
    // Kept over √2 texels from the rim, or interpolation would blend in the backdrop.
    const float limit = std::max(1 - 3 / float(diameter), 0.5f), radius = std::hypot(normal.x, normal.y);
    return Vec2(0.5f) + Vec2(normal.x, -normal.y) * (0.5f * limit / std::max(radius, limit));
}

/// Clarberg's (2008) octahedral map: +z is the centre, −z the corners, x runs right and y down.
Vec2 equal_area_position(const Vec3& direction) {
    const Vec3 size = abs(direction);
    const float radius = std::sqrt((square(size.x) + square(size.y)) / (1 + size.z));
    const float v = radius * std::atan2(size.y, size.x) * (2 * inv_pi), u = radius - v;
    const Vec2 folded = direction.z < 0 ? Vec2(1 - v, 1 - u) : Vec2(u, v);
    return Vec2(0.5f) + Vec2(std::copysign(folded.x, direction.x), std::copysign(folded.y, direction.y)) / 2;
}

/// The mean over one texel of a lat-long map, from `side` × `side` directions. `contrast` is their largest over that.
template <class Lookup>
Rgb texel_mean(const Image& map, int x, int y, int side, const Lookup& lookup, float& contrast) {
    Rgb sum(0);
    float weights = 0, largest = 0;
    for (int down = 0; down < side; ++down)
        for (int across = 0; across < side; ++across) {
            const Vec2 within = (Vec2(float(across), float(down)) + Vec2(0.5f)) / float(side);
            const Vec3 direction = lat_long_direction(
                {(float(x) + within.x) / float(map.width), (float(y) + within.y) / float(map.height)});
            const Rgb radiance = lookup(direction);
            sum += radiance * lat_long_ring(direction);
            weights += lat_long_ring(direction);
            largest = std::max(largest, mean(radiance));
        }
    contrast = largest * weights / mean(sum);
    return sum / weights;
}

/// Interpolation spreads a pole's row over 13/12 of its own solid angle, so a sun there would gain light. What stands
/// out above the sky around it is dimmed to match. `inward` is 1 from the top and −1 from the bottom.
void keep_power_at_pole(Image& map, int pole, int inward) {
    constexpr int rows_around = 8;
    for (int x = 0; x < map.width; ++x) {
        const size_t texel = size_t(pole) * map.width + x;
        Rgb sky = map.rgb(texel);
        for (int step = 1; step <= rows_around; ++step) {
            const Rgb other = map.rgb(size_t(pole + step * inward) * map.width + x);
            sky = {std::min(sky.x, other.x), std::min(sky.y, other.y), std::min(sky.z, other.z)};
        }
        map.set_rgb(texel, sky + (map.rgb(texel) - sky) * (12.f / 13));
    }
}

/// `rows` is the least that keeps the source's detail.
template <class Position>
LightImage resampled(Image image, int rows, const Position& position_of) {
    const LightImage source(std::move(image), false);
    const auto lookup = [&](const Vec3& direction) { return source.at(position_of(direction)); };
    rows = std::max(rows, 128);
    Image map(2 * rows, rows);
    parallel_for(rows, [&](size_t y) {
        for (int x = 0; x < map.width; ++x) {
            float contrast = 0;
            Rgb radiance = texel_mean(map, x, int(y), 2, lookup, contrast);
            // A sun may be a single texel of the source, whose power four directions would not measure.
            if (contrast > 1.2f) radiance = texel_mean(map, x, int(y), 8, lookup, contrast);
            map.set_rgb(y * map.width + x, radiance);
        }
    });
    keep_power_at_pole(map, 0, 1);
    keep_power_at_pole(map, rows - 1, -1);
    return {std::move(map), true};
}

}  // namespace

Parameter sky_layout_parameter() {
    return optional("layout", types::one_of({"lat_long", "cube", "mirror_ball", "equal_area"}), "lat_long",
                    "Of the file. A cube's six faces lie in a cross, a row or a column.");
}

LightImage as_lat_long(Image image, const Parameters& light) {
    const auto layout = light.choice<SkyLayout>("layout");
    const int width = image.width, height = image.height;
    if (layout == SkyLayout::lat_long) return {std::move(image), true};
    if (layout == SkyLayout::equal_area) {
        if (width != height)
            light.fail("file", fmt::format("an 'equal_area' map is square, but this is {}x{}", width, height));
        return resampled(std::move(image), height, equal_area_position);
    }
    if (layout == SkyLayout::mirror_ball) {
        const int diameter = std::min(width, height);
        if (std::abs(width - height) > diameter / 10)
            light.fail("file",
                       fmt::format("a 'mirror_ball' must fill a square image, but this is {}x{}", width, height));
        return resampled(std::move(image), diameter, [&](const Vec3& d) { return mirror_ball_position(diameter, d); });
    }
    for (const CubeArrangement& cube : cube_arrangements)
        if (const int side = width / cube.columns; width == side * cube.columns && height == side * cube.rows)
            return resampled(std::move(image), 2 * side, [&](const Vec3& d) { return cube_position(cube, side, d); });
    light.fail("file", fmt::format("a 'cube' is 4x3, 3x4, 6x1 or 1x6 square faces, but this is {}x{}", width, height));
}

}  // namespace kaustik
