#include <doctest/doctest.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "materials/base/image/read_image.h"
#include "materials/base/parameters/json.h"
#include "renderer/render/loop/checkpoint.h"
#include "tests/support/files.h"
#include "tests/tools/run_command.h"
#include "tools/cli/render/progress.h"
#include "tools/cli/render/render_options.h"
#include "tools/cli/shared/interrupt.h"

namespace kaustik::test {
namespace {

using Arguments = std::vector<std::string>;

class RenderFolder : public ScratchFolder {
public:
    RenderFolder() {
        write("scene.json", R"({"film": {"width": 24, "height": 16}, "sampler": {"spp": 4},
            "camera": {"position": [0, 1, 3], "look_at": [0, 0, 0]},
            "shapes": [{"type": "box", "min": [-2, -1, -2], "max": [2, 0, 2]}, {"type": "sphere", "radius": 0.6}],
            "lights": [{"type": "environment"}]})");
    }

    std::string at(const std::string& name) const { return (*this / name).string(); }

    Arguments command(const std::string& output, const Arguments& more) const {
        Arguments arguments{"render", at("scene.json"), "--quiet", "-o", at(output)};
        arguments.insert(arguments.end(), more.begin(), more.end());
        return arguments;
    }

    auto render(const std::string& output, const Arguments& more = {}) const {
        return run_command(command(output, more));
    }

    /// Starts an endless render that saves all the time, signals it a while after its first save, and returns its wait
    /// status.
    int signal_a_render(int signal, int milliseconds) const {
        std::filesystem::remove(at("out.exr"));
        Arguments arguments =
            command("out.exr", {"--spp", "100000000", "--checkpoint", at("state"), "--checkpoint-interval", "0"});
        arguments.insert(arguments.begin(), kaustik_program().string());
        std::vector<char*> pointers;
        for (std::string& argument : arguments) pointers.push_back(argument.data());
        pointers.push_back(nullptr);
        pid_t child = 0;
        REQUIRE(posix_spawn(&child, pointers[0], nullptr, nullptr, pointers.data(), environ) == 0);
        int status = 0;
        while (!std::filesystem::exists(at("out.exr"))) {
            REQUIRE(waitpid(child, &status, WNOHANG) == 0);
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
        kill(child, signal);
        waitpid(child, &status, 0);
        return status;
    }

    /// Continues from the checkpoint to a total beyond any that it holds, and compares with an unbroken render.
    void check_that_it_resumes() const {
        const std::string total = std::to_string(decode_checkpoint(read("state"), "state").passes + 300);
        CHECK(render("resumed.exr", {"--spp", total, "--checkpoint", at("state")}).status == 0);
        CHECK(render("unbroken.exr", {"--spp", total}).status == 0);
        CHECK(read("resumed.exr") == read("unbroken.exr"));
    }
};

TEST_CASE("render writes every output and its statistics") {
    const RenderFolder folder;
    const auto result = folder.render("a.exr", {"-o", folder.at("a.png"), "--resolution", "8x6", "--stats",
                                                folder.at("stats.json"), "--threads", "3"});
    CHECK((result.status == 0 && result.out.empty() && result.err.empty()));
    CHECK(read_image(folder.at("a.exr")).width == 8);
    CHECK(read_image(folder.at("a.png")).height == 6);
    const Value stats = read_json(folder.at("stats.json"));
    CHECK(stats.find("triangles")->number() == 12);
    CHECK(stats.find("rays")->number() >= 8 * 6 * 4);
    CHECK(stats.find("threads")->number() == 3);
    for (const char* phase : {"load", "build", "render", "total"})
        CHECK(stats.find("seconds")->find(phase)->number() > 0);
}

TEST_CASE("bad options and paths are refused before anything is rendered") {
    const RenderFolder folder;
    const std::pair<Arguments, std::string> mistakes[]{
        {{"-o", folder.at("nowhere/b.exr")}, "nowhere/b.exr: cannot write"},
        {{"-o", folder.at("b.xyz")}, "b.xyz"},
        {{"--checkpoint", folder.at("nowhere/state")}, "cannot write"},
        {{"--stats", folder.at("scene.json")}, "would replace"},
        {{"--resolution", "8"}, "WxH"},
        {{"--threads", "0"}, "--threads"},
        {{"--shard", "4/3"}, "I/N"},
        {{"--time", "nan"}, "--time"},
        {{"--integrator", "photons"}, "did you mean 'photon'"},
        {{"--layers", "dept"}, "did you mean 'depth'"},
        {{"--shard", "1/2", "--set", "sampler.noise_target=0.1"}, "noise_target"}};
    for (auto mistake : mistakes) {
        mistake.first.insert(mistake.first.end(), {"--spp", "100000000"});
        const auto result = folder.render("a.exr", mistake.first);
        CAPTURE(result.err);
        CHECK((result.status == 2 && contains(result.err, mistake.second)));
    }
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("--strict turns a warning into an error") {
    const RenderFolder folder;
    const auto lenient = folder.render("a.png", {"--layers", "depth"});
    CHECK((lenient.status == 0 && contains(lenient.err, "only an .exr")));
    CHECK(folder.render("b.png", {"--layers", "depth", "--strict"}).status == 2);
    CHECK(!std::filesystem::exists(folder / "b.png"));
}

TEST_CASE("a batch goes on past a failure and sums up") {
    const RenderFolder folder;
    folder.write("broken.json", "{");
    folder.write("last.json", folder.read("scene.json"));
    const Arguments others{folder.at("broken.json"), folder.at("last.json")};
    const auto result = folder.render("{index}-{name}.png", others);
    CHECK(result.status == 2);
    CHECK(contains(result.err, "2 of 3 scenes rendered, 1 failed\n  failed: " + others[0]));
    CHECK(folder.read("1-scene.png") == folder.read("3-last.png"));
    CHECK(contains(folder.render("same.png", others).err, "{name}"));
}

TEST_CASE("--time alone lifts the scene's limit on samples") {
    const RenderFolder folder;
    CHECK(folder.render("a.exr", {"--time", "1e-6", "--stats", folder.at("stats.json")}).status == 0);
    CHECK(read_json(folder.at("stats.json")).find("spp")->number() == 1);
    RenderOptions options;
    options.seconds = 5;
    CHECK(options.overrides() == Arguments{"sampler.spp=null", "sampler.seconds=null", "sampler.seconds=5"});
}

TEST_CASE("a checkpoint of another render, or a damaged one, is refused and kept") {
    const RenderFolder folder;
    const Arguments with_state{"--checkpoint", folder.at("state")};
    REQUIRE(folder.render("a.exr", with_state).status == 0);
    const std::string saved = folder.read("state");
    for (const Arguments& change :
         {Arguments{"--seed", "1"}, Arguments{"--shard", "1/2"}, Arguments{"--set", "shapes.1.radius=0.5"}}) {
        CHECK(folder.render("a.exr", {with_state[0], with_state[1], change[0], change[1]}).status == 2);
        CHECK(folder.read("state") == saved);
    }
    folder.write("state", saved.substr(0, 100));
    CHECK(contains(folder.render("a.exr", with_state).err, "damaged"));
    CHECK(folder.read("state") == saved.substr(0, 100));
}

TEST_CASE("a disk that fills up leaves the image and the checkpoint whole") {
    const RenderFolder folder;
    REQUIRE(folder.render("a.exr", {"--checkpoint", folder.at("state")}).status == 0);
    const std::string image = folder.read("a.exr"), state = folder.read("state");

    // A limit on file size fails a write part-way, as a full disk does.
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{500, before.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
    const auto result = folder.render("a.exr", {"--checkpoint", folder.at("state"), "--spp", "8"});
    setrlimit(RLIMIT_FSIZE, &before);

    CHECK((result.status == 3 && contains(result.err, "state: cannot write") &&
           contains(result.err, "a.exr: cannot write")));
    CHECK((folder.read("a.exr") == image && folder.read("state") == state));
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 3);
}

TEST_CASE("SIGINT, SIGTERM and SIGHUP save the work so far" * doctest::test_suite("slow")) {
    const RenderFolder folder;
    std::signal(SIGHUP, SIG_DFL);  // in case the tests run under nohup
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        const int status = folder.signal_a_render(signal, 20);
        CHECK((WIFEXITED(status) && WEXITSTATUS(status) == 130));
        CHECK(read_image(folder.at("out.exr")).rgb(0, 0) == Rgb(1));
    }
    folder.check_that_it_resumes();
}

TEST_CASE("a render that is stopped before every pixel has a sample leaves the earlier image" *
          doctest::test_suite("slow")) {
    const RenderFolder folder;
    REQUIRE(folder.render("out.exr").status == 0);
    const std::string earlier = folder.read("out.exr");
    // Without a handler of the test's own, a signal that came too soon would end it.
    std::signal(SIGINT, [](int) {});
    std::atomic<bool> ended = false;
    std::thread stopper([&] {
        while (!ended && !InterruptGuard::flag()) {
            kill(getpid(), SIGINT);
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
    });
    const CommandOutput output = folder.render(
        "out.exr", {"--resolution", "2000x2000", "--integrator", "whitted", "--set", "integrator.light_samples=4096"});
    ended = true;
    stopper.join();
    std::signal(SIGINT, SIG_DFL);
    CHECK(output.status == 130);
    CHECK(contains(output.err, "it is left as it was"));
    CHECK(folder.read("out.exr") == earlier);
}

TEST_CASE("kill -9 at any moment leaves the image and the checkpoint whole" * doctest::test_suite("slow")) {
    const RenderFolder folder;
    for (const int milliseconds : {0, 1, 2, 3, 5, 8, 13, 21}) {
        CHECK(WIFSIGNALED(folder.signal_a_render(SIGKILL, milliseconds)));
        CHECK(read_image(folder.at("out.exr")).rgb(0, 0) == Rgb(1));
        CHECK(decode_checkpoint(folder.read("state"), "state").passes > 0);
    }
    folder.check_that_it_resumes();
}

TEST_CASE("merge refuses duplicates and strangers, and names missing shards") {
    const RenderFolder folder;
    for (const std::string index : {"1", "2", "3"})
        REQUIRE(folder.render(index + ".exr", {"--shard", index + "/3"}).status == 0);
    folder.render("seed.exr", {"--shard", "2/3", "--seed", "1"});
    folder.render("half.exr", {"--shard", "2/2"});
    folder.render("whole.exr");
    const auto merge = [&](const Arguments& shards, const Arguments& more = {}) {
        Arguments arguments{"merge", "-o", folder.at("merged.exr")};
        for (const std::string& shard : shards) arguments.push_back(folder.at(shard + ".exr"));
        arguments.insert(arguments.end(), more.begin(), more.end());
        return run_command(arguments);
    };
    const std::pair<Arguments, std::string> mistakes[]{{{"1", "2", "3", "1"}, "1/3 is given twice"},
                                                       {{"1", "seed", "3"}, "another scene"},
                                                       {{"1", "half"}, "one of 2"},
                                                       {{"whole"}, "not a shard"},
                                                       {{"2"}, "missing shards: 1/3, 3/3"}};
    for (const auto& mistake : mistakes) {
        const auto result = merge(mistake.first);
        CAPTURE(result.err);
        CHECK((result.status == 2 && contains(result.err, mistake.second) &&
               !std::filesystem::exists(folder / "merged.exr")));
    }
    CHECK(merge({"2"}, {"--partial"}).status == 0);
    CHECK(merge({"3", "1", "2"}).status == 0);
    CHECK(read_image(folder.at("merged.exr")).rgb(12, 12).x ==
          doctest::Approx(read_image(folder.at("whole.exr")).rgb(12, 12).x));
}

TEST_CASE("progress is a bar on a terminal and plain lines in a log") {
    const auto shown = [](bool terminal) {
        std::ostringstream out;
        ProgressDisplay display(out, terminal, Clock::time_point::max());
        const Clock::time_point start = Clock::now();
        display.update("rendering", 0, start);
        display.update("rendering", 0.25, seconds_after(start, 30));
        return out.str();
    };
    CHECK(shown(false) == "rendering:  25%, 1 min 30 s left\n");
    CHECK(shown(true) == "\rrendering [#######-----------------------]  25%, 1 min 30 s left\x1b[K");
}

}  // namespace
}  // namespace kaustik::test
