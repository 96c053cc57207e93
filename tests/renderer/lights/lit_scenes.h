#pragma once

#include <doctest/doctest.h>

#include "materials/base/image/write_image.h"
#include "renderer/scene/lights/aim.h"
#include "tests/support/chi_square.h"
#include "tests/support/scenes.h"

namespace kaustik::test {

/// An EXR file's bytes, from `Rgb colour(int x, int y)`.
template <class Colour>
std::string painted(int width, int height, const Colour& colour) {
    Image image(width, height);
    for (int i = 0; i < width * height; ++i) image.set_rgb(i, colour(i % width, i / width));
    return encode_image("exr", image);
}

/// `counts` is the numbers of vertical and horizontal angles and the photometric type.
inline std::string ies_file(const std::string& counts, const std::string& tables) {
    return "IESNA:LM-63-2002\n[TEST] none\nTILT=NONE\n1 -1 1 " + counts + " 2 0 0 0\n1 1 10\n" + tables + "\n";
}

inline const LoadedScene::Files& light_files() {
    static const LoadedScene::Files files{
        {"patches.exr", painted(12, 6, [](int x, int y) { return x % 5 < 2 ? Rgb(0) : Rgb(x, y, x == 8 ? 40 : 1); })},
        {"white.exr", painted(4, 2, [](int, int) { return Rgb(1); })},
        {"round.ies", ies_file("3 1 1", "0 30 70\n0\n683 900 0")},
        {"uneven.ies", ies_file("3 3 1", "0 60 180\n0 90 180\n100 900 0 100 0 0 100 300 0")},
        {"flood.ies", ies_file("3 2 2", "-60 0 40\n0 50\n0 900 0 0 0 0")}};
    return files;
}

inline std::string lit_json(const std::string& lights, const std::string& shapes = "") {
    return R"({"camera": {"position": [0, 0, 5], "look_at": [0, 0, 0]}, "film": {"width": 4, "height": 4},
               "lights": [)" +
           lights + R"(], "shapes": [)" + shapes + "]}";
}

inline Vec2 two_uniform(Random& random) {
    return {random.uniform(), random.uniform()};
}

/// Lights and shapes, each a list in JSON without its brackets, and measurements of them.
class LitScene {
    LoadedScene loaded_;

public:
    explicit LitScene(const std::string& lights, const std::string& shapes = "",
                      const LoadedScene::Files& files = light_files())
        : loaded_(lit_json(lights, shapes), {}, files), scene(*loaded_.job.scene) {}

    const Light& light() const { return *scene.lights.all().at(0); }
    const DistantLight& sky() const { return *scene.lights.distant().at(0); }

    /// Of a light at the origin.
    Rgb intensity(const Vec3& direction) const { return light().sample({direction.normalized()}, Vec2(0.5f)).radiance; }

    /// With nothing in the way.
    Rgb irradiance(const Receiver& receiver) const {
        return sum_over_lights([&](const Light& source, const Sample4& u) {
            const LightSample arriving = source.sample(receiver, u.xy);
            if (arriving.failed()) return Vec3(0);
            return Vec3(arriving.radiance * (std::max(dot(arriving.direction, receiver.normal), 0.f) / arriving.pdf));
        });
    }

    /// Of the emitted rays that pass a test.
    template <class Test>
    Rgb flux(const Aim* aim, float time, const Test& counts) const {
        return sum_over_lights([&](const Light& source, const Sample4& u) {
            const EmissionSample ray = source.emit(u.xy, {u.z, u.w}, time, aim);
            return !ray.failed() && counts(ray) ? Vec3(ray.power) : Vec3(0);
        });
    }

    Rgb power(float time = 0) const {
        return flux(nullptr, time, [](const EmissionSample&) { return true; });
    }

    const Scene& scene;

private:
    template <class Estimate>
    Rgb sum_over_lights(const Estimate& estimate) const {
        const uint32_t count = 32768 / uint32_t(scene.lights.all().size());
        Vec3d sum(0);
        for (const auto& source : scene.lights.all())
            for (uint32_t i = 0; i < count; ++i)
                sum += Vec3d(estimate(*source, Sampler({}, Stream::light_path, source->index, i).next()));
        return Vec3(sum / double(count));
    }
};

inline doctest::Approx within(double value, double share) {
    return doctest::Approx(value).epsilon(share).scale(1e-30);
}

/// Convex emitters within two units of the origin.
inline const std::vector<std::string> emitting_shapes{
    R"({"type": "quad", "corner": [-1, -1, 0], "edge_u": [2, 0, 0], "edge_v": [0.5, 2, 0], "emission": 1})",
    R"({"type": "quad", "corner": [-1, -1, 0], "edge_u": [2, 0, 0], "edge_v": [0.5, 2, 0], "emission": 1,
        "transform": [{"scale": [-1, 0.7, 1]}]})",
    R"({"type": "quad", "corner": [-1, -1, 0], "edge_v": [2, 0, 0], "edge_u": [0, 2, 0], "emission": 1, "flip": true})",
    R"({"type": "quad", "corner": [-1, -1, 0], "edge_u": [2, 0, 0], "edge_v": [0, 2, 0],
        "emission": {"type": "image", "file": "white.exr"}})",
    R"({"type": "box", "min": [-1, -1, -1], "max": [1, 0.5, 0.5], "emission": 1})",
    R"({"type": "box", "min": [-1, -1, -1], "max": [1, 0.5, 0.5], "emission": 1, "transform": [{"scale": [1, -1, 1]}],
        "motion": [{"time": 0, "transform": [{"scale": 0.5}, {"rotate": {"axis": [0, 1, 0], "degrees": 0}}]},
                   {"time": 1, "transform": [{"scale": 1}, {"rotate": {"axis": [0, 1, 0], "degrees": 50}}]}]})",
    R"({"type": "sphere", "emission": 1})",
    R"({"type": "sphere", "emission": 1, "transform": [{"scale": [-1.6, 1, 0.5]}, {"shear": {"xy": 0.4}}]})",
    R"({"type": "sphere", "emission": 1, "motion": [{"time": 0, "transform": [{"translate": [-0.5, 0, 0]}]},
                                                    {"time": 1, "transform": [{"translate": [0.5, 0, 0]}]}]})"};

/// At the origin, shining along +z among other ways.
inline const std::vector<std::string> lamps{
    R"({"type": "point", "position": [0, 0, 0]})",
    R"({"type": "spot", "position": [0, 0, 0], "direction": [1, 0, 3], "inner_angle": 15, "outer_angle": 50})",
    R"({"type": "spot", "position": [0, 0, 0], "direction": [0, 1, 1], "inner_angle": 130, "outer_angle": 130})",
    R"({"type": "projector", "position": [0, 0, 0], "direction": [0, 1, 4], "fov": 70, "file": "patches.exr"})",
    R"({"type": "goniometric", "position": [0, 0, 0], "direction": [1, 0, 2], "file": "round.ies"})",
    R"({"type": "goniometric", "position": [0, 0, 0], "front": [0, 0, 1], "file": "uneven.ies"})",
    R"({"type": "goniometric", "position": [0, 0, 0], "direction": [0, 0, 1], "file": "flood.ies"})"};

inline const std::vector<std::string> skies{
    R"({"type": "environment"})", R"({"type": "environment", "file": "patches.exr"})",
    R"({"type": "environment", "file": "patches.exr", "rotation": {"axis": [1, 2, 3], "degrees": 70}})",
    R"({"type": "sun", "direction": [1, -2, -2], "angular_diameter": 70})"};

/// Calls `check(const LitScene&)` for each light above, beside a shape that gives the scene a size.
template <class Check>
void for_each_light(const Check& check) {
    for (const std::string& shape : emitting_shapes) {
        INFO(shape);
        check(LitScene("", shape));
    }
    for (const auto* list : {&lamps, &skies})
        for (const std::string& light : *list) {
            INFO(light);
            check(LitScene(light, R"({"type": "sphere", "center": [0, 0, 3], "radius": 2})"));
        }
}

}  // namespace kaustik::test
