// Times the loading of a large OBJ file against tinyobjloader alone, side by side.
// usage: bench_obj_load [FILE.obj]    Without a file, it writes a terrain of 5 million triangles.

#include <fmt/os.h>
#include <tiny_obj_loader.h>
#include <unistd.h>

#include <chrono>
#include <ctime>
#include <filesystem>

#include "accel/machine/parallel.h"
#include "renderer/load/models/model.h"

namespace kaustik {
namespace {

void write_terrain(const std::string& path) {
    constexpr int cells = 1582, points = cells + 1;
    auto file = fmt::output_file(path);
    for (int row = 0; row < points; ++row)
        for (int column = 0; column < points; ++column)
            file.print("v {:.6f} {:.6f} {:.6f}\n", 0.01 * column, std::sin(0.02 * row) * std::cos(0.03 * column),
                       0.01 * row);
    for (int row = 0; row < cells; ++row)
        for (int first = row * points + 1; first < (row + 1) * points; ++first)
            file.print("f {0} {2} {1}\nf {1} {2} {3}\n", first, first + 1, first + points, first + points + 1);
}

size_t load_with_tinyobjloader(const std::string& path) {
    tinyobj::ObjReaderConfig config;
    config.vertex_color = false;
    tinyobj::ObjReader reader;
    reader.ParseFromFile(path, config);
    size_t triangles = 0;
    for (const tinyobj::shape_t& shape : reader.GetShapes()) triangles += shape.mesh.num_face_vertices.size();
    return triangles;
}

size_t load_with_kaustik(const std::string& path, int threads) {
    size_t triangles = 0;
    LoadContext context;
    with_threads(threads, [&] { triangles = load_model(path, {}, true, context).pieces[0].mesh->triangles.size(); });
    return triangles;
}

struct Contender {
    const char* name;
    std::function<size_t()> load;
    size_t triangles = 0;
    double seconds = infinity, cpu_seconds = infinity;  // the least of all rounds

    void run() {
        const auto start = std::chrono::steady_clock::now();
        const std::clock_t cpu_start = std::clock();
        triangles = load();
        cpu_seconds = std::min(cpu_seconds, double(std::clock() - cpu_start) / CLOCKS_PER_SEC);
        seconds = std::min(seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
};

void compare_loaders(const std::string& path) {
    Contender contenders[] = {{"tinyobjloader alone", [&] { return load_with_tinyobjloader(path); }},
                              {"Kaustik, one thread", [&] { return load_with_kaustik(path, 1); }},
                              {"Kaustik, all cores", [&] { return load_with_kaustik(path, 0); }}};
    for (int round = 0; round < 3; ++round)
        for (Contender& contender : contenders) contender.run();
    fmt::print("{:22}{:>10}{:>10}{:>8}{:>10}{:>8}\n", "", "triangles", "seconds", "ratio", "CPU", "ratio");
    for (const Contender& each : contenders)
        fmt::print("{:22}{:10}{:10.3f}{:8.2f}{:10.3f}{:8.2f}\n", each.name, each.triangles, each.seconds,
                   each.seconds / contenders[0].seconds, each.cpu_seconds,
                   each.cpu_seconds / contenders[0].cpu_seconds);
}

}  // namespace
}  // namespace kaustik

int main(int argc, char** argv) try {
    if (argc > 1) {
        kaustik::compare_loaders(argv[1]);
        return 0;
    }
    const std::string path = std::filesystem::temp_directory_path() / fmt::format("kaustik-terrain-{}.obj", getpid());
    kaustik::write_terrain(path);
    kaustik::compare_loaders(path);
    std::filesystem::remove(path);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
