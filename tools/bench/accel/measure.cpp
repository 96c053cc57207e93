#include "tools/bench/accel/measure.h"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <numeric>

namespace kaustik::bench {
namespace {

constexpr int rounds = 3, film_side = 256;

/// CPU time, which other programs disturb less than they do the time of day.
double seconds_of(clockid_t clock, const std::function<void()>& work) {
    timespec start{}, end{};
    clock_gettime(clock, &start);
    work();
    clock_gettime(clock, &end);
    return double(end.tv_sec - start.tv_sec) + 1e-9 * double(end.tv_nsec - start.tv_nsec);
}

struct Entrant {
    std::unique_ptr<Accelerator> accelerator;
    double build_seconds = infinity;
    std::vector<double> rays_per_second;  // for each set
};

std::vector<Entrant> build_all(const World& world, std::span<const AcceleratorType> types) {
    std::vector<Entrant> entrants(types.size());
    double spent = 0;
    for (int round = 0; round < rounds && spent < 5; ++round)
        for (size_t i = 0; i < types.size(); ++i) {
            Entrant& entrant = entrants[i];
            entrant.accelerator.reset();
            const double seconds =
                seconds_of(CLOCK_PROCESS_CPUTIME_ID, [&] { entrant.accelerator = types[i].build(world); });
            entrant.build_seconds = std::min(entrant.build_seconds, seconds);
            spent += seconds;
        }
    return entrants;
}

/// The seconds for every `stride`th ray. They go in waves, as the path tracer's do.
double trace(const Accelerator& accelerator, const RaySet& set, std::span<const Ray> rays, size_t stride) {
    constexpr size_t wave_size = 1024;
    std::vector<Ray> chosen;
    for (size_t i = 0; i < rays.size(); i += stride) chosen.push_back(rays[i]);
    return seconds_of(CLOCK_THREAD_CPUTIME_ID, [&] {
        Hit hits[wave_size];
        bool occluded[wave_size];
        for (size_t first = 0; first < chosen.size(); first += wave_size) {
            const auto wave = std::span(chosen).subspan(first, std::min(wave_size, chosen.size() - first));
            set.any_hit ? accelerator.find_occluded(wave, occluded)
                        : accelerator.intersect_all(wave, hits, set.coherence);
        }
    });
}

/// An accelerator that is out of its depth gets only a share of the rays, so that a round takes about half a second.
size_t affordable_stride(const Accelerator& accelerator, const RaySet& set) {
    const size_t probe_stride = set.rays.size() / 256 + 1;
    const double seconds = trace(accelerator, set, set.rays, probe_stride) * double(probe_stride);
    return seconds < 2 ? 1 : size_t(2 * seconds);
}

/// The entrants take turns at each batch of rays, so that all see the same machine. A batch counts with its best time.
void time_rays(std::vector<Entrant>& entrants, const RaySet& set) {
    constexpr size_t batch_size = 32768;
    const size_t batch_count = (set.rays.size() + batch_size - 1) / batch_size;
    std::vector best(entrants.size(), std::vector<double>(batch_count, infinity));
    std::vector<size_t> strides(entrants.size());
    for (size_t i = 0; i < entrants.size(); ++i) strides[i] = affordable_stride(*entrants[i].accelerator, set);
    for (size_t turn = 0; turn < rounds * batch_count; ++turn) {
        const size_t batch = turn % batch_count, begin = batch * batch_size;
        const auto rays = std::span(set.rays).subspan(begin, std::min(batch_size, set.rays.size() - begin));
        for (size_t i = 0; i < entrants.size(); ++i) {
            const size_t traced = (rays.size() + strides[i] - 1) / strides[i];
            const double seconds = trace(*entrants[i].accelerator, set, rays, strides[i]);
            best[i][batch] = std::min(best[i][batch], seconds * double(rays.size()) / double(traced));
        }
    }
    for (size_t i = 0; i < entrants.size(); ++i)
        entrants[i].rays_per_second.push_back(double(set.rays.size()) / std::reduce(best[i].begin(), best[i].end()));
}

void print_cell(double value, double reference) {
    if (value > 0 && reference > 0)
        fmt::print(" {:10.2f} {:5.2f}x", value, value / reference);
    else
        fmt::print(" {:>17}", "-");
}

}  // namespace

void compare_accelerators(const Workload& workload, std::span<const AcceleratorType> types) {
    const uint64_t triangles = workload.world.triangle_count();
    fmt::print("\n{}: {} triangles, {} instances\n{:14} {:>17} {:>17}", workload.name, triangles,
               workload.world.instances.size(), "", "build CPU ms", "bytes/triangle");
    std::vector<Entrant> entrants = build_all(workload.world, types);
    const auto bvh = std::find_if(types.begin(), types.end(), [](auto& type) { return type.name == "bvh"; });
    const Accelerator& recorder = *entrants[bvh == types.end() ? 0 : bvh - types.begin()].accelerator;
    for (const RaySet& set : record_rays(workload, recorder, film_side)) {
        time_rays(entrants, set);
        fmt::print(" {:>9} Mrays/s", set.name);
    }
    const auto bytes_per_triangle = [&](const Entrant& entrant) {
        return triangles ? double(entrant.accelerator->memory_bytes()) / double(triangles) : 0;
    };
    for (size_t i = 0; i < types.size(); ++i) {
        const Entrant &entrant = entrants[i], &first = entrants[0];
        fmt::print("\n{:14}", types[i].name);
        print_cell(1e3 * entrant.build_seconds, 1e3 * first.build_seconds);
        print_cell(bytes_per_triangle(entrant), bytes_per_triangle(first));
        for (size_t set = 0; set < entrant.rays_per_second.size(); ++set)
            print_cell(1e-6 * entrant.rays_per_second[set], 1e-6 * first.rays_per_second[set]);
    }
    fmt::print("\n");
}

}  // namespace kaustik::bench
