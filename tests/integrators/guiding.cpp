#include "accel/machine/parallel.h"
#include "integrators/path/guiding/course.h"
#include "integrators/path/guiding/square_warp.h"
#include "materials/base/files/load_context.h"
#include "renderer/scene/ray_count.h"
#include "tests/integrators/cases.h"
#include "tests/support/chi_square.h"

namespace kaustik::test {
namespace {

/// A lamp close to the wall of a hollow ball, and a view of the far side. Half the light first lands on a small spot.
std::string ball_with_a_hot_spot(const std::string& other_shapes = "") {
    return small_scene(R"("position": [0, 0, 0], "look_at": [0, 0, -1], "fov": 4)",
                       R"("shapes": [{"type": "sphere", "center": [0, 0, 0], "radius": 1, "flip": true})" +
                           other_shapes +
                           R"(], "lights": [{"type": "point", "position": [0, 0, 0.95], "intensity": 1}])");
}

TEST_CASE("a guide's warp draws with its density") {
    Random weigher(1);
    guiding::SquareWarp::Cells weights;
    for (float& weight : weights) weight = 0.3f + 50 * std::pow(weigher.uniform(), 20.f);
    const float total = std::accumulate(weights.begin(), weights.end(), 0.f);
    const guiding::SquareWarp table(weights);
    const auto warp = [&](const Vec2& u) { return guiding::SquareWarp::apply(&table, 0, u); };
    const auto pdf = [&](const Vec2& p) { return weights[table.cell_at(p)] * weights.size() / total; };
    const auto sample = [&](Random& random) {
        return std::optional(warp({random.uniform(), random.uniform()}).position);
    };
    CHECK(chi_square_points(sample, pdf) > chi_square_significance);
    for (const Vec2& u : {Vec2(0), Vec2(below_one), Vec2(0.3f, 0.8f)})
        CHECK(warp(u).pdf == doctest::Approx(pdf(warp(u).position)).epsilon(0.02));
}

TEST_CASE("guiding finds a hot spot: the same mean, and less noise" * doctest::test_suite("slow")) {
    // In a ball, reflected light is spread evenly: with albedo 1/2 it equals the lamp's mean irradiance, which is 1.
    const float expected = 0.5f / pi * (1 + 1 / square(1.95f));
    const auto noise = [&](const Image& image) {
        double sum = 0;
        for (size_t i = 0; i < image.pixel_count(); ++i) sum += square(image.rgb(i).x / expected - 1);
        return sum / double(image.pixel_count());
    };
    const Image guided = render(ball_with_a_hot_spot(), "path", 1024);
    CHECK(relative_error(mean_colour(guided), Rgb(expected)) < 0.015f);
    CHECK(noise(guided) < noise(render(ball_with_a_hot_spot(), "path", 1024, {"integrator.guiding=false"})) / 4);
}

TEST_CASE("a guided sample is a function of its pixel and index" * doctest::test_suite("slow")) {
    const std::string scene = ball_with_a_hot_spot(
        R"(, {"type": "sphere", "center": [0.5, 0, 0], "radius": 0.3, "material": {"type": "dielectric"}})");
    // Training ends in the middle of a pass, and before the render does.
    const Names settings{"sampler.spp=200", "integrator.training_paths=40000"};
    Image whole;
    with_threads(1, [&] { whole = LoadedScene(scene, settings).render(); });
    with_threads(5, [&] { CHECK(LoadedScene(scene, settings).render().values == whole.values); });
    CHECK(LoadedScene(scene, settings + "film.crop=[3,5,1,1]").render().rgb(0) == whole.rgb(3, 5));

    LoadedScene first(scene, settings), second(scene, settings);
    Render stopped(*first.job.scene, *first.job.integrator, first.job.settings);
    Render resumed(*second.job.scene, *second.job.integrator, second.job.settings);
    stopped.run({}, 77);
    resumed.resume(stopped.film().sums(), stopped.passes());
    resumed.run();
    CHECK(resumed.film().image().values == whole.values);
}

TEST_CASE("a saved guide and a checkpoint spare the training, and change no pixel" * doctest::test_suite("slow")) {
    const std::string scene = ball_with_a_hot_spot();
    const Names settings{"sampler.spp=200", "integrator.training_paths=40000"};
    const Image whole = LoadedScene(scene, settings).render();
    const auto rays_of = [](const auto& work) {
        const uint64_t before = RayCount::total();
        work();
        return RayCount::total() - before;
    };

    LoadedScene trainer(scene, settings + "sampler.spp=1" + "integrator.save_guide=unused");
    trainer.render();
    const LoadedScene::Files guide{{"ball.guide", trainer.job.integrator->side_files()[0].contents()}};
    const std::string with_guide = R"({"integrator": {"type": "path", "guide": "ball.guide"}, )" + scene.substr(1);
    CHECK(LoadedScene(with_guide, settings, guide).render().values == whole.values);
    LoadedScene crop(with_guide, settings + "film.crop=[3,5,1,1]", guide);
    CHECK(rays_of([&] { CHECK(crop.render().rgb(0) == whole.rgb(3, 5)); }) < 20000);

    for (const uint32_t passes : {50u, 199u}) {  // during the training, and after it
        LoadedScene first(scene, settings), second(scene, settings);
        Render stopped(*first.job.scene, *first.job.integrator, first.job.settings);
        Render resumed(*second.job.scene, *second.job.integrator, second.job.settings);
        stopped.run({}, passes);
        if (const std::string saved = first.job.integrator->save(); !saved.empty())
            second.job.integrator->restore(saved);
        resumed.resume(stopped.film().sums(), stopped.passes());
        CHECK((rays_of([&] { resumed.run(); }) < 20000) == (passes == 199));
        CHECK(resumed.film().image().values == whole.values);
    }
}

TEST_CASE("a damaged guide is refused") {
    guiding::Course course{{{0, {std::vector(guiding::Chart::root_count, -1), {}, {guiding::Advice()}}}}};
    const std::string bytes = encode(course);
    CHECK(encode(guiding::decode_course(bytes)) == bytes);
    CHECK_THROWS_AS(guiding::decode_course(bytes.substr(0, bytes.size() - 1)), InputError);
    CHECK(load_error(ball_with_a_hot_spot(), {"integrator.guide=/dev/null"}).find("guide") != std::string::npos);

    // These have the right hash.
    guiding::Chart& chart = course.stages[0].chart;
    chart.advice[0].warp = 0;
    CHECK_THROWS_AS(guiding::decode_course(encode(course)), InputError);
    chart.advice[0].warp = -1;
    chart.centres.emplace_back(0);
    chart.links.resize(chart.links.size() + 8, 0);  // a node that leads to itself
    CHECK_THROWS_AS(guiding::decode_course(encode(course)), InputError);
}

}  // namespace
}  // namespace kaustik::test
