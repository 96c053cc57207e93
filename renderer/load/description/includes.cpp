#include "renderer/load/description/includes.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>
#include <set>
#include <span>

#include "materials/base/errors/limits.h"
#include "materials/base/parameters/json.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/description/scene_format.h"

namespace kaustik {
namespace {

std::string file_identity(const std::string& path) {
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(path, error);
    return error ? path : canonical.string();
}

/// Reads each file once, however often it is included.
class IncludeReader {
public:
    void read_includes_of(const Value& scene) {
        const Value* include = scene.find("include");
        if (!include) return;
        validate(*include, scene_declaration().find("include")->type);
        const std::string& own_path = scene.location.source->name;
        open_.emplace_back(file_identity(own_path), own_path);
        for (const Value& name : include->is(Value::Kind::text) ? std::span(include, 1) : include->children())
            read(name);
        open_.pop_back();
    }

    std::vector<Value> files;  // each after those that it includes

private:
    void read(const Value& name) {
        const Source& source = *name.location.source;
        const std::string path = std::filesystem::path(source.is_file ? source.name : "").parent_path() / name.text();
        const std::string identity = file_identity(path);
        std::string cycle;
        for (const auto& [open_identity, open_path] : open_)
            if (!cycle.empty() || open_identity == identity) cycle += open_path + " includes ";
        if (!cycle.empty()) name.location.fail("the files include each other in a cycle: " + cycle + path);
        if (!seen_.insert(identity).second) return;
        if (open_.size() > limits::include_depth)
            name.location.fail(fmt::format("includes nest deeper than the limit of {}", limits::include_depth));

        Value file = read_json(path, name.location);
        require_known_version(file);
        // Now, so that a setting which another overrides hides no mistake.
        validate(file, types::record(scene_declaration));
        read_includes_of(file);
        files.push_back(std::move(file));
    }

    std::vector<std::pair<std::string, std::string>> open_;  // identity and path
    std::set<std::string> seen_;
};

/// A camera or an integrator is taken whole, since its keys depend on its type.
bool merges_by_member(const std::string& key) {
    const Type::Form form = scene_declaration().find(key)->type.form;
    return form == Type::Form::list || form == Type::Form::map || form == Type::Form::record;
}

}  // namespace

void require_known_version(const Value& scene) {
    const Value* version = scene.find("version");
    if (version && version->is(Value::Kind::number) && version->number() > scene_format_version)
        version->location.fail(fmt::format("the scene has 'version' {}, and this release reads up to version {}",
                                           version->number(), scene_format_version));
}

void resolve_includes(Value& scene) {
    if (!scene.find("include")) return;
    IncludeReader reader;
    reader.read_includes_of(scene);
    std::map<std::string, std::set<std::string>> taken;  // the keys of each section
    for (auto file = reader.files.rbegin(); file != reader.files.rend(); ++file) {
        for (Value& section : file->edit_children()) {
            Value* own = scene.find(section.key);
            if (!own) scene.edit_children().push_back(section);
            if (!own || own->kind() != section.kind() || !merges_by_member(section.key)) continue;
            const auto [keys, is_new] = taken.try_emplace(section.key);
            for (size_t i = 0; is_new && i < own->children().size(); ++i) keys->second.insert(own->children()[i].key);
            for (Value& member : section.edit_children())
                if (own->is(Value::Kind::list) || keys->second.insert(member.key).second)
                    own->edit_children().push_back(std::move(member));
        }
    }
    std::erase_if(scene.edit_children(), [](const Value& member) { return member.key == "include"; });
}

}  // namespace kaustik
