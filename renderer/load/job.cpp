#include "renderer/load/job.h"

#include <fmt/format.h>

#include "accel/machine/parallel.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/build_surfaces.h"
#include "renderer/load/description/description.h"
#include "renderer/load/description/scene_format.h"
#include "renderer/load/description/settings_hash.h"
#include "renderer/load/shapes/model_library.h"
#include "renderer/scene/lights/light_types.h"

namespace kaustik {
namespace {

AcceleratorType chosen_accelerator(const Value& description) {
    const Family& family = scene_declaration().find("accelerator")->type.family();
    const Declaration* declaration = family.select(description);
    AcceleratorType type = accelerator_types()[declaration - family.members.data()];
    if (type.split) type.split = Parameters(description, *declaration).choice<SplitMethod>("split");
    return type;
}

}  // namespace

Job::Job(const std::string& path, const std::vector<std::string>& overrides, LoadContext& context) : context_(context) {
    const Clock::time_point start = Clock::now();
    ModelLibrary models(context);
    description = read_description(path, overrides, models);
    settings = read_render_settings(root().record("film"), root().record("sampler"));
    display = read_display(root().record("display"));
    Camera camera(chosen_camera(), settings.film.width, settings.film.height);

    Surfaces surfaces;
    LightList lights;
    parallel_invoke([&] { surfaces = build_surfaces(root(), models); },
                    [&] {
                        for (const Value& light : root()["lights"].children())
                            light_table().make(light, lights, context);
                    });
    scene_files_hash_ = context.files_hash();
    load_seconds = seconds_since(start);

    scene = std::make_unique<Scene>(std::move(surfaces), std::move(camera), std::move(lights),
                                    chosen_accelerator(root()["accelerator"]));
    integrator = make_integrator(settings);
    if (integrator->splats && settings.noise_target > 0)
        root().record("sampler").fail(
            "noise_target", fmt::format("'noise_target' does not work with {}, whose light paths land on any pixel",
                                        integrator_name()));
    build_seconds = seconds_since(start) - load_seconds;
}

Parameters Job::root() const {
    return {description, scene_declaration()};
}

const Value& Job::chosen_camera() const {
    const Value &camera = root()["camera"], &cameras = root()["cameras"];
    if (camera.is(Value::Kind::object)) return camera;
    if (camera.is(Value::Kind::null)) {
        if (cameras.children().empty()) description.location.fail("the scene needs a 'camera'");
        return cameras.children()[0];
    }
    if (const Value* named = cameras.find(camera.text())) return *named;
    std::vector<std::string> names;
    for (const Value& known : cameras.children()) names.push_back(known.key);
    camera.location.fail(unknown_name("camera", camera.text(), names));
}

std::unique_ptr<Integrator> Job::make_integrator(const RenderSettings& for_settings) const {
    return integrator_table().make(root()["integrator"], {*scene, for_settings, context_, lighting_hash()});
}

std::string Job::integrator_name() const {
    return integrator_family().select(root()["integrator"])->name;
}

std::string Job::accelerator_name() const {
    return std::string(chosen_accelerator(root()["accelerator"]).name);
}

uint64_t Job::lighting_hash() const {
    uint64_t hash = scene_files_hash_;
    for (const char* key : {"materials", "objects", "shapes", "lights", "fog"})
        hash = hash_combine(hash, settings_hash(root()[key], scene_declaration().find(key)->type));
    return hash;
}

uint64_t Job::fingerprint() const {
    Value sampler = root()["sampler"];
    std::erase_if(sampler.edit_children(),
                  [](const Value& member) { return member.key == "spp" || member.key == "seconds"; });
    uint64_t hash = hash_combine(lighting_hash(), context_.files_hash());
    hash = hash_combine(hash, settings_hash(sampler, types::record(sampler_declaration)));
    hash = hash_combine(hash, settings_hash(chosen_camera(), types::family(camera_family)));
    for (const char* key : {"film", "integrator"})
        hash = hash_combine(hash, settings_hash(root()[key], scene_declaration().find(key)->type));
    return hash;
}

}  // namespace kaustik
