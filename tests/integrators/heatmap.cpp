#include <doctest/doctest.h>

#include "tests/support/scenes.h"
#include "tools/metrics/false_colour.h"

namespace kaustik::test {
namespace {

const std::string wall_in_full_view = R"({
    "film": {"width": 4, "height": 4},
    "camera": {"position": [0, 0, 1], "look_at": [0, 0, 0]},
    "shapes": [{"type": "quad", "corner": [-9, -9, 0], "edge_u": [18, 0, 0], "edge_v": [0, 18, 0]}]})";

TEST_CASE("the heat map of a quad shows one leaf and two triangles") {
    const auto shown = [](const std::string& show) {
        return mean_colour(
            render(wall_in_full_view, "heatmap", 2, {"integrator.show=" + show, "integrator.hottest=15"}));
    };
    CHECK(relative_error(shown("counts"), Rgb(1, 2, 3)) < 1e-5f);
    CHECK(relative_error(shown("nodes"), heat_colour(0.25f)) < 1e-4f);
    CHECK(relative_error(shown("primitives"), heat_colour(std::log2(3.f) / 4)) < 1e-4f);
    CHECK(relative_error(shown("total"), heat_colour(0.5f)) < 1e-4f);
}

TEST_CASE("what an accelerator cannot do is refused by name") {
    CHECK(load_error(wall_in_full_view, {"integrator.type=heatmap", "accelerator.type=embree"}).find("'embree'") !=
          std::string::npos);
    CHECK(load_error(wall_in_full_view, {"accelerator.type=grid", "accelerator.split=median"}).find("'split'") !=
          std::string::npos);
    CHECK(load_error(wall_in_full_view, {"accelerator.type=kdtree", "accelerator.split=median"}).empty());
}

}  // namespace
}  // namespace kaustik::test
