#include "integrators/raster/cube_map.h"

#include "accel/machine/parallel.h"
#include "accel/math/frame.h"
#include "materials/base/colour/colour_math.h"
#include "materials/optics/warp.h"

namespace kaustik::raster {

CubeMap::CubeMap(int samples_a_side, const std::function<Rgb(const Vec3&)>& radiance) : CubeMap(samples_a_side) {
    parallel_for(6, [&](size_t face) {
        const View view = View::cube_face(Vec3(0), int(face), side, 0);
        for (int y = 0; y < side; ++y)
            for (int x = 0; x < side; ++x) texel(int(face), x, y) = radiance(normalize(Vec3(view.direction_at(x, y))));
    });
}

Rgb CubeMap::at(const CubePlace& place) const {
    const Vec2 p = place.position * float(side - 1);
    if (!(p.x >= 0 && p.y >= 0)) return Rgb(0);
    const int x = std::min(int(p.x), side - 2), y = std::min(int(p.y), side - 2);
    const Rgb* const top = &texels_[(size_t(place.face) * side + y) * side + x];
    const auto row = [&](const Rgb* pair) { return blend(pair[0], pair[1], p.x - float(x)); };
    return blend(row(top), row(top + side), p.y - float(y));
}

BlurredCubeMap::BlurredCubeMap(CubeMap sharpest) {
    levels_.push_back(std::move(sharpest));
    while (levels_.back().side > 3) {
        const CubeMap& finer = levels_.back();
        const float spread = 2.f / float(finer.side - 1);
        CubeMap coarser(finer.side / 2 + 1, [&](const Vec3& direction) {
            const Frame frame = Frame::about(direction);
            constexpr int taps = 6;
            Rgb sum = finer.at(CubePlace(direction)) * 2;
            for (int i = 0; i < taps; ++i) {
                const Vec2 offset = unit_circle(float(i) / taps) * spread;
                sum += finer.at(CubePlace(frame.to_world({offset.x, offset.y, 1})));
            }
            return Rgb(sum / (taps + 2));
        });
        levels_.push_back(std::move(coarser));
    }
}

Rgb BlurredCubeMap::at(const Vec3& direction, float solid_angle) const {
    // A level spreads a direction over about the square of twice its step.
    const float finest = square(4.f / float(levels_[0].side - 1));
    const float level =
        std::min(std::log2(std::max(1.f, solid_angle / finest)) / 2, float(levels_.size() - 1) * below_one);
    const CubePlace place(direction);
    const auto lower = size_t(level);
    return blend(levels_[lower].at(place), levels_[lower + 1].at(place), level - float(lower));
}

}  // namespace kaustik::raster
