#include "integrators/raster/shadow_map.h"

namespace kaustik::raster {

void ShadowMap::add_face(const Stage& stage, const View& view, const FrameSettings& settings) {
    const Window whole{0, 0, view.width, view.height};
    const TriangleFrame frame(stage, view, whole, settings);
    std::vector<float> nearness(whole.pixel_count());
    frame.for_each_tile([&](const Window& tile, Fragments& fragments) {
        for (const Fragments::Layer& layer : fragments.layers)
            if (layer.nearness > fragments.nearness[layer.pixel] && is_solid_at(stage, frame, layer, tile))
                fragments.nearness[layer.pixel] = layer.nearness;
        for (int y = tile.top; y < tile.top + tile.height; ++y)
            std::copy_n(&fragments.nearness[tile.index(tile.left, y)], tile.width,
                        &nearness[whole.index(tile.left, y)]);
    });
    faces_.push_back({view, std::move(nearness)});
}

ShadowMap ShadowMap::around(const Stage& stage, const Vec3& position, int side, float time,
                            std::optional<uint32_t> emitter) {
    const auto is_lamp = [&](uint32_t instance, const Finish& finish) { return instance == emitter && finish.emits; };
    // A lamp may lie in a wall, which should not then shade all that is before it.
    const double nearest = 1e-5 * (stage.scene.survey.focus.radius + max_component(abs(position)) / 8);
    ShadowMap map;
    map.centre_ = position;
    for (int face = 0; face < 6; ++face)
        map.add_face(stage, View::cube_face(position, face, side / 2, nearest), {time, false, false, is_lamp});
    return map;
}

ShadowMap ShadowMap::along(const Stage& stage, const Vec3& travel, int side, float time) {
    const Ball &all = stage.scene.bounds, &focus = stage.scene.survey.focus;
    const auto view_of = [&](const Ball& ball) {
        const float back = dot(ball.centre - all.centre, travel) + 2 * all.radius;
        return View::along(travel, ball.centre - travel * back, 2 * ball.radius, side);
    };
    ShadowMap map;
    FrameSettings settings{time, false, false};
    if (focus.radius < 0.7f * all.radius) {
        const View inner = view_of(focus);
        map.add_face(stage, inner, settings);
        // What lies well within the first face shades nothing beyond it.
        settings.leaves_out = [&stage, inner, side, time](uint32_t instance, const Finish&) {
            const Box3 box = stage.world.instances[instance].pose_at(time).place(stage.bounds_of(instance));
            const ClipPoint centre = inner.project(box.center());
            const double reach = box.size().length() / 2 / inner.pixel_size_at(0) + 4;
            return std::min(centre.x, centre.y) > reach && std::max(centre.x, centre.y) < side - reach;
        };
    }
    map.add_face(stage, view_of(all), settings);
    return map;
}

float ShadowMap::Face::visibility(const Vec3& point) const {
    const ClipPoint clip = view.project(point);
    const Vec3 at(Vec3d(clip.x, clip.y, clip.z) * (1 / clip.w));
    const auto last = float(view.width - 1);
    if (!(std::min(at.x, at.y) > -0.5f && std::max(at.x, at.y) < last + 0.5f)) return -1;
    const int x = std::min(int(at.x), view.width - 2), y = std::min(int(at.y), view.width - 2);
    const float* const samples = &nearness[size_t(y) * view.width + x];
    const float own = at.z + 8 * rounding_error * std::abs(at.z);
    const float across = std::clamp(at.x - float(x), 0.f, 1.f), down = std::clamp(at.y - float(y), 0.f, 1.f);
    const auto row = [&](const float* pair) {
        return (own >= pair[0] ? 1 - across : 0) + (own >= pair[1] ? across : 0);
    };
    return row(samples) * (1 - down) + row(samples + view.width) * down;
}

float ShadowMap::visibility(const Vec3& point, const Vec3& normal) const {
    // Lifted by more than the samples are apart, a surface cannot shade itself, however it slopes.
    const auto lifted = [&](const View& view, float depth) {
        return point + normal * (1.5f * float(view.pixel_size_at(depth)));
    };
    if (!faces_[0].view.parallel) {
        const Vec3 moved = lifted(faces_[0].view, max_component(abs(point - centre_)));
        return std::abs(faces_[CubePlace(moved - centre_).face].visibility(moved));
    }
    for (const Face& face : faces_)
        if (const float share = face.visibility(lifted(face.view, 0)); share >= 0) return share;
    return 1;
}

}  // namespace kaustik::raster
