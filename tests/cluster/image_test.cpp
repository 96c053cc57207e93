#include "integrators/integrators.h"
#include "materials/base/image/read_image.h"
#include "materials/base/parameters/json.h"
#include "renderer/render/loop/checkpoint.h"
#include "renderer/render/loop/integrator.h"
#include "tests/cluster/launch.h"

namespace kaustik::test {
namespace {

void check_equal_to_rounding(const std::string& path, const std::string& reference_path) {
    const Image image = read_image(path), reference = read_image(reference_path);
    REQUIRE(image.channels == reference.channels);
    REQUIRE(image.values.size() == reference.values.size());
    size_t unequal = 0;
    for (size_t i = 0; i < image.values.size(); ++i)
        unequal += !(std::abs(image.values[i] - reference.values[i]) <= 1e-6 * std::abs(reference.values[i]) + 1e-9);
    CHECK(unequal == 0);
    CHECK(*std::max_element(image.values.begin(), image.values.end()) > 0.1f);
}

void check_same_as_alone(const ClusterFolder& folder, int ranks, const std::string& options) {
    CAPTURE(ranks);
    CAPTURE(options);
    check_status(folder.alone("render a.json -o alone.exr " + options), 0);
    check_status(folder.on_ranks(ranks, "render a.json -o shared.exr --stats stats.json " + options), 0);
    check_equal_to_rounding("shared.exr", "alone.exr");
    CHECK(read_json("stats.json").find("ranks")->number() == ranks);
}

/// A shell command that signals the process of a rank once there is a checkpoint.
std::string signal_after_checkpoint(const char* signal) {
    return fmt::format("while [ ! -s state ] && kill -0 $!; do sleep 0.05; done; kill -{} $(cat pid)", signal);
}

/// One rank that leaves its process ID in the file "pid".
std::string known_rank(const std::string& arguments) {
    return "echo $$ >pid; " + ClusterFolder::group(1, arguments);
}

TEST_CASE_FIXTURE(ClusterFolder, "ranks render the image of a single process") {
    for (const int ranks : {1, 2, 4})
        check_same_as_alone(*this, ranks, "--spp 100 --set film.filter=mitchell --layers alpha,depth,sample_count");
}

TEST_CASE_FIXTURE(ClusterFolder, "every integrator renders across ranks" * doctest::test_suite("slow")) {
    add_builtin_integrators();
    const std::map<std::string, std::string> thrift{
        {"photon", " --set integrator.photons=5000 --set integrator.caustic_photons=100"},
        {"radiosity", " --set integrator.resolution=4 --set integrator.subdivisions=0"}};
    for (const std::string& name : integrator_family().names())
        check_same_as_alone(*this, 2, "--integrator " + name + (thrift.contains(name) ? thrift.at(name) : ""));
}

TEST_CASE_FIXTURE(ClusterFolder,
                  "ranks share a cropped shard, or fewer passes than ranks" * doctest::test_suite("slow")) {
    check_same_as_alone(*this, 2, "--shard 2/3 --spp 20 --crop 3,2,16,12");
    check_same_as_alone(*this, 4, "--spp 2");
}

TEST_CASE_FIXTURE(ClusterFolder, "ranks stop at the time limit, and only rank 0 writes" * doctest::test_suite("slow")) {
    write_scenes("other");
    const std::string arguments = "render a.json -o shared.exr --checkpoint state --time 0.3";
    check_status(launch(group(1, arguments) + group(1, arguments, "other")), 0, "on 2 ranks");
    CHECK_FALSE(std::filesystem::exists("other/shared.exr"));
    CHECK_FALSE(std::filesystem::exists("other/state"));
    alone(fmt::format("render a.json -o alone.exr --spp {}", decode_checkpoint(read("state"), "").passes));
    check_equal_to_rounding("shared.exr", "alone.exr");
}

TEST_CASE_FIXTURE(ClusterFolder, "a rank with other files or arguments is refused" * doctest::test_suite("slow")) {
    write_scenes("other");
    const std::string arguments = "render a.json -o shared.exr";
    const std::string groups = group(2, arguments) + group(1, arguments, "other");
    write("other/floor.mtl", "newmtl floor\nKd 0.6 0.5 0.5\n");
    check_status(launch(groups), 2, "is refused: it has other scene files");
    std::filesystem::remove("other/floor.obj");
    check_status(launch(groups), 2, "rank 2 on ");
    check_status(launch(group(1, arguments) + group(1, arguments + " --spp 3")), 2, "other arguments");
    CHECK_FALSE(std::filesystem::exists("shared.exr"));
}

TEST_CASE_FIXTURE(ClusterFolder, "ranks speak with one voice" * doctest::test_suite("slow")) {
    const CommandOutput failure = on_ranks(3, "render missing.json");
    check_status(failure, 2, "missing.json: cannot read");
    CHECK(failure.err.find("cannot read") == failure.err.rfind("cannot read"));
    check_status(on_ranks(2, "render a.json --set sampler.noise_target=0.1"), 2, "noise_target");
    CHECK(on_ranks(2, "--version").out == alone("--version").out);
}

TEST_CASE_FIXTURE(ClusterFolder, "a rerun continues after a rank has died" * doctest::test_suite("slow")) {
    const std::string endless =
        "render a.json -o shared.exr --checkpoint state --checkpoint-interval 0 --spp 100000000";
    const std::string two = group(2, endless), victim = known_rank(endless);
    SUBCASE("an assistant") {
        CHECK(launch(two + victim, signal_after_checkpoint("KILL")).status != 0);
    }
    SUBCASE("rank 0") {
        CHECK(launch(victim + two, signal_after_checkpoint("KILL")).status != 0);
    }
    SUBCASE("by a signal") {
        check_status(launch(two + victim, signal_after_checkpoint("TERM")), 130);
    }

    // A mark on the saved sums shows that they are used, and not rendered again.
    Checkpoint saved = decode_checkpoint(read("state"), "");
    const std::string spp = std::to_string(saved.passes + 20);
    saved.sums.at(1) += 1000;
    write("state", encode_checkpoint(saved));
    check_status(on_ranks(2, "render a.json -o shared.exr --checkpoint state --spp " + spp), 0);
    alone("render a.json --checkpoint unbroken --spp " + spp);
    Checkpoint unbroken = decode_checkpoint(read("unbroken"), "");
    unbroken.sums.at(1) += 1000;
    write("unbroken", encode_checkpoint(unbroken));
    alone("render a.json -o alone.exr --checkpoint unbroken --spp " + spp);
    check_equal_to_rounding("shared.exr", "alone.exr");
}

TEST_CASE_FIXTURE(ClusterFolder, "ranks continue from the middle of a pass" * doctest::test_suite("slow")) {
    alone("render a.json --checkpoint state --spp 3");
    alone("render a.json --checkpoint ahead --spp 5");
    Checkpoint uneven = decode_checkpoint(read("state"), "");
    std::copy_n(decode_checkpoint(read("ahead"), "").sums.begin(), 200 * uneven.stride, uneven.sums.begin());
    write("state", encode_checkpoint(uneven));
    check_status(on_ranks(2, "render a.json -o shared.exr --checkpoint state"), 0);
    alone("render a.json -o alone.exr");
    check_equal_to_rounding("shared.exr", "alone.exr");
}

}  // namespace
}  // namespace kaustik::test
