#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>
#include <iterator>

#include "tests/support/files.h"
#include "tests/tools/run_command.h"

namespace kaustik::test {

/// The working folder while it lives. Its scene has a mesh with a material file, so that ranks have files to differ in.
class ClusterFolder : public ScratchFolder {
public:
    ClusterFolder() {
        write_scenes(".");
        std::filesystem::current_path(path());
    }
    ~ClusterFolder() { std::filesystem::current_path(before_); }

    void write_scenes(const std::filesystem::path& folder) const {
        write(folder / "floor.mtl", "newmtl floor\nKd 0.6 0.5 0.4\n");
        write(folder / "floor.obj",
              "mtllib floor.mtl\nusemtl floor\nv -2 0 2\nv 2 0 2\nv 2 0 -2\nv -2 0 -2\nf 1 2 3 4\n");
        for (const char* name : {"a", "b", "c", "d", "e"})
            write(folder / (name + std::string(".json")),
                  fmt::format(R"({{"film": {{"width": 24, "height": 16}}, "sampler": {{"spp": 8, "seed": {}}},
                "camera": {{"position": [0, 1, 3], "look_at": [0, 0.4, 0]}},
                "shapes": [{{"type": "mesh", "file": "floor.obj"}},
                           {{"type": "sphere", "center": [0, 0.5, 0], "radius": 0.5}},
                           {{"type": "sphere", "center": [1, 2, 1], "radius": 0.3, "emission": 30}}]}})",
                              int(*name)));
    }

    /// A shell command for each of so many ranks, a line each. Several groups are simply joined.
    static std::string group(int ranks, const std::string& arguments, const std::string& folder = ".") {
        std::string lines;
        for (int i = 0; i < ranks; ++i)
            lines += fmt::format("cd {} && exec '{}' {}\n", folder, kaustik_program().string(), arguments);
        return lines;
    }

    /// Runs mpirun, and meanwhile the shell command, in which $! is the launcher. Each rank picks its own line, since
    /// Open MPI 5.0.7 crashes when it is given several programs.
    CommandOutput launch(const std::string& groups, const std::string& meanwhile = "true") const {
        write("ranks.txt", groups);
        write("rank.sh", R"sh(eval "$(sed -n "$((OMPI_COMM_WORLD_RANK + 1))p" ranks.txt)")sh");
        // Open MPI frees little of what it allocates.
        const int status =
            std::system(fmt::format("set -a; . '{}'; ASAN_OPTIONS=detect_leaks=0; timeout 60 '{}' -n {} sh rank.sh "
                                    ">out.txt 2>err.txt & {}; wait $!",
                                    (source_folder() / "tests/support/loopback.env").string(), KAUSTIK_MPIRUN,
                                    std::count(groups.begin(), groups.end(), '\n'), meanwhile)
                            .c_str());
        return {WEXITSTATUS(status), read("out.txt"), read("err.txt")};
    }

    CommandOutput on_ranks(int ranks, const std::string& arguments) const { return launch(group(ranks, arguments)); }

    /// In this process. The arguments are split at spaces.
    static CommandOutput alone(const std::string& arguments) {
        std::istringstream words(arguments);
        return run_command({std::istream_iterator<std::string>(words), {}});
    }

private:
    std::filesystem::path before_ = std::filesystem::current_path();
};

inline void check_status(const CommandOutput& output, int status, std::string_view complaint = "") {
    CAPTURE(output.err);
    CHECK(output.status == status);
    CHECK(contains(output.err, complaint));
}

}  // namespace kaustik::test
