#include "materials/base/image/read_image.h"
#include "materials/base/image/write_image.h"
#include "tests/tools/reports/fixtures.h"
#include "tools/cli/compare/variant.h"

namespace kaustik {
namespace {

using test::contains;

struct CompareBench {
    test::ScratchFolder folder;
    std::string scene = folder.write("room.json", test::glowing_room);

    test::CommandOutput compare(const std::string& variants, std::vector<std::string> arguments) const {
        arguments.insert(arguments.begin(), {"compare", scene, "--integrators", variants, "-o", folder / "out"});
        return test::run_command(arguments);
    }

    std::string exact_reference(int width = 24) const {
        Image image(width, 16);
        std::fill(image.values.begin(), image.values.end(), 2.f);
        write_image(folder / "exact.exr", image);
        return folder / "exact.exr";
    }

    Value results() const { return read_json(folder / "out/results.json"); }
    double figure(size_t row, const char* key) const {
        return results().find("results")->children().at(row).find(key)->number();
    }
};

TEST_CASE("variants are parsed into overrides") {
    const std::vector<Variant> variants =
        parse_variants("ao, path:max_bounces=2:accel=kdtree:sampler=grid:film.crop=[0,0,4,4]");
    REQUIRE(variants.size() == 2);
    CHECK(variants[1].integrator == "path");
    CHECK(variants[1].overrides == std::vector<std::string>{"integrator.max_bounces=2", "accelerator.type=kdtree",
                                                            "sampler.type=grid", "film.crop=[0,0,4,4]"});
    for (const char* list : {"", "path,", "path,path", "path:a=1,b=2"})
        CHECK_THROWS_AS(parse_variants(list), InputError);
}

TEST_CASE_FIXTURE(CompareBench, "compare tells bias from noise") {
    const auto output = compare("path:max_bounces=1,path", {"--spp", "16", "--reference", exact_reference()});
    REQUIRE(output.status == 0);
    CHECK(contains(output.out, "path:max_bounces=1"));
    CHECK(figure(0, "spp") == 16);
    CHECK(std::abs(figure(0, "bias") / (0.25 / 4.01) - 1) < 0.03);
    CHECK(std::abs(figure(0, "brightness") - 0.75) < 0.005);
    CHECK(std::abs(figure(1, "bias")) < figure(1, "bias_margin"));
    CHECK(std::abs(figure(1, "noise") / figure(1, "relmse") - 1) < 0.4);
    CHECK(folder.read("out/results.csv").starts_with("name,integrator,seconds,spp,relmse,"));

    REQUIRE(compare("path", {"--spp", "16", "--runs", "1", "--reference-spp", "4"}).status == 0);
    REQUIRE(test::run_command({"render", scene, "--spp", "16", "-o", folder / "plain.exr"}).status == 0);
    CHECK(read_image(folder / "out/path.exr").values == read_image(folder / "plain.exr").values);
}

TEST_CASE_FIXTURE(CompareBench, "compare knows the noise of a reference that it made, also when given it again") {
    REQUIRE(compare("path", {"--spp", "4"}).status == 0);
    const double stated = results().find("reference")->find("relmse")->number();
    const auto diff = test::run_command({"diff", folder / "out/reference.exr", exact_reference(), "--json"});
    const double actual = read_json(folder.write("diff.json", diff.out)).find("relmse")->number();
    CHECK(std::abs(stated / actual - 1) < 0.3);
    REQUIRE(compare("path", {"--spp", "4", "--reference", folder / "out/reference.exr"}).status == 0);
    CHECK(std::abs(results().find("reference")->find("relmse")->number() / stated - 1) < 0.01);
}

TEST_CASE_FIXTURE(CompareBench, "one run at equal time has no figure for noise") {
    REQUIRE(compare("path", {"--time", "0.1", "--runs", "1", "--reference", exact_reference()}).status == 0);
    CHECK(figure(0, "spp") >= 1);
    CHECK(results().find("results")->children()[0].find("noise")->is(Value::Kind::null));
}

TEST_CASE_FIXTURE(CompareBench, "compare refuses slips early, and goes on past a variant that fails") {
    CHECK(contains(compare("path,whited", {}).err, "whitted"));
    CHECK(compare("path:max_bounce=1", {}).status == 2);
    CHECK(compare("path", {"--reference-integrator", "whitted"}).status == 2);
    CHECK_FALSE(std::filesystem::exists(folder / "out"));
    CHECK(contains(compare("path", {"--reference", exact_reference(25)}).err, "25x16"));
    CHECK(compare("path:film.width=9,whitted", {"--spp", "1", "--reference", exact_reference()}).status == 2);
    CHECK(results().find("results")->children().size() == 1);
}

TEST_CASE_FIXTURE(CompareBench, "the comparison page works in a browser" * doctest::test_suite("slow")) {
    REQUIRE(compare("path:max_bounces=1,path", {"--spp", "16", "--reference", exact_reference()}).status == 0);
    test::check_page(folder, "out/index.html", "checkComparison");
}

TEST_CASE_FIXTURE(CompareBench, "compare finds a gross error in a few pixels") {
    const std::string reference = exact_reference();
    REQUIRE(compare("path:shapes.1.emission=30,path", {"--spp", "16", "--reference", reference}).status == 0);
    CHECK(figure(0, "bias") > 10 * figure(0, "bias_margin"));
    CHECK(figure(1, "bias") <= figure(1, "bias_margin"));
}

TEST_CASE_FIXTURE(CompareBench, "a reference that shares the seed does not flatter") {
    REQUIRE(test::run_command({"render", scene, "--spp", "4", "-o", folder / "same.exr"}).status == 0);
    REQUIRE(compare("path", {"--spp", "4", "--runs", "1", "--reference", folder / "same.exr"}).status == 0);
    CHECK(figure(0, "relmse") > 1e-4);
}

TEST_CASE_FIXTURE(CompareBench, "the reference holds the caustics that path drops" * doctest::test_suite("slow")) {
    scene = folder.write(
        "pane.json",
        R"({"film": {"width": 8, "height": 8}, "camera": {"position": [0, 0.5, 0], "look_at": [0, 0, 0], "up": [0, 0, -1], "fov": 120},
        "shapes": [{"type": "disk", "normal": [0, 1, 0], "radius": 2, "material": {"type": "diffuse", "albedo": 0.1}},
                   {"type": "box", "min": [-2, 1, -2], "max": [2, 1.01, 2], "material": {"type": "dielectric"}}],
        "lights": [{"type": "directional", "direction": [0, -1, 0]}]})");
    CHECK(contains(compare("path,vcm", {"--spp", "64", "--runs", "1"}).err, "reference is made with bdpt"));
    CHECK(figure(0, "brightness") < 0.01);
    CHECK(figure(1, "brightness") == doctest::Approx(1).epsilon(0.1));
}

TEST_CASE_FIXTURE(CompareBench, "a report that cannot be written is refused before any render") {
    std::filesystem::create_directories(folder / "out/results.csv");
    CHECK(contains(compare("path", {"--spp", "1000000000"}).err, "results.csv: cannot write"));
}

}  // namespace
}  // namespace kaustik
