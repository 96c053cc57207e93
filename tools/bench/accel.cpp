// Build time, memory and ray rates of the accelerators, side by side. docs/accelerators.md explains its use.

#include <fmt/format.h>

#include <deque>

#include "accel/embree/embree.h"
#include "accel/machine/isa.h"
#include "integrators/integrators.h"
#include "renderer/load/job.h"
#include "tools/bench/accel/generated.h"
#include "tools/bench/accel/measure.h"
#include "tools/cli/shared/command.h"
#include "tools/cli/shared/peak_memory.h"

namespace kaustik::bench {
namespace {

Ray toward_a_light(const LightSet& lights, const SurfacePoint& from, Random& random) {
    const Receiver receiver{from.position, Vec3(0), from.time};
    const Light* light = lights.pick(receiver, random.uniform()).light;
    const LightSample sample = light ? light->sample(receiver, {random.uniform(), random.uniform()}) : LightSample{};
    if (sample.failed()) return {from.position, from.normal, 0};
    return light->distant ? from.ray_toward(sample.direction) : from.ray_to(sample.point);
}

void measure_scene(const std::string& path, std::span<const AcceleratorType> types, bool flatten) {
    LoadContext context;
    const Job job(path, {}, context);
    const Scene& scene = *job.scene;
    Workload workload{path, scene.surfaces.world};
    workload.camera_ray = [&](const Vec2& film) {
        return scene.camera.ray(film * Vec2(scene.camera.width(), scene.camera.height()), Vec2(0.5f), 0.5f).ray;
    };
    workload.shadow_ray = [&](const SurfacePoint& from, Random& random) {
        return toward_a_light(scene.lights, from, random);
    };
    if (flatten) {
        if (workload.world.triangle_count() > 100'000'000) throw InputError(path + " is too large to flatten");
        workload.name += ", flattened";
        workload.world = flattened(workload.world);
    }
    compare_accelerators(workload, types);
}

void measure(const std::string& subject, std::span<const AcceleratorType> types) {
    const std::pair<std::string_view, Workload (*)(size_t)> generators[] = {
        {"scan:", scanned_model}, {"beams:", thin_beams}, {"crowd:", crowd}};
    for (const auto& [prefix, generate] : generators) {
        if (!subject.starts_with(prefix)) continue;
        char* end = nullptr;
        const double count = std::strtod(subject.c_str() + prefix.size(), &end);
        if (*end || !(count >= 1 && count <= 1e8)) throw InputError("'" + subject + "' needs a count from 1 to 1e8");
        return compare_accelerators(generate(size_t(count)), types);
    }
    const std::string_view flat = "flat:";
    const bool flatten = subject.starts_with(flat);
    measure_scene(subject.substr(flatten ? flat.size() : 0), types, flatten);
}

int run(const std::vector<std::string>& arguments) {
    std::vector<AcceleratorType> known{
        {"embree-fast", "", [](const World&world, SplitMethod) { return build_fast_embree(world); }}},
        chosen;
    known.insert(known.end(), accelerator_types().begin(), accelerator_types().end());
    const std::vector<AcceleratorType> usual = known;
    std::deque<std::string> names;
    for (const AcceleratorType& type : accelerator_types())
        for (const auto& [suffix, split] :
             {std::pair("-middle", SplitMethod::middle), {"-median", SplitMethod::median}})
            if (type.split)
                known.push_back({names.emplace_back(std::string(type.name) + suffix), "", type.make, split});
    std::vector<std::string> subjects;
    for (const std::string& argument : arguments) {
        const auto named = std::find_if(known.begin(), known.end(), [&](auto& type) { return type.name == argument; });
        if (named != known.end())
            chosen.push_back(*named);
        else
            subjects.push_back(argument);
    }
    if (subjects.empty() || subjects[0].starts_with("-"))
        throw InputError(
            "usage: bench_accel [ACCELERATOR...] ([flat:]SCENE | scan:TRIANGLES | beams:TRIANGLES | "
            "crowd:INSTANCES)...");

    add_builtin_integrators();
    fmt::print("kernels: {}\n", active_isa_name());
    for (const std::string& subject : subjects) measure(subject, chosen.empty() ? usual : chosen);
    fmt::print("\npeak memory of the process: {:.0f} MB\n", peak_memory_bytes() / 1e6);
    return exit_status::done;
}

}  // namespace
}  // namespace kaustik::bench

int main(int argc, char** argv) {
    return kaustik::report_failures([&] { return kaustik::bench::run({argv + 1, argv + argc}); });
}
