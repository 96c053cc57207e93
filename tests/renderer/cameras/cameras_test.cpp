#include <doctest/doctest.h>

#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

/// A 32×16 view from the origin down −z.
std::string view_json(const std::string& camera_keys, const std::string& shapes = "") {
    return R"({"film": {"width": 32, "height": 16}, "camera": {"position": [0, 0, 0], "look_at": [0, 0, -2], )" +
           camera_keys + R"(}, "shapes": [)" + shapes + "]}";
}

Vec2 pixel_of(const std::string& camera_keys, const Vec3& point) {
    const std::optional<CameraLink> link =
        LoadedScene(view_json(camera_keys)).job.scene->camera.link({point}, Vec2(0.5f));
    return link ? link->pixel : Vec2(-1);
}

bool is_at(const Vec2& pixel, float x, float y) {
    return (pixel - Vec2(x, y)).length() < 1e-3f;
}

/// An emitter at a depth that covers all of x < 0.
std::string left_half(float depth, const std::string& more_keys = "") {
    return fmt::format(
        R"({{"type": "quad", "corner": [-50, -50, {}], "edge_u": [50, 0, 0], "edge_v": [0, 100, 0], "emission": 1{}}})",
        -depth, more_keys);
}

/// The worst column's distance from `expected(x)`, with x in pixels from the middle.
template <class Expected>
float worst_column(const std::string& json, const Expected& expected) {
    const Image image = render(json, "path", 64);
    float worst = 0;
    for (int x = 0; x < image.width; ++x)
        worst = std::max(worst, std::abs(mean_colour(image, x, 0, 1, image.height).x - expected(float(x) - 15.5f)));
    return worst;
}

std::string sliding(float from, float to, float end_time = 1) {
    return fmt::format(R"(, "motion": [{{"time": 0, "transform": [{{"translate": [{}, 0, 0]}}]}},
                                       {{"time": {}, "transform": [{{"translate": [{}, 0, 0]}}]}}])",
                       from, end_time, to);
}

const std::string pixel_units = R"("type": "orthographic", "height": 16)";

}  // namespace

TEST_CASE("each camera's link inverts its ray, with the area that a pixel covers") {
    const std::string placed = R"(, "transform": [{"rotate": {"axis": [1, 2, 3], "degrees": 40}}, {"scale": 2}])";
    for (const char* keys :
         {R"("fov": 100)", R"("fov": 60, "aperture_radius": 0.4, "focus_distance": 1.5, "shift": [0.3, -0.2])",
          R"("type": "orthographic", "height": 3, "shift": [0.1, 0.4])",
          R"("type": "oblique", "height": 3, "angle": 30, "depth_scale": 1)", R"("type": "panoramic")",
          R"("motion": [{"time": 0, "transform": [{"rotate": {"axis": [0, 1, 0], "degrees": 0}}]},
                        {"time": 1, "transform": [{"rotate": {"axis": [0, 1, 0], "degrees": 30}}]}])"}) {
        INFO(keys);
        const LoadedScene scene(view_json(keys + placed));
        const Camera& camera = scene.job.scene->camera;
        Random random(1);
        for (int i = 0; i < 20; ++i) {
            const Vec2 pixel(random.uniform(1, 31), random.uniform(1, 15)), lens(random.uniform(), random.uniform());
            const float time = random.uniform(), distance = random.uniform(1, 9);
            const CameraRay view = camera.ray(pixel, lens, time);
            const Vec3 point = view.ray.at(distance);
            const std::optional<CameraLink> link = camera.link({.position = point, .time = time}, lens);
            if (!link) {
                FAIL("the point is not seen");
                return;
            }
            CHECK(is_at(link->pixel, pixel.x, pixel.y));
            CHECK((link->lens.position - view.ray.origin).length() < 1e-4f);
            // Where the rays of nearby positions cross the plane that faces this one.
            const auto crossing = [&](const Vec2& step) {
                const Ray ray = camera.ray(pixel + step, lens, time).ray;
                return ray.at(dot(point - ray.origin, view.ray.direction) / dot(ray.direction, view.ray.direction));
            };
            const Vec3 across = crossing({0.05f, 0}) - crossing({-0.05f, 0}),
                       down = crossing({0, 0.05f}) - crossing({0, -0.05f});
            CHECK(link->pixel_area == doctest::Approx(100 * cross(across, down).length()).epsilon(2e-3).scale(0));
            CHECK(link->pixel_area == doctest::Approx(square(view.beam.width_at(distance))).epsilon(1e-3).scale(0));
        }
    }
}

TEST_CASE("projections put points where their definitions say") {
    CHECK(is_at(pixel_of(R"("fov": 90)", {1, 2, -2}), 20, 0));
    CHECK(is_at(pixel_of(R"("fov": 90)", {0, 0, 1}), -1, -1));
    CHECK(is_at(pixel_of(R"("fov": 90, "shift": [0.5, 0.25])", {0, 0, -7}), 8, 12));
    CHECK(is_at(pixel_of(pixel_units, {3, 2, -50}), 19, 6));
    const std::string oblique = R"("type": "oblique", "height": 16, "angle": 30, "depth_scale": 0.5)";
    CHECK(is_at(pixel_of(oblique, {3, 2, -2}), 19, 6));
    CHECK(is_at(pixel_of(oblique, {0, 0, -10}), 16 + 2 * std::sqrt(3.f), 6));
    CHECK(is_at(pixel_of(R"("type": "panoramic")", {1, 1, 0}), 24, 4));
}

TEST_CASE("a panorama is mirrored beyond both poles") {
    const LoadedScene scene(view_json(R"("type": "panoramic")"));
    const auto toward = [&](float y) { return scene.job.scene->camera.ray({5, y}, Vec2(0.5f), 0).ray.direction; };
    CHECK((toward(-1) - toward(1)).length() < 1e-5f);
    CHECK((toward(17) - toward(15)).length() < 1e-5f);
}

TEST_CASE("a thin lens blurs an edge by its circle of confusion, and not at all in focus") {
    const std::string lens = R"("fov": 90, "aperture_radius": 4)";
    CHECK(worst_column(view_json(lens, left_half(2)), [](float x) { return float(x < 0); }) < 1e-3f);
    // The radius is 4·(1/2 − 1/4) at unit depth, which is 8 pixels. A pixel sees the share of a disk beyond a chord.
    CHECK(worst_column(view_json(lens, left_half(4)), [](float x) {
              const float t = std::clamp(x / 8, -1.f, 1.f);
              return (std::acos(t) - t * std::sqrt(1 - t * t)) / pi;
          }) < 0.02f);
}

TEST_CASE("motion blurs an edge into a ramp, whether the shape or the camera moves") {
    const auto ramp = [](float x) { return std::clamp((8 - x) / 12, 0.f, 1.f); };
    CHECK(worst_column(view_json(pixel_units, left_half(2, sliding(-4, 8))), ramp) < 0.015f);
    CHECK(worst_column(view_json(pixel_units + sliding(4, -8), left_half(2)), ramp) < 0.015f);
    // It rests after its last key.
    CHECK(worst_column(view_json(pixel_units, left_half(2, sliding(-4, 8, 0.37f))),
                       [&](float x) { return 0.37f * ramp(x) + (x < 8 ? 0.63f : 0); }) < 0.015f);
}

TEST_CASE("a named camera is chosen, by default the first") {
    const std::string json = R"({"cameras": {"wide": {"position": [1, 0, 0], "look_at": [0, 0, 0]},
                                             "close": {"position": [2, 0, 0], "look_at": [0, 0, 0]}}})";
    CHECK(LoadedScene(json).job.scene->camera.position().x == 1);
    CHECK(LoadedScene(json, {"camera=close"}).job.scene->camera.position().x == 2);
    CHECK(load_error(json, {"camera=clsoe"}).find("'close'") != std::string::npos);
}

TEST_CASE("a camera with no direction or no up is refused") {
    CHECK(load_error(view_json(R"("up": [0, 0, 3])")).find("'up' is parallel") != std::string::npos);
    CHECK(load_error(view_json(R"("fov": 9)"), {"camera.look_at=[0,0,0]"}).find("'look_at'") != std::string::npos);
}

}  // namespace kaustik::test
