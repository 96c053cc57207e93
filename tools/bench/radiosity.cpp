// Measures how the time and memory of a radiosity solve grow with the triangles of a model that stands in a room.
//
//     bench_radiosity [TRIANGLES...]
//
// The default is 1000, 10000, 100000 and 400000. Give them in rising order, since memory is the process's peak.

#include <fmt/format.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>

#include "accel/machine/parallel.h"
#include "integrators/integrators.h"
#include "integrators/radiosity/solver.h"
#include "materials/base/files/atomic_file.h"
#include "renderer/load/job.h"
#include "tools/cli/shared/peak_memory.h"

namespace kaustik {
namespace {

constexpr std::string_view room = R"({"version": 1, "camera": {"position": [0, 1, 1.9], "look_at": [0, 0.8, 0]},
    "integrator": {"type": "radiosity"},
    "materials": {"white": {"type": "diffuse", "albedo": 0.7}},
    "shapes": [{"type": "box", "min": [-2, 0, -2], "max": [2, 2.5, 2], "material": "white"},
        {"type": "quad", "corner": [-0.4, 2.49, -0.4], "edge_u": [0.8, 0, 0], "edge_v": [0, 0, 0.8], "emission": 10},
        {"type": "mesh", "file": "model.obj", "material": "white"}]})";

/// An upright ring with deep ribs, which shade and light each other.
std::string ribbed_ring(int triangles) {
    const int around = std::max(int(std::ceil(std::sqrt(triangles / 4.0))), 3), along = 2 * around;
    std::string obj = "s 1\n";
    for (int i = 0; i < along * around; ++i) {
        const int ring = i / around;
        const float u = 2 * pi * float(ring) / float(along), v = 2 * pi * float(i % around) / float(around);
        const float tube = 0.2f + 0.06f * std::sin(9 * u + 3 * v), radius = 0.55f + tube * std::cos(v);
        obj += fmt::format("v {} {} {}\n", radius * std::cos(u), 0.82f + radius * std::sin(u), tube * std::sin(v));
    }
    const auto index = [&](int i, int j) { return i % along * around + j % around + 1; };
    for (int i = 0; i < along; ++i)
        for (int j = 0; j < around; ++j)
            obj += fmt::format("f {} {} {} {}\n", index(i, j), index(i + 1, j), index(i + 1, j + 1), index(i, j + 1));
    return obj;
}

void measure(int triangles, const std::filesystem::path& folder, double bytes_at_start) {
    replace_file((folder / "model.obj").string(), ribbed_ring(triangles));
    LoadContext context;
    const Job job((folder / "room.json").string(), {"integrator.type=path"}, context);
    const Value integrator = Value::object({{"type", "radiosity"}});
    const radiosity::Settings settings = radiosity::read_settings(integrator_table().read(integrator), 0);

    const Clock::time_point start = Clock::now();
    const std::clock_t cpu_start = std::clock();
    radiosity::Solution solution{{*job.scene, settings.coarseness, {}}, settings.bounces};
    radiosity::Solver solver(solution, settings, context.warnings);
    solver.run({});
    const auto elements = double(solution.mesh.leaf_count());
    fmt::print("{:9} {:9} {:8} {:8.2f} {:8.2f} {:9.1e} {:13.0f}\n", job.scene->surfaces.world.triangle_count(),
               elements, solver.patch_count(), seconds_since(start), double(std::clock() - cpu_start) / CLOCKS_PER_SEC,
               solver.residual(), (peak_memory_bytes() - bytes_at_start) / elements);
}

}  // namespace
}  // namespace kaustik

int main(int argc, char** argv) {
    using namespace kaustik;
    std::vector<int> sizes{1000, 10'000, 100'000, 400'000};
    if (argc > 1) sizes.clear();
    for (int i = 1; i < argc; ++i) sizes.push_back(std::atoi(argv[i]));
    const std::filesystem::path folder =
        std::filesystem::temp_directory_path() / fmt::format("kaustik-radiosity-{}", getpid());
    int status = 0;
    try {
        add_builtin_integrators();
        std::filesystem::create_directory(folder);
        replace_file((folder / "room.json").string(), room);
        const double bytes_at_start = peak_memory_bytes();
        fmt::print("{} threads\ntriangles  elements  patches  seconds  CPU (s)  residual bytes/element\n",
                   thread_count());
        for (const int triangles : sizes) measure(triangles, folder, bytes_at_start);
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        status = 2;
    }
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
    return status;
}
