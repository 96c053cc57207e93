// The files in v1/ were written by the first release that had their format. If a case here fails, mend the program and
// not the files.

#include <doctest/doctest.h>

#include "materials/base/image/read_image.h"
#include "tests/support/files.h"
#include "tests/tools/run_command.h"

namespace kaustik::test {
namespace {

struct VersionOneFiles : ScratchFolder {
    VersionOneFiles() { std::filesystem::copy(source_folder() / "tests/tools/stored/v1", path()); }

    static void run(const std::vector<std::string>& arguments, int status = 0) {
        const CommandOutput output = run_command(arguments);
        INFO(output.out, output.err);
        REQUIRE(output.status == status);
    }

    /// That out.exr shows the wall of scene.json, in every layer.
    void check_wall(int samples) const {
        const Image image = read_image(*this / "out.exr");
        REQUIRE(image.pixel_count() == 6);
        const std::pair<std::string, double> expected[]{
            {"R", 0.25},       {"B", 2},         {"A", 1},  {"albedo.G", 0.2},
            {"normal.Z", 1},   {"Z", 2},         {"id", 2}, {"sample_count.Y", samples},
            {"position.Z", 0}, {"variance.G", 0}};
        for (const auto& channel : expected) {
            CAPTURE(channel.first);
            const int index = image.find_channel(channel.first);
            REQUIRE(index >= 0);
            CHECK(image.pixel(4)[index] == doctest::Approx(channel.second).epsilon(1e-4));
        }
    }
};

TEST_CASE_FIXTURE(VersionOneFiles, "a guide of version 1 is followed") {
    run({"render", path() / "scene.json", "--spp", "4", "--strict", "--set",
         "integrator.guide=" + (path() / "wall.guide").string(), "-o", path() / "out.exr"});
    check_wall(4);
}

TEST_CASE_FIXTURE(VersionOneFiles, "a checkpoint of version 1 is resumed") {
    for (const int spp : {1, 8}) {
        run({"render", path() / "scene.json", "--checkpoint", path() / "five-samples.checkpoint", "--spp",
             std::to_string(spp), "-o", path() / "out.exr"});
        check_wall(std::max(spp, 5));
    }
}

TEST_CASE_FIXTURE(VersionOneFiles, "shards of version 1 merge with each other, and with new ones") {
    const std::vector<std::string> merge{"merge", path() / "shard-1.exr", path() / "shard-2.exr", "-o",
                                         path() / "out.exr"};
    run(merge);
    check_wall(5);
    run({"render", path() / "scene.json", "--shard", "2/2", "--spp", "8", "-o", path() / "shard-2.exr"});
    run(merge);
    check_wall(3 + 4);
}

TEST_CASE_FIXTURE(VersionOneFiles, "a radiosity solution of version 1 is shown") {
    // The solution holds one bounce, and solving again would give them all: 1 + ½, where they would give 2.
    run({"render", path() / "room.json", "--set", "integrator.solution=" + (path() / "room.rad").string(), "-o",
         path() / "out.exr"});
    const Image image = read_image(*this / "out.exr");
    for (const float value : image.values) CHECK(value == doctest::Approx(1.5).epsilon(0.03));
}

TEST_CASE_FIXTURE(VersionOneFiles, "a suite and references of version 1 pass, and still find a fault") {
    run({"regress", path() / "suite.json", "--seed", "1"});
    std::string scene = read("scene.json");
    write("scene.json", scene.replace(scene.find("[0.1,"), 4, "[0.2"));
    run({"regress", path() / "suite.json", "--seed", "1"}, 1);
}

}  // namespace
}  // namespace kaustik::test
