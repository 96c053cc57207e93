#include "renderer/load/description/description.h"

#include "materials/base/files/compression.h"
#include "materials/base/parameters/json.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/description/bare_model.h"
#include "renderer/load/description/includes.h"
#include "renderer/load/description/overrides.h"
#include "renderer/load/description/scene_format.h"
#include "renderer/load/foreign/readers.h"
#include "renderer/load/models/model.h"
#include "renderer/load/shapes/model_library.h"

namespace kaustik {
namespace {

/// Applies the overrides of one top-level key ahead of the others, which it leaves in the list.
void apply_early(Value& scene, std::vector<std::string>& overrides, std::string_view key) {
    const auto is_of_key = [&](std::string_view text) { return text.substr(0, text.find_first_of(".[=")) == key; };
    for (const std::string& assignment : overrides)
        if (is_of_key(assignment)) apply_override(scene, assignment);
    std::erase_if(overrides, is_of_key);
}

}  // namespace

Value read_description(const std::string& path, const std::vector<std::string>& overrides, ModelLibrary& models) {
    std::vector<std::string> pending = overrides;
    Value scene = Value::object();
    const std::string extension = format_extension(path);
    Value early = Value::object();
    apply_early(early, pending, "define");
    const Value none = Value::object(), &definitions = early.find("define") ? *early.find("define") : none;
    if (&definitions != &none && (extension != ".xml" || !definitions.is(Value::Kind::object)))
        definitions.location.fail("-D and define.NAME=VALUE set the $names of a Mitsuba scene, and nothing else");

    if (extension == ".xml") {
        scene = read_mitsuba_scene(path, definitions, models.context());
    } else if (extension == ".pbrt") {
        scene = read_pbrt_scene(path, models.context());
    } else if (is_model_path(path)) {
        // The framing depends on these.
        for (const char* key : {"view", "film"}) apply_early(scene, pending, key);
        scene = scene_for_model(path, scene, models);
    } else {
        scene = read_json(path);
        if (is_tungsten_scene(scene)) scene = read_tungsten_scene(scene, models.context());
        require_known_version(scene);
    }
    apply_early(scene, pending, "include");
    resolve_includes(scene);
    for (const std::string& assignment : pending) apply_override(scene, assignment);
    validate(scene, types::record(scene_declaration));
    return scene;
}

}  // namespace kaustik
