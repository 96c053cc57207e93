#include <doctest/doctest.h>
#include <kaustik/kaustik.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <stdexcept>

#include "tests/support/files.h"

namespace kaustik::test {
namespace {

using api::Colour;
using api::Renderer;
using api::Walk;

/// Inside a ball that emits 1 and reflects a half, light that has bounced at most n times adds up to 2 - 2^-n.
class Furnace : public ScratchFolder {
public:
    Furnace() {
        static const bool added = add_integrators();
        REQUIRE(added);
    }

    Renderer load(const std::vector<std::string>& overrides = {}) const { return Renderer(scene, overrides); }

    double mean(const std::vector<std::string>& overrides) const {
        Renderer renderer = load(overrides);
        REQUIRE(renderer.render());
        double sum = 0;
        const api::Image image = renderer.image();
        for (const float value : image.values) sum += value;
        return sum / double(image.values.size());
    }

    const std::string scene = write("furnace.json", R"({"film": {"width": 12, "height": 8}, "sampler": {"spp": 64},
        "camera": {"position": [0, 0, 0], "look_at": [0, 0, -1]},
        "shapes": [{"type": "sphere", "radius": 2, "flip": true, "emission": 1,
                    "material": {"type": "diffuse", "albedo": 0.5}}]})");

private:
    static bool add_integrators() {
        for (const int percent : {0, 50, 100})
            api::add_integrator("shadow_rays_" + std::to_string(percent), "", [percent](Walk& walk) {
                Colour sum;
                do {
                    walk.advance();
                    sum += walk.emitted();
                    if (walk.random() * 100 >= float(percent)) continue;
                    sum += walk.direct_light();
                    sum += walk.direct_light();
                } while (walk.scatter());
                return sum;
            });
        api::add_integrator("probe", "", [](Walk& walk) {
            const bool out_of_turn = walk.scatter() || walk.direct_light().r != 0 || !walk.advance() || walk.advance();
            const api::Vector p = walk.position(), n = walk.normal();
            return Colour{float(out_of_turn), -(p.x * n.x + p.y * n.y + p.z * n.z), float(walk.bounces())};
        });
        return true;
    }
};

TEST_CASE_FIXTURE(Furnace, "an added integrator is unbiased wherever it casts shadow rays") {
    for (const std::string percent : {"0", "50", "100"}) {
        CAPTURE(percent);
        const std::string type = "integrator.type=shadow_rays_" + percent;
        CHECK(mean({type}) == doctest::Approx(2).epsilon(0.01));
        CHECK(mean({type, "integrator.max_bounces=0"}) == doctest::Approx(1));
        CHECK(mean({type, "integrator.max_bounces=1"}) == doctest::Approx(1.5).epsilon(0.005));
    }
}

TEST_CASE_FIXTURE(Furnace, "a walk tells where it is, and ignores calls out of turn") {
    Renderer renderer = load({"integrator.type=probe", "film.filter=box"});
    renderer.render();
    const Colour pixel = renderer.image().at(11, 7);
    CHECK(pixel.r == 0);
    CHECK(pixel.g == doctest::Approx(2));
    CHECK(pixel.b == 0);
}

TEST_CASE_FIXTURE(Furnace, "a cancelled render continues to the same image") {
    Renderer whole = load(), broken = load();
    std::vector<double> shares;
    CHECK(whole.render({.progress = [&](std::string_view, double share) { shares.push_back(share); }, .threads = 3}));
    CHECK(shares.front() < 1);
    CHECK(shares.back() == 1);

    std::atomic<bool> cancel = false;
    CHECK_FALSE(broken.render({.progress = [&](std::string_view, double) { cancel = true; }, .cancel = &cancel}));
    CHECK(broken.image().values != whole.image().values);
    CHECK(broken.render());
    CHECK(broken.image().values == whole.image().values);
}

TEST_CASE_FIXTURE(Furnace, "the library writes what the command does, with added integrators too") {
    Renderer renderer = load({"integrator.type=shadow_rays_0"});
    renderer.render();
    renderer.write(*this / "library.exr");
    const std::string output = *this / "command.exr";
    const char* arguments[] = {"",   "render",      scene.c_str(), "--quiet", "--integrator=shadow_rays_0",
                               "-o", output.c_str()};
    CHECK(api::run_command(std::size(arguments), arguments) == 0);
    CHECK(read("library.exr") == read("command.exr"));
}

TEST_CASE_FIXTURE(Furnace, "the library keeps to its threads, and leaves the host's own alone") {
    const auto host_limit = [] {
        return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    };
    const size_t before = host_limit();
    for (const int asked : {0, 1}) {
        Renderer renderer(scene, {}, asked == 0 ? 1 : 2);
        int steps = 0;
        const auto check_threads = [&](std::string_view, double) {
            CHECK(tbb::this_task_arena::max_concurrency() == 1);
            CHECK(host_limit() == before);
            ++steps;
        };
        CHECK(renderer.render({.progress = check_threads, .threads = asked}));
        CHECK(steps > 0);
    }
}

TEST_CASE_FIXTURE(Furnace, "the library reports bad input") {
    CHECK_THROWS_WITH_AS(load({"film.widht=3"}), doctest::Contains("widht"), std::runtime_error);
    CHECK_THROWS_WITH_AS(api::add_integrator("path", "", {}), doctest::Contains("already"), std::runtime_error);
    Renderer renderer = load({R"(lights=[{"type": "ambient", "radiance": 1}])"});
    CHECK(renderer.take_warnings().size() == 1);
    CHECK(renderer.take_warnings().empty());
}

}  // namespace
}  // namespace kaustik::test
