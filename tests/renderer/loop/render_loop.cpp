#include <doctest/doctest.h>

#include <thread>

#include "accel/machine/parallel.h"
#include "materials/base/image/write_image.h"
#include "renderer/render/loop/checkpoint.h"
#include "renderer/render/loop/shard_file.h"
#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

const std::string busy_scene = R"({
    "film": {"width": 20, "height": 12, "filter": "mitchell", "layers": ["alpha", "depth", "variance", "object_id"]},
    "sampler": {"spp": 6},
    "camera": {"position": [0, 1, 3], "look_at": [0, 0.4, 0]},
    "shapes": [{"type": "quad", "corner": [-2, 0, -2], "edge_u": [0, 0, 4], "edge_v": [4, 0, 0]},
               {"type": "sphere", "center": [0.5, 0.5, 0], "radius": 0.5, "material": {"type": "dielectric"}},
               {"type": "sphere", "center": [-1, 1.2, 0], "radius": 0.3, "emission": 9}],
    "lights": [{"type": "environment", "radiance": 0.2}]})";

/// Runs a check for every integrator there is, with overrides that select it and keep it quick.
void for_each_integrator(const std::function<void(const std::vector<std::string>&)>& check) {
    add_builtin_integrators();
    for (const std::string& name : integrator_family().names()) {
        CAPTURE(name);
        std::vector<std::string> overrides{"integrator.type=" + name};
        if (name == "photon")
            overrides.insert(overrides.end(), {"integrator.photons=2000", "integrator.caustic_photons=2000"});
        if (name == "radiosity")
            overrides.insert(overrides.end(),
                             {"integrator.resolution=4", "integrator.subdivisions=1", "integrator.rays=16",
                              "integrator.light_samples=4", "integrator.caustic_rays=1000"});
        if (name == "sppm" || name == "vcm")
            overrides.emplace_back(name == "vcm" ? "integrator.light_paths=600" : "integrator.photons_per_pass=600");
        check(overrides);
    }
}

std::vector<std::string> with(std::vector<std::string> overrides, const std::string& another) {
    overrides.push_back(another);
    return overrides;
}

TEST_CASE("the picture depends on the seed, and not on the threads" * doctest::test_suite("slow")) {
    for_each_integrator([](const std::vector<std::string>& overrides) {
        Image one, five;
        with_threads(1, [&] { one = LoadedScene(busy_scene, overrides).render(); });
        with_threads(5, [&] { five = LoadedScene(busy_scene, overrides).render(); });
        CHECK(one.values == five.values);
        CHECK(one.values != LoadedScene(busy_scene, with(overrides, "sampler.seed=1")).render().values);
    });
}

TEST_CASE("a crop is the same as that part of the frame" * doctest::test_suite("slow")) {
    for_each_integrator([](const std::vector<std::string>& overrides) {
        const Image whole = LoadedScene(busy_scene, overrides).render();
        const Image part = LoadedScene(busy_scene, with(overrides, "film.crop=[13,5,7,4]")).render();
        REQUIRE(part.pixel_count() == 28);
        CHECK((part.left == 13 && part.top == 5 && part.frame_width == 20 && part.frame_height == 12));
        for (int y = 0; y < 4; ++y)
            CHECK(std::equal(part.pixel(7 * y), part.pixel(7 * y) + 7 * part.channels.size(),
                             whole.pixel(20 * (y + 5) + 13)));
    });
}

/// Stops a render once it has some passes, stores it, and continues it in a job of its own.
Image render_in_two_sittings(const std::vector<std::string>& overrides, uint32_t passes) {
    LoadedScene first(busy_scene, overrides), second(busy_scene, overrides);
    Render stopped(*first.job.scene, *first.job.integrator, first.job.settings);
    std::atomic<bool> interrupt = false;
    const Control control{.interrupt = &interrupt,
                          .on_progress = [&](std::string_view, double) { interrupt = stopped.passes() >= passes; }};
    CHECK(stopped.run(control) == Render::Outcome::interrupted);
    CHECK(stopped.passes() < first.job.settings.spp);

    const std::span<const double> sums = stopped.film().sums();
    const Checkpoint stored = decode_checkpoint(encode_checkpoint({.passes = stopped.passes(),
                                                                   .stride = uint32_t(stopped.film().stride()),
                                                                   .sums = {sums.begin(), sums.end()},
                                                                   .integrator_state = first.job.integrator->save()}),
                                                "state");
    Render resumed(*second.job.scene, *second.job.integrator, second.job.settings);
    if (!stored.integrator_state.empty()) second.job.integrator->restore(stored.integrator_state);
    resumed.resume(stored.sums, stored.passes);
    CHECK(resumed.run() == Render::Outcome::complete);
    return resumed.film().image();
}

TEST_CASE("a render that is stopped, stored and resumed equals an unbroken one") {
    for_each_integrator([](const std::vector<std::string>& overrides) {
        CHECK(render_in_two_sittings(overrides, 1).values == LoadedScene(busy_scene, overrides).render().values);
    });
}

TEST_CASE(
    "threads, crops and resuming change nothing once guiding has learnt, the cache is filled or pixels stop early" *
    doctest::test_suite("slow")) {
    struct Feature {
        std::vector<std::string> overrides;
        std::string switched_off;
    };
    // Training takes several lessons, and ends in the middle of a pass.
    const Feature features[]{
        {{"sampler.spp=16", "integrator.training_paths=70000"}, "integrator.training_paths=1024"},
        {{"sampler.spp=4", "integrator.type=photon", "integrator.photons=8000", "integrator.caustic_photons=8000"},
         "integrator.cache_error=0"},
        {{"sampler.spp=48", "sampler.min_spp=16", "sampler.noise_target=0.2"}, "sampler.noise_target=null"}};
    for (const Feature& feature : features) {
        CAPTURE(feature.switched_off);
        const auto overrides = with(with(feature.overrides, "film.width=120"), "film.height=70");
        Image whole, other;
        with_threads(1, [&] { whole = LoadedScene(busy_scene, overrides).render(); });
        with_threads(5, [&] { other = LoadedScene(busy_scene, overrides).render(); });
        CHECK(whole.values == other.values);
        CHECK(whole.values != LoadedScene(busy_scene, with(overrides, feature.switched_off)).render().values);
        CHECK(whole.values == render_in_two_sittings(overrides, 1).values);
        const Image part = LoadedScene(busy_scene, with(overrides, "film.crop=[53,41,30,9]")).render();
        for (size_t y = 0; y < 9; ++y)
            CHECK(std::equal(part.pixel(30 * y), part.pixel(30 * y) + 30 * part.channels.size(),
                             whole.pixel(120 * (y + 41) + 53)));
    }
}

TEST_CASE("a pixel that is still black is not taken for clean where light is rare" * doctest::test_suite("slow")) {
    const std::string scene = R"({"film": {"width": 16, "height": 16}, "sampler": {"spp": 512},
        "camera": {"position": [0, 0.5, 0], "look_at": [0, 0, 0], "up": [0, 0, -1]},
        "shapes": [{"type": "plane", "material": {"type": "diffuse", "albedo": 0.3}},
                   {"type": "box", "min": [-3, 1, -3], "max": [3, 1.01, 3], "material": {"type": "dielectric"}},
                   {"type": "sphere", "center": [0, 3, 0], "radius": 0.3, "emission": 100}]})";
    const Image adaptive = LoadedScene(scene, {"sampler.noise_target=0.02"}).render();
    CHECK(relative_error(mean_colour(adaptive), mean_colour(LoadedScene(scene).render())) < 0.02f);
}

/// Takes its time over each sample.
class Dawdler final : public CameraPathIntegrator {
public:
    Rgb radiance(PixelSample& /*sample*/) const override {
        if (dawdles) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return Rgb(1);
    }

    std::atomic<bool> dawdles = true;
};

TEST_CASE("a long first pass reports its progress" * doctest::test_suite("slow")) {
    const LoadedScene scene(busy_scene, {"film.width=200", "film.height=200", "sampler.spp=1"});
    Dawdler integrator;
    Render render(*scene.job.scene, integrator, scene.job.settings);
    double first_share = 0;
    const auto on_progress = [&](std::string_view, double share) {
        if (integrator.dawdles.exchange(false)) first_share = share;
    };
    with_threads(2, [&] { render.run({.on_progress = on_progress}); });
    CHECK((first_share > 0 && first_share < 1));
    CHECK(render.film().mean_count() == 1);
}

/// Interrupts the render in the middle of a pass.
class Interrupter final : public CameraPathIntegrator {
public:
    Rgb radiance(PixelSample& sample) const override {
        if (++calls == 700) interrupt = true;
        return Rgb(sample.sampler.next().z);
    }

    mutable std::atomic<int> calls = 0;
    mutable std::atomic<bool> interrupt = false;
};

TEST_CASE("a pass that is cut in the middle is finished exactly") {
    const LoadedScene scene(busy_scene);
    Interrupter integrator;
    Render cut(*scene.job.scene, integrator, scene.job.settings),
        whole(*scene.job.scene, integrator, scene.job.settings);
    with_threads(1, [&] { CHECK(cut.run({&integrator.interrupt}) == Render::Outcome::interrupted); });
    CHECK(cut.film().largest_count() > cut.passes());
    cut.run();
    whole.run();
    CHECK(cut.film().image().values == whole.film().image().values);
}

TEST_CASE("a deadline that has passed still gives every pixel a sample, and a later run is exact") {
    LoadedScene scene(busy_scene,
                      {"integrator.type=photon", "integrator.photons=40000", "integrator.caustic_photons=100"});
    Render render(*scene.job.scene, *scene.job.integrator, scene.job.settings);
    CHECK(render.run({.deadline = Clock::now()}) == Render::Outcome::out_of_time);
    CHECK(render.provisional());
    CHECK(render.film().mean_count() == 1);
    CHECK(render.run() == Render::Outcome::complete);
    CHECK(!render.provisional());
    CHECK(render.film().image().values == scene.render().values);
}

TEST_CASE("merged shards equal one render, layers included" * doctest::test_suite("slow")) {
    for_each_integrator([](const std::vector<std::string>& overrides) {
        LoadedScene scene(busy_scene, overrides);
        const Image whole = scene.render();
        std::vector<std::string> paths;
        for (const uint32_t index : {3, 0, 2, 1}) {
            scene.job.settings.shard = {index, 4};
            Render render(*scene.job.scene, *scene.job.integrator, scene.job.settings);
            render.run();
            paths.push_back((scene.folder / fmt::format("{}.exr", index)).string());
            write_image(paths.back(),
                        shard_image(render.film(), {index, 4}, scene.job.fingerprint(), scene.job.description));
        }
        const MergedShards merged = merge_shards(paths);
        CHECK(merged.missing.empty());
        REQUIRE(merged.image.channels == whole.channels);
        float worst = 0;
        for (size_t i = 0; i < whole.values.size(); ++i)
            worst =
                std::max(worst, std::abs(merged.image.values[i] - whole.values[i]) / (std::abs(whole.values[i]) + 1));
        CHECK(worst < 1e-5f);
    });
}

TEST_CASE("a shard without the weighted sum of alpha still merges") {
    LoadedScene scene(busy_scene);
    Render render(*scene.job.scene, *scene.job.integrator, scene.job.settings);
    render.run();
    Image shard = shard_image(render.film(), {}, scene.job.fingerprint(), scene.job.description);
    shard.channels.back() = "unused";
    write_image(scene.folder / "old.exr", shard);
    const Image merged = merge_shards({scene.folder / "old.exr"}).image, whole = render.film().image();
    const int alpha = whole.find_channel("A");
    for (const size_t pixel : {size_t{0}, whole.pixel_count() - 10})
        CHECK(merged.pixel(pixel)[alpha] == doctest::Approx(whole.pixel(pixel)[alpha]));
    CHECK(relative_error(mean_colour(merged), mean_colour(whole)) < 1e-5f);
}

TEST_CASE("the layers hold what the camera sees") {
    const Image image = LoadedScene(R"({
        "film": {"width": 4, "height": 2, "layers": ["sample_count", "albedo", "alpha", "normal", "depth", "position", "object_id", "variance"]},
        "sampler": {"spp": 64}, "camera": {"type": "orthographic", "position": [0, 0, 5], "look_at": [0, 0, 0], "height": 2},
        "shapes": [{"type": "sphere", "center": [9, 0, 0]},
                   {"type": "quad", "corner": [-2, -1, 2], "edge_u": [2.5, 0, 0], "edge_v": [0, 2, 0], "emission": 2,
                    "material": {"type": "diffuse", "albedo": [0.1, 0.2, 0.3]}}]})")
                            .render();
    const auto at = [&](size_t pixel, const char* channel) {
        REQUIRE(image.find_channel(channel) >= 0);
        return doctest::Approx(image.pixel(pixel)[image.find_channel(channel)]).epsilon(1e-3);
    };
    CHECK((at(0, "A") == 1 && at(2, "A") == 0.5 && at(3, "A") == 0));
    CHECK((at(0, "albedo.B") == 0.3 && at(0, "normal.Z") == 1 && at(0, "normal.X") == 0));
    CHECK((at(0, "Z") == 3 && at(2, "Z") == 3 && at(0, "position.X") == -1.5 && at(4, "position.Y") == -0.5));
    CHECK((at(0, "id") == 2 && at(3, "id") == 0 && at(3, "sample_count.Y") == 64));
    // Half of the samples are 2 and half 0.
    CHECK((at(0, "variance.R") == 0 && at(2, "variance.R") == 1.0 / 63));
}

TEST_CASE("splats add up exactly, in any order and at any brightness") {
    FilmSettings film;
    film.width = film.height = 1;
    film.window = {0, 0, 1, 1};
    for (const float scale : {0x1p-40f, 1.f, 0x1p40f}) {
        Splats splats(film, false);
        parallel_for(1000, [&](size_t i) { splats.add({0, i % 2 ? 1.f : -0.5f}, Rgb(3, 100, 0) * scale); });
        CHECK(splats.at(0) == Rgb(750, 25000, 0) * scale);
    }
}

}  // namespace
}  // namespace kaustik::test
