#include "renderer/load/description/description.h"

#include "materials/base/parameters/json.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/description/bare_model.h"
#include "renderer/load/description/includes.h"
#include "renderer/load/description/overrides.h"
#include "renderer/load/description/scene_format.h"
#include "renderer/load/models/model.h"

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
    if (is_model_path(path)) {
        // The framing depends on these.
        for (const char* key : {"view", "film"}) apply_early(scene, pending, key);
        scene = scene_for_model(path, scene, models);
    } else {
        scene = read_json(path);
        require_known_version(scene);
    }
    apply_early(scene, pending, "include");
    resolve_includes(scene);
    for (const std::string& assignment : pending) apply_override(scene, assignment);
    validate(scene, types::record(scene_declaration));
    return scene;
}

}  // namespace kaustik
