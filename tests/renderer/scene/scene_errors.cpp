#include <doctest/doctest.h>

#include "tests/support/scenes.h"

namespace kaustik::test {
namespace {

/// The member is on line 3.
std::string scene_with_member(const std::string& member) {
    return "{\n\"camera\": {\"position\": [0, 0, 3], \"look_at\": [0, 0, 0]},\n" + member + "\n}";
}

TEST_CASE("a mistake is reported with its file, line and the nearest valid name") {
    const std::pair<const char*, const char*> mistakes[]{
        {R"("flim": {})", "unknown key 'flim'; did you mean 'film'?"},
        {R"("film": {"filter": "gausian"})", "did you mean 'gaussian'?"},
        {R"("film": {"width": "wide"})", "'width' takes a whole number from 1 to"},
        {R"("film": {"width": 2.5})", "not 2.5"},
        {R"("film": {"width": 4, "crop": [2, 0, 3, 1]})", "'crop'"},
        {R"("sampler": {"spp": 0})", "'spp' takes a whole number"},
        {R"("integrator": {"type": "pth"})", "did you mean 'path'?"},
        {R"("integrator": {"type": "light"}, "sampler": {"noise_target": 0.1})",
         "'noise_target' does not work with light"},
        {R"("shapes": [{"type": "sphere", "radius": -1}])", "'radius' takes a number above 0, not -1"},
        {R"("shapes": [{"type": "sphere", "center": [1, 2]}])", "'center' takes a list of 3, not a list of 2"},
        {R"("shapes": [{"radius": 1}])", "needs a 'type'"},
        {R"("shapes": [{"type": "box", "min": [0, 0, 0]}])", "needs 'max'"},
        {R"("shapes": [{"type": "sphere", "transform": [{"scale": 0}]}])", "flattens"},
        {R"("materials": {"oak": {"type": "diffuse"}}, "shapes": [{"type": "sphere", "material": "oka"}])",
         "did you mean 'oak'?"},
        {R"("lights": [{"type": "directional", "direction": [0, 0, 0]}])", "'direction'"},
        {R"("lights": [{"type": "environment", "radiance": 1e39}])", "'radiance'"}};
    for (const auto& mistake : mistakes) {
        const std::string message = load_error(scene_with_member(mistake.first));
        CAPTURE(message);
        CHECK(message.find("scene.json:3: ") != std::string::npos);
        CHECK(message.find(mistake.second) != std::string::npos);
    }
}

TEST_CASE("several mistakes are reported at once, each with a caret") {
    const std::string message = load_error(scene_with_member(R"("film": {"widht": 1, "height": -1})"));
    CHECK(message.find("\n  \"film\": {\"widht\": 1, \"height\": -1}\n           ^\n") != std::string::npos);
    CHECK(message.find("'height' takes") != std::string::npos);
}

TEST_CASE("overrides reach any value, and their mistakes name them") {
    const std::string scene =
        scene_with_member(R"("integrator": {"type": "whitted", "light_samples": 2, "max_bounces": 4},
        "shapes": [{"type": "sphere"}, {"type": "sphere"}])");
    const LoadedScene changed(scene, {"shapes[1].radius=2", "shapes.0=null", "integrator.type=bdpt", "film.width=7"});
    CHECK(changed.job.scene->box.max.x == doctest::Approx(2));
    CHECK(changed.job.scene->surfaces.bindings.size() == 1);
    CHECK(changed.job.settings.film.width == 7);
    CHECK(changed.job.description.find("integrator")->to_string() == R"({"max_bounces":4,"type":"bdpt"})");

    CHECK(load_error(scene, {"film.filtr=box"}).starts_with("film.filtr=box: "));
    CHECK(load_error(scene, {"shapes.2.radius=1"}).find("has 2 items") != std::string::npos);
    CHECK(load_error(scene, {"film"}).find("KEY=VALUE") != std::string::npos);
}

}  // namespace
}  // namespace kaustik::test
