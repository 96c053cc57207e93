#include <doctest/doctest.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "materials/base/files/atomic_file.h"
#include "materials/base/image/alpha.h"
#include "materials/base/image/read_image.h"
#include "tests/support/files.h"
#include "tests/tools/run_command.h"

namespace kaustik::test {
namespace {

/// A glowing card, whose edge runs down the middle of a column of pixels.
struct CardFolder : ScratchFolder {
    std::string scene = write("scene.json", R"({"film": {"width": 16, "height": 4}, "sampler": {"spp": 64},
        "camera": {"type": "orthographic", "height": 4, "position": [0, 0, 1], "look_at": [0, 0, 0]},
        "shapes": [{"type": "quad", "corner": [-50, -50, 0], "edge_u": [50.5, 0, 0], "edge_v": [0, 100, 0], "emission": 0.8}]})");

    CommandOutput render(const std::string& output, std::vector<std::string> more = {}) const {
        more.insert(more.begin(), {"render", scene, "--quiet", "-o", *this / output});
        return run_command(more);
    }
};

TEST_CASE_FIXTURE(CardFolder, "each format holds alpha as it says, with every filter") {
    for (const char* filter : {"film.filter=box", "film.filter=lanczos"})
        for (const char* name : {"card.exr", "card.tif", "card.png"}) {
            CAPTURE(name);
            REQUIRE(render(name, {"--layers", "alpha", "--set", filter}).status == 0);
            const Image image = read_image(*this / name);
            CHECK(image.straight_alpha == std::string_view(name).ends_with("png"));
            const float alpha = image.pixel(8)[image.find_channel("A")];
            CHECK(std::abs(alpha - 0.5f) < 0.15f);
            CHECK(std::abs(image.rgb(8).y - (image.straight_alpha ? 0.8f : 0.8f * alpha)) < 0.01f);
            CHECK(std::abs(with_multiplied_alpha(image, true).rgb(8).y - 0.8f * alpha) < 0.01f);
        }
    // The sky is no part of the card's colour.
    REQUIRE(render("sky.png", {"--layers", "alpha", "--set", R"(lights=[{"type": "environment", "radiance": 0.3}])"})
                .status == 0);
    CHECK(std::abs(read_image(*this / "sky.png").rgb(8).y - 0.8f) < 0.01f);
    REQUIRE(run_command({"tonemap", *this / "sky.png", "-o", *this / "again.png"}).status == 0);
    CHECK(read("again.png") == read("sky.png"));
}

TEST_CASE_FIXTURE(CardFolder, "an output that is a link is written where it leads, or refused at once") {
    std::filesystem::create_directory(*this / "store");
    std::filesystem::create_symlink("store/out.exr", *this / "out.exr");
    for (int run = 0; run < 2; ++run) CHECK(render("out.exr").status == 0);
    CHECK((std::filesystem::is_symlink(*this / "out.exr") && std::filesystem::exists(*this / "store/out.exr")));
    CHECK(contains(render("out.exr", {"-o", *this / "store/out.exr"}).err, "two outputs"));

    std::filesystem::create_symlink("unmounted/lost.exr", *this / "lost.exr");
    std::filesystem::create_symlink("loop.exr", *this / "loop.exr");
    for (const char* name : {"lost.exr", "loop.exr"}) CHECK(render(name, {"--spp", "1000000000"}).status == 2);
    CHECK(contains(render("wide.jpg", {"--resolution", "65501x1", "--spp", "1000000000"}).err, "wide.jpg: a JPEG"));
}

TEST_CASE_FIXTURE(CardFolder, "an open stream is appended to") {
    const int log = open(write("job.log", "before\n").c_str(), O_WRONLY | O_APPEND);
    replace_file(fmt::format("/dev/fd/{}", log), "after\n");
    close(log);
    CHECK(read("job.log") == "before\nafter\n");
}

TEST_CASE_FIXTURE(CardFolder, "render says what check says, and why an image is black") {
    CHECK(render("out.exr").err.empty());
    const std::string pale = R"(shapes.0.material={"type": "diffuse", "albedo": 80})";
    CHECK(contains(render("out.exr", {"--set", pale}).err, "above 1"));
    CHECK(render("out.exr", {"--set", pale, "--strict"}).status == 2);

    const auto reason = [&](const std::string& shapes) {
        return render("out.exr",
                      {"--set", "camera.height=0.01", "--set", R"(lights=[{"type": "point", "position": [0, 3, 3]}])",
                       "--set", "shapes=[" + shapes + "]"})
            .err;
    };
    CHECK(contains(reason(R"({"type": "sphere", "radius": 2})"), "black all over: the camera is inside"));
    CHECK(contains(reason(R"({"type": "sphere", "radius": 0.5}, {"type": "sphere", "center": [0, 3, 3]})"),
                   "black all over: a light is shut inside"));
    CHECK(contains(render("out.exr", {"--set", "shapes.0.emission=0"}).err, "black all over: there is no light"));
    CHECK(render("out.exr", {"--crop", "12,0,4,4"}).err.empty());
}

TEST_CASE_FIXTURE(CardFolder, "a launcher's variables start no MPI for other commands, and lone Slurm tasks are told") {
    const auto with = [&](const std::vector<std::pair<const char*, const char*>>& variables,
                          const std::vector<std::string>& command) {
        for (const auto& [name, value] : variables) setenv(name, value, 1);
        CommandOutput output = run_command(command);
        for (const auto& variable : variables) unsetenv(variable.first);
        return output;
    };
    CHECK(with({{"OMPI_COMM_WORLD_SIZE", "2"}, {"OMPI_COMM_WORLD_RANK", "0"}}, {"check", scene}).out ==
          run_command({"check", scene}).out);
    CHECK(contains(with({{"PMI_SIZE", "2"}, {"PMI_RANK", "1"}}, {"check", scene}).err, "to rank 0"));
    std::vector<std::string> command{"render", scene, "--quiet", "-o", *this / "out.exr"};
    CHECK(contains(with({{"SLURM_STEP_NUM_TASKS", "4"}, {"SLURM_PROCID", "1"}}, command).err, "Slurm task 1 of 4"));
    command.insert(command.end(), {"--shard", "2/4"});
    CHECK(with({{"SLURM_STEP_NUM_TASKS", "4"}, {"SLURM_PROCID", "1"}}, command).err.empty());
}

}  // namespace
}  // namespace kaustik::test
