#include "tools/cli/render/render_options.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <filesystem>
#include <set>

#include "materials/base/errors/limits.h"
#include "materials/base/files/atomic_file.h"
#include "materials/base/parameters/value.h"
#include "renderer/load/description/scene_format.h"
#include "renderer/render/loop/integrator.h"
#include "tools/cli/shared/definitions.h"

namespace kaustik {
namespace {

std::vector<std::string> split_at(const std::string& text, std::string_view separators) {
    std::vector<std::string> parts(1);
    for (const char c : text) {
        if (separators.find(c) == std::string_view::npos)
            parts.back() += c;
        else
            parts.emplace_back();
    }
    return parts;
}

std::vector<uint32_t> whole_numbers(const std::string& text, std::string_view separators, size_t count,
                                    std::string_view usage) {
    const std::vector<std::string> parts = split_at(text, separators);
    std::vector<uint32_t> numbers(parts.size());
    for (size_t i = 0; i < parts.size(); ++i) {
        const char* end = parts[i].data() + parts[i].size();
        const std::from_chars_result read = std::from_chars(parts[i].data(), end, numbers[i]);
        if (parts.size() != count || read.ec != std::errc() || read.ptr != end)
            throw InputError(fmt::format("{}, not '{}'", usage, text));
    }
    return numbers;
}

std::string fill_pattern(const std::string& pattern, const std::string& scene, size_t index) {
    constexpr std::string_view name_mark = "{name}", index_mark = "{index}";
    std::string path;
    for (std::string_view rest = pattern; !rest.empty();) {
        const bool is_name = rest.starts_with(name_mark), is_index = rest.starts_with(index_mark);
        path += is_name    ? std::filesystem::path(scene).stem().string()
                : is_index ? std::to_string(index)
                           : std::string(1, rest[0]);
        rest.remove_prefix(is_name ? name_mark.size() : is_index ? index_mark.size() : 1);
    }
    return path;
}

}  // namespace

std::vector<Option> RenderOptions::options() {
    std::vector<Option> list{
        {"SCENE", &scenes, "FILE", "Scenes of Kaustik, Mitsuba, pbrt or Tungsten, or mesh files to frame and light",
         true},
        {"-o,--output", &outputs, "FILE",
         "An image: .exr, .hdr, .tif, .png or .jpg. Repeatable. {name} and {index} stand for each scene's; the default "
         "is {name}.png"},
        Option{"--integrator", &integrator, "NAME", "The algorithm; 'kaustik describe integrator' lists them"}.offering(
            integrator_family().names()),
        Option{"--accel", &accelerator, "NAME", "The accelerator"}.offering(
            scene_declaration().find("accelerator")->type.family().names()),
        {"--spp", &spp, "N", "Samples per pixel, in total", false, 1, limits::samples_per_pixel},
        {"--time", &seconds, "SECONDS", "Stop after this long, loading included", false, 1e-6, 1e9},
        {"--resolution", &resolution, "WxH", "The size in pixels"},
        {"--crop", &crop, "X,Y,W,H", "Render only this window of the frame, in pixels from the top left"},
        {"--layers", &layers, "A,B",
         "Extra EXR layers: alpha, albedo, normal, depth, position, object_id, variance, sample_count"},
        {"--camera", &camera, "NAME", "One of the scene's named cameras"},
        {"--seed", &seed, "N", "Picks other noise", false, 0, 0x1p53},
        {"--threads", &threads, "N", "By default, one for each core", false, 1, limits::threads},
        {"--set", &assignments, "KEY=VALUE",
         "Overrides any value of the scene file, as in film.filter=box. Repeatable"},
        definition_option(definitions),
        {"--checkpoint", &checkpoint, "FILE", "Save the state here, and continue from it if it exists"},
        {"--checkpoint-interval", &checkpoint_interval, "SECONDS",
         "How often to save the images, and any checkpoint (default 60 with --checkpoint, otherwise never)", false, 0,
         1e9},
        {"--shard", &shard_text, "I/N", "Render share I of N of the samples, for 'kaustik merge'"},
        {"--stats", &stats, "FILE", "Write times and counts as JSON"},
        {"--strict", &strict, "", "Make every warning an error"},
        {"--quiet", &quiet, "", "Show no progress"}};
    for (Option& option : display.options()) list.push_back(std::move(option));
    return list;
}

std::vector<std::string> RenderOptions::overrides() const {
    std::vector<std::string> list = definition_overrides(definitions);
    const auto set_text = [&](const char* key, const std::string& text) {
        if (!text.empty()) list.push_back(fmt::format("{}={}", key, Value(text).to_string()));
    };
    // First, so that --set can give the new integrator its settings.
    set_text("integrator.type", integrator);
    set_text("accelerator.type", accelerator);
    set_text("camera", camera);
    // Either limit alone replaces both of the scene's.
    if (spp || seconds) list.insert(list.end(), {"sampler.spp=null", "sampler.seconds=null"});
    list.insert(list.end(), assignments.begin(), assignments.end());
    if (spp) list.push_back(fmt::format("sampler.spp={}", *spp));
    if (seconds) list.push_back(fmt::format("sampler.seconds={}", *seconds));
    if (seed) list.push_back(fmt::format("sampler.seed={}", *seed));
    if (!resolution.empty()) {
        const auto size = whole_numbers(resolution, "xX", 2, "--resolution takes WxH, such as 1920x1080");
        list.insert(list.end(), {fmt::format("film.width={}", size[0]), fmt::format("film.height={}", size[1])});
    }
    if (!crop.empty())
        list.push_back(fmt::format("film.crop=[{}]",
                                   fmt::join(whole_numbers(crop, ",", 4, "--crop takes X,Y,W,H in pixels"), ",")));
    if (!layers.empty()) {
        const std::vector<std::string> names = split_at(layers, ",");
        list.push_back("film.layers=" + Value::list({names.begin(), names.end()}).to_string());
    }
    for (std::string& assignment : display.overrides()) list.push_back(std::move(assignment));
    return list;
}

Shard RenderOptions::shard() const {
    if (shard_text.empty()) return {};
    const std::string usage = fmt::format("--shard takes I/N with 1 ≤ I ≤ N ≤ {}", Shard::most);
    const auto numbers = whole_numbers(shard_text, "/", 2, usage);
    if (numbers[0] < 1 || numbers[0] > numbers[1] || numbers[1] > Shard::most)
        throw InputError(fmt::format("{}, not '{}'", usage, shard_text));
    return {numbers[0] - 1, numbers[1]};
}

std::vector<RenderFiles> plan_files(const RenderOptions& options) {
    std::set<std::string> inputs, taken;
    for (const std::string& scene : options.scenes)
        if (!scene.empty()) inputs.insert(output_identity(scene));
    std::vector<RenderFiles> plan;
    for (const std::string& scene : options.scenes) {
        const auto claim = [&](const std::string& pattern) {
            std::string path = fill_pattern(pattern, scene, plan.size() + 1);
            if (path.empty()) return path;
            if (inputs.contains(output_identity(path)))
                throw InputError(path + ": an output would replace this scene file");
            if (!taken.insert(output_identity(path)).second)
                throw InputError(path +
                                 ": two outputs have this path; for several scenes, put {name} or {index} in it");
            return path;
        };
        RenderFiles files{scene, {}, claim(options.checkpoint), claim(options.stats)};
        for (const std::string& pattern : options.outputs) files.images.push_back(claim(pattern));
        if (options.outputs.empty())
            files.images.push_back(claim(options.shard_text.empty()
                                             ? "{name}.png"
                                             : fmt::format("{{name}}-shard-{}.exr", options.shard().index + 1)));
        plan.push_back(std::move(files));
    }
    return plan;
}

}  // namespace kaustik
