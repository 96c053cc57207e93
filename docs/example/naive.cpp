// Adds a path tracer that finds lights only by running into them, and compares it with Kaustik's own.
#include <kaustik/kaustik.h>

#include <cstdio>
#include <stdexcept>

using namespace kaustik::api;

Colour naive(Walk& walk) {
    Colour sum;
    do {
        walk.advance();
        sum += walk.emitted();
    } while (walk.scatter());
    return sum;
}

Image render(const char* scene, const std::string& integrator, int spp, int seed) {
    Renderer renderer(scene, {"integrator.type=" + integrator, "film.width=48", "film.height=48",
                              "sampler.spp=" + std::to_string(spp), "sampler.seed=" + std::to_string(seed)});
    renderer.render();
    return renderer.image();
}

int main(int argc, char** argv) try {
    if (argc != 2) throw std::runtime_error("usage: naive SCENE");
    add_integrator("naive", "Path tracing without shadow rays.", naive);

    const Image reference = render(argv[1], "path", 256, 1);
    for (const char* integrator : {"path", "naive"}) {
        const Image image = render(argv[1], integrator, 64, 2);
        double mean = 0, error = 0;
        for (size_t i = 0; i < image.values.size(); ++i) {
            const double value = image.values[i], truth = reference.values[i];
            mean += value / double(image.values.size());
            error += (value - truth) * (value - truth) / (truth * truth + 0.01) / double(image.values.size());
        }
        std::printf("%-6s mean %.4f  relMSE %.5f\n", integrator, mean, error);
    }
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
