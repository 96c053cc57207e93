#include "tests/cluster/launch.h"

namespace kaustik::test {
namespace {

constexpr const char* five_scenes = "render a.json b.json c.json d.json e.json ";

constexpr const char* shared_suite = R"({"version": 1, "cases": [
    {"name": "a", "scene": "a.json", "reference": "refs/a.exr", "exact": true},
    {"name": "a again", "scene": "a.json", "reference": "refs/a.exr", "exact": true},
    {"name": "b", "scene": "b.json", "reference": "more/b.exr", "exact": true},
    {"name": "c", "scene": "c.json", "reference": "refs/c.exr"}]})";

TEST_CASE_FIXTURE(ClusterFolder, "ranks share a batch, and only rank 0 writes") {
    write_scenes("other");
    alone(five_scenes + std::string("-o alone-{name}.exr"));
    // The second round continues from checkpoints that only rank 0 has.
    for (const std::string spp : {"8", "4"}) {
        const std::string arguments = five_scenes + ("-o {name}.exr --checkpoint {name}.state --spp " + spp);
        check_status(launch(group(1, arguments) + group(3, arguments, "other")), 0, "5 of 5 scenes");
        for (const std::string name : {"a", "b", "c", "d", "e"}) {
            CHECK(read(name + ".exr") == read("alone-" + name + ".exr"));
            CHECK_FALSE(std::filesystem::exists("other/" + name + ".exr"));
            std::filesystem::remove(name + ".exr");
        }
    }
}

TEST_CASE_FIXTURE(ClusterFolder, "a batch goes on past a failure on another rank" * doctest::test_suite("slow")) {
    std::filesystem::create_directory("b.png");
    check_status(on_ranks(2, five_scenes), 2, "4 of 5 scenes rendered, 1 failed\n  failed: b.json");
}

TEST_CASE_FIXTURE(ClusterFolder, "a free rank takes the cases that a busy one cannot" * doctest::test_suite("slow")) {
    // Rank 0 gets the first scene, and is still at it when the last is written.
    write("long.json", R"({"include": ["a.json"], "sampler": {"spp": 1000000000}})");
    const CommandOutput output =
        launch(group(2, "render long.json b.json c.json d.json e.json"),
               "while [ ! -s e.png ] && kill -0 $!; do sleep 0.05; done; [ -e long.png ] && touch early; kill $!");
    CAPTURE(output.err);
    for (const char* image : {"b.png", "c.png", "d.png", "e.png"}) CHECK(std::filesystem::exists(image));
    CHECK_FALSE(contains(output.err, "long.json"));
    CHECK_FALSE(std::filesystem::exists("early"));
}

TEST_CASE_FIXTURE(ClusterFolder, "a batch refuses a rank with other files" * doctest::test_suite("slow")) {
    write_scenes("other");
    SUBCASE("changed") {
        write("other/floor.mtl", "newmtl floor\nKd 0.6 0.5 0.5\n");
    }
    SUBCASE("missing, which alone is only a warning") {
        std::filesystem::remove("other/floor.mtl");
    }
    check_status(launch(group(1, five_scenes) + group(1, five_scenes, "other")), 2,
                 "is refused: it has other contents for 'floor.mtl'");
    CHECK_FALSE(std::filesystem::exists("b.png"));
}

TEST_CASE_FIXTURE(ClusterFolder, "ranks share a regression suite" * doctest::test_suite("slow")) {
    write("suite.json", shared_suite);
    CHECK(contains(on_ranks(4, "regress suite.json --update").out, "4 cases: 1 identical, 3 updated"));
    CHECK(contains(alone("regress suite.json").out, "4 cases: 4 identical"));
    CHECK(contains(on_ranks(1, "regress suite.json").out, "4 cases: 4 identical"));

    write("floor.mtl", "newmtl floor\nKd 0.1 0.9 0.1\n");
    check_status(alone("regress suite.json --report alone"), 1);
    const CommandOutput output = on_ranks(2, "regress suite.json --report shared --junit junit.xml");
    check_status(output, 1);
    CHECK(contains(output.out, "4 cases: 4 failed"));
    CHECK(contains(read("junit.xml"), R"(tests="4" failures="4")"));
    for (const auto& file : std::filesystem::directory_iterator("alone"))
        if (file.path().extension() == ".exr") CHECK(read(file.path()) == read("shared" / file.path().filename()));
}

}  // namespace
}  // namespace kaustik::test
