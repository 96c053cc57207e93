#pragma once

#include <fmt/format.h>

#include "integrators/integrators.h"
#include "renderer/load/job.h"
#include "renderer/render/loop/render.h"
#include "tests/support/files.h"

namespace kaustik::test {

/// A scene given as JSON text, loaded from a folder of its own. Needs the integrators library.
class LoadedScene {
public:
    using Files = std::vector<std::pair<std::string, std::string>>;

    /// `overrides` are as for --set. `files` are names and contents to put beside the scene.
    explicit LoadedScene(const std::string& json, const std::vector<std::string>& overrides = {},
                         const Files& files = {})
        : job(write(json, files), overrides, context) {}

    Image render() {
        Render passes(*job.scene, *job.integrator, job.settings);
        passes.run();
        return passes.film().image();
    }

    ScratchFolder folder;
    LoadContext context;
    Job job;

private:
    std::string write(const std::string& json, const Files& files) const {
        add_builtin_integrators();
        for (const auto& [name, contents] : files) folder.write(name, contents);
        return folder.write("scene.json", json).string();
    }
};

inline Image render(const std::string& json, const std::string& integrator, int spp,
                    std::vector<std::string> overrides = {}, const LoadedScene::Files& files = {}) {
    overrides.insert(overrides.begin(), {"integrator.type=" + integrator, fmt::format("sampler.spp={}", spp)});
    return LoadedScene(json, overrides, files).render();
}

inline Rgb mean_colour(const Image& image, int left, int top, int width, int height) {
    Vec3d sum(0);
    for (int y = top; y < top + height; ++y)
        for (int x = left; x < left + width; ++x) sum += Vec3d(image.rgb(x, y));
    return Vec3(sum / double(width * height));
}

inline Rgb mean_colour(const Image& image) {
    return mean_colour(image, 0, 0, image.width, image.height);
}

/// The largest difference of a channel, relative to the brightest expected one. NaN counts as infinity.
inline float relative_error(const Rgb& got, const Rgb& expected) {
    return is_finite(got) ? max_component(abs(Vec3(got - expected))) / std::max(max_component(expected), 1e-20f)
                          : infinity;
}

/// The worst error of the means of `blocks` × `blocks` parts. Dark parts are measured against a quarter of the mean.
inline float worst_block_error(const Image& got, const Image& expected, int blocks) {
    const int width = expected.width / blocks, height = expected.height / blocks;
    const float floor = max_component(mean_colour(expected)) / 4;
    float worst = 0;
    for (int i = 0; i < blocks * blocks; ++i) {
        const Rgb a = mean_colour(got, i % blocks * width, i / blocks * height, width, height);
        const Rgb b = mean_colour(expected, i % blocks * width, i / blocks * height, width, height);
        if (!is_finite(a)) return infinity;
        worst = std::max(worst, max_component(abs(Vec3(a - b))) / std::max(max_component(b), floor));
    }
    return worst;
}

/// What loading throws; empty if it succeeds.
inline std::string load_error(const std::string& json, const std::vector<std::string>& overrides = {},
                              const LoadedScene::Files& files = {}) {
    try {
        const LoadedScene scene(json, overrides, files);
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

}  // namespace kaustik::test
