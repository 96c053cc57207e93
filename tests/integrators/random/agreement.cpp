#include <doctest/doctest.h>

#include <cstdlib>

#include "accel/machine/parallel.h"
#include "tests/integrators/random/random_scene.h"
#include "tests/support/scenes.h"

// KAUSTIK_RANDOM_SCENES=FIRST,COUNT tries other scenes than the first few.

namespace kaustik::test {
namespace {

/// One way to render a random scene.
struct Trial {
    std::string name;
    Disguise disguise;
    std::vector<std::string> overrides;
    double tolerance = 0.01;  // for bias, as a share of the picture's mean
};

/// The means of the picture's quarters and of all of it, and their squared standard errors.
struct Reading {
    static constexpr size_t parts = 5;
    std::array<double, parts> mean{}, variance{};
};

Reading read_scene(uint64_t seed, const Trial& trial, int spp) {
    constexpr int runs = 8;
    std::vector<std::string> overrides = trial.overrides;
    overrides.push_back(fmt::format("sampler.seed={}", hash_combine(hash_bytes(trial.name), uint64_t(spp)) >> 32));
    const LoadedScene scene(random_scene(seed, trial.disguise).json, overrides, random_scene_files());
    std::array<std::array<double, Reading::parts>, runs> values{};
    Render render(*scene.job.scene, *scene.job.integrator, scene.job.settings);
    // Batches of one render stand for runs, so that it prepares once.
    std::array<double, Reading::parts> before{};
    for (int run = 0; run < runs; ++run) {
        render.run({}, uint32_t((run + 1) * spp));
        const Image image = render.film().image();
        for (int part = 0; part < int(Reading::parts); ++part) {
            const Rgb colour = part < 4 ? mean_colour(image, part % 2 * 4, part / 2 * 4, 4, 4) : mean_colour(image);
            const double total = render.samples_not_finite() > 0 ? NAN : double(mean(colour)) * (run + 1);
            values[run][part] = total - std::exchange(before[part], total);
        }
    }
    Reading reading;
    for (size_t part = 0; part < Reading::parts; ++part) {
        for (const auto& run : values) reading.mean[part] += run[part] / runs;
        for (const auto& run : values)
            reading.variance[part] += std::pow(run[part] - reading.mean[part], 2) / (runs * (runs - 1));
    }
    return reading;
}

/// Empty if noise and the tolerance explain the difference.
std::string difference(const Reading& got, const Reading& expected, double tolerance) {
    constexpr double standard_errors = 4, too_dark_to_matter = 1e-4;
    for (size_t part = Reading::parts; part-- > 0;) {
        const double allowed = standard_errors * std::sqrt(got.variance[part] + expected.variance[part]) +
                               tolerance * std::max(expected.mean[part], expected.mean.back()) * (part < 4 ? 2 : 1) +
                               too_dark_to_matter;
        if (!(std::abs(got.mean[part] - expected.mean[part]) <= allowed))
            return fmt::format("part {} is {:.4g} instead of {:.4g}, give or take {:.2g}", part, got.mean[part],
                               expected.mean[part], allowed);
    }
    return "";
}

const Trial plain_path{"path", {}, {"integrator.guiding=false"}};

std::vector<Trial> trials_for(uint64_t seed) {
    const RandomScene scene = random_scene(seed);
    Random random(~seed);
    const double scale = std::pow(10, random.uniform(-4, 4)), degrees = scene.has_fog ? 0 : random.uniform(10, 350);
    const std::string accelerator(accelerator_types()[1 + random.below(uint32_t(accelerator_types().size() - 1))].name);
    std::vector<Trial> trials{{"turned, moved and scaled", {scale, degrees, {3, -7, 11}}, plain_path.overrides},
                              {"reversed, with " + accelerator,
                               {.reversed = true},
                               {"integrator.guiding=false", "accelerator.type=" + accelerator}},
                              {"guided", {}, {}}};
    // The others find caustics that the path tracer cannot.
    if (scene.has_point_light && scene.has_specular) return trials;
    trials.push_back({"bdpt, disguised", {1 / scale, degrees, {-2, 0, 5}, true}, {"integrator.type=bdpt"}});
    trials.push_back(
        {"vcm", {}, {"integrator.type=vcm", "integrator.radius=0.03", "integrator.light_paths=128"}, 0.02});
    // From the lights alone, too few paths find their way back from far out on such a floor.
    if (scene.has_endless_floor) return trials;
    trials.push_back(
        {"sppm", {}, {"integrator.type=sppm", "integrator.radius=0.05", "integrator.photons_per_pass=256"}, 0.05});
    // Its maps are too coarse to show more than gross faults, and more samples do not refine them.
    if (seed % 4 == 0)
        trials.push_back({"photon",
                          {},
                          {"integrator.type=photon", "integrator.photons=20000", "integrator.caustic_photons=20000"},
                          0.2});
    if (!scene.has_specular)
        trials.push_back({"light", {}, {"integrator.type=light", "integrator.light_paths=256"}, 0.02});
    return trials;
}

/// A difference counts only if it lasts with more and more samples, since rare bright paths make noise look smaller
/// than it is.
std::string faults_of(uint64_t seed) {
    std::string report;
    constexpr std::array efforts{16, 128, 1024};
    std::array<std::optional<Reading>, efforts.size()> expected;
    for (const Trial& trial : trials_for(seed)) {
        std::string fault;
        for (size_t i = 0; i < efforts.size() && (i == 0 || !fault.empty()); ++i) {
            if (!expected[i]) expected[i] = read_scene(seed, plain_path, 4 * efforts[i]);
            fault = difference(read_scene(seed, trial, efforts[i]), *expected[i], trial.tolerance);
        }
        if (!fault.empty())
            report +=
                fmt::format("scene {}, {}: {}\n{}\n", seed, trial.name, fault, random_scene(seed, trial.disguise).json);
    }
    return report;
}

TEST_CASE("random scenes look the same in every integrator, however they are turned, scaled or ordered" *
          doctest::test_suite("slow")) {
    uint64_t first = 0, count = 24;
    if (const char* range = std::getenv("KAUSTIK_RANDOM_SCENES")) {
        char* comma = nullptr;
        first = std::strtoull(range, &comma, 10);
        count = *comma == ',' ? std::strtoull(comma + 1, nullptr, 10) : 1;
    }
    add_builtin_integrators();
    std::vector<std::string> reports(count);
    parallel_for(count, [&](size_t i) { with_threads(1, [&] { reports[i] = faults_of(first + i); }); });
    for (const std::string& report : reports) CHECK_MESSAGE(report.empty(), report);
}

}  // namespace
}  // namespace kaustik::test
