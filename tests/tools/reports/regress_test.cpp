#include "tests/tools/reports/fixtures.h"

namespace kaustik {
namespace {

using test::contains;

struct SuiteBench {
    test::ScratchFolder folder;

    SuiteBench() { folder.write("room.json", test::glowing_room); }

    static std::string entry(const std::string& name, const std::string& more = "",
                             const std::string& reference = "refs/a.exr") {
        return R"({"name": ")" + name + R"(", "scene": "room.json", "reference": ")" + reference + "\", " + more +
               "},\n";
    }

    test::CommandOutput regress(const std::string& cases, std::vector<std::string> arguments = {}) const {
        arguments.insert(arguments.begin(),
                         {"regress", folder.write("suite.json", "{\"version\": 1, \"cases\": [\n" + cases + "]}")});
        return test::run_command(arguments);
    }
};

TEST_CASE_FIXTURE(SuiteBench, "other noise passes, and a brighter image or a wrong object fails") {
    CHECK(contains(regress(entry("a")).err, "--update"));
    REQUIRE(regress(entry("a"), {"--update"}).status == 0);
    CHECK(contains(regress(entry("a"), {"--threads", "3"}).out, "1 identical"));
    for (const char* seed : {"1", "2"}) CHECK(contains(regress(entry("a"), {"--seed", seed}).out, "1 passed"));
    CHECK(regress(entry("a", R"("set": {"shapes.0.emission": 1.02})"), {"--seed", "3"}).status == 1);
    const auto object = regress(entry("a", R"("set": {"shapes.1.emission": 0})"), {"--seed", "3"});
    CHECK(object.status == 1);
    CHECK(contains(object.out, "instead of"));
}

TEST_CASE_FIXTURE(SuiteBench, "a case may ask for equality, or for a threshold") {
    const std::string quick = R"("set": {"sampler": {"spp": 4}}, )", exact = entry("a", quick + R"("exact": true)");
    REQUIRE(test::run_command({"render", folder / "room.json", "--spp", "4", "-o", folder / "plain.exr"}).status == 0);
    CHECK(regress(entry("a", quick + R"("exact": true)", "plain.exr")).status == 0);
    CHECK(contains(regress(entry("a", quick, "plain.exr")).err, "needs a reference from --update"));
    REQUIRE(regress(exact, {"--update"}).status == 0);
    CHECK(regress(exact).status == 0);
    CHECK(regress(exact, {"--seed", "1"}).status == 1);
    CHECK(regress(entry("a", quick + R"("max_relmse": 0.5, "max_flip": 0.9)"), {"--seed", "1"}).status == 0);
    CHECK(regress(entry("a", quick + R"("max_relmse": 1e-9)"), {"--seed", "1"}).status == 1);
    CHECK(regress(entry("a", quick + R"("max_flip": 1e-9)"), {"--seed", "1"}).status == 1);
}

TEST_CASE_FIXTURE(SuiteBench, "a broken case does not stop the rest") {
    const std::string cases = entry("typo", R"("exakt": true)") +
                              entry("bad <set>", R"("set": {"film.widht": 3})", "b.exr") + "7,\n" + entry("good") +
                              entry("shares", R"("set": {"integrator.max_bounces": 1})") + entry("good");
    const auto output = regress(cases, {"--update", "--junit", folder / "junit.xml"});
    CHECK(output.status == 2);
    CHECK(contains(output.out, "6 cases: 1 updated, 1 failed, 4 errors"));
    CHECK(contains(output.err, "suite.json:2:"));
    CHECK(contains(output.err, "suite.json:3:"));
    const std::string xml = folder.read("junit.xml");
    CHECK(contains(xml, R"(tests="6" failures="1" errors="4")"));
    CHECK(contains(xml, "bad &lt;set&gt;"));

    CHECK(contains(regress(cases, {"--filter", "*s*", "--exclude", "bad*", "--exclude", "case ?"}).out,
                   "1 case: 1 failed"));
    CHECK(regress(cases, {"--filter", "god"}).status == 2);
    CHECK(regress("").status == 2);
}

TEST_CASE_FIXTURE(SuiteBench, "the page of failures works in a browser" * doctest::test_suite("slow")) {
    REQUIRE(regress(entry("a", R"("set": {"sampler.spp": 256})"), {"--update"}).status == 0);
    REQUIRE(
        regress(entry("</script><b>&", R"("set": {"shapes.1.emission": 0})"), {"--report", folder / "report"}).status ==
        1);
    test::check_page(folder, "report/index.html", "checkSuite");
}

TEST_CASE_FIXTURE(SuiteBench, "a PNG reference is held to the picture as it is displayed") {
    const auto verdict = [&](const char* exposure, const char* emission) {
        REQUIRE(test::run_command({"render", folder / "room.json", "--exposure", exposure, "-o", folder / "shown.png"})
                    .status == 0);
        return regress(entry("a",
                             std::string(R"("max_relmse": 0.002, "set": {"display.exposure": )") + exposure +
                                 R"(, "shapes.0.emission": )" + emission + "}",
                             "shown.png"))
            .status;
    };
    CHECK(verdict("0", "1") == 2);  // all above white
    CHECK(verdict("-2", "1") == 0);
    CHECK(verdict("-2", "0.25") == 1);
}

TEST_CASE_FIXTURE(SuiteBench, "--update keeps a reference when a file of the scene has gone") {
    folder.write("tile.obj", "mtllib tile.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    folder.write("tile.mtl", "newmtl paint\nmap_Kd paint.ppm\n");
    folder.write("paint.ppm", "P3 1 1 255 200 20 20\n");
    folder.write("room.json",
                 R"({"film": {"width": 8, "height": 8}, "camera": {"position": [0, 0, 2], "look_at": [0, 0, 0]},
        "shapes": [{"type": "mesh", "file": "tile.obj"}], "lights": [{"type": "environment"}]})");
    const std::string tiled = entry("a", R"("exact": true)");
    REQUIRE(regress(tiled, {"--update"}).status == 0);
    const std::string good = folder.read("refs/a.exr");
    for (const char* lost : {"paint.ppm", "tile.mtl"}) {
        std::filesystem::remove(folder / lost);
        const test::CommandOutput refusal = regress(tiled, {"--update"});
        CHECK((refusal.status == 2 && contains(refusal.err, lost)));
        CHECK(folder.read("refs/a.exr") == good);
    }
    CHECK(regress(tiled, {"--update", "--allow-missing"}).status == 0);
    CHECK(folder.read("refs/a.exr") != good);
}

}  // namespace
}  // namespace kaustik
