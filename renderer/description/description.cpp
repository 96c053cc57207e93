#include "renderer/description/description.h"

#include <fmt/core.h>

#include "materials/parameters/validate.h"
#include "renderer/description/overrides.h"
#include "renderer/description/scene_format.h"
#include "renderer/io/json.h"

namespace kaustik {

Value read_description(const std::string& path, const std::vector<std::string>& overrides, ModelLibrary& /*models*/) {
    Value scene = read_json(path);
    // A newer file would fail in many ways, of which only this one helps.
    if (const Value* version = scene.find("version");
        version && version->is(Value::Kind::number) && version->number() > scene_format_version)
        version->location.fail(fmt::format("the scene has 'version' {}, and this release reads up to version {}",
                                           version->number(), scene_format_version));
    for (const std::string& assignment : overrides) apply_override(scene, assignment);
    validate(scene, types::record(scene_declaration));
    return scene;
}

}  // namespace kaustik
