#include "renderer/load/models/obj/assign_materials.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "materials/base/files/text.h"
#include "renderer/load/models/material_values.h"
#include "renderer/load/models/obj/mtl_mapping.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

/// `mtllib` separates names by spaces, which names may hold too; so a name is taken to run up to its ".mtl".
std::vector<std::string> library_names(std::string_view arguments) {
    std::vector<std::string> names;
    for (std::string_view rest = arguments; !rest.empty() && rest[0] != '#';) {
        const char* start = rest.data();
        std::string word;
        do word = lower_case(take_word(rest));
        while (!rest.empty() && !word.ends_with(".mtl") && !word.ends_with(".mtl\""));
        names.emplace_back(trimmed({start, size_t(rest.data() - start)}));
    }
    return names;
}

/// The materials of all of a model's MTL files. Of two with one name the first counts.
class MtlLibraries {
public:
    MtlLibraries(const std::shared_ptr<const Source>& obj, const std::vector<ObjChunk::Setting>& statements,
                 FileFinder& finder, LoadContext& context) {
        std::set<std::string> seen;
        for (const ObjChunk::Setting& statement : statements) {
            const Location at{obj, statement.offset};
            const bool is_one_name = finder.find(statement.text, obj->name).has_value();
            for (const std::string& name : is_one_name ? std::vector{statement.text} : library_names(statement.text)) {
                if (!seen.insert(name).second) continue;
                if (const auto path = finder.find(name, obj->name)) {
                    add(parse_mtl(text_source(context.read(*path, at), *path)));
                } else {
                    context.warnings.add_missing_file(
                        at.brief(fmt::format("cannot find '{}'; its materials become plain grey", printable(name))));
                    is_complete = false;
                }
            }
        }
    }

    /// A name such as "Material #25" must be tried whole before '#' is taken to start a comment.
    const MtlMaterial* find(const std::string& name) const {
        if (const auto exact = by_name_.find(name); exact != by_name_.end()) return &exact->second;
        const auto loose = by_loose_name_.find(loose_name(name));
        return loose == by_loose_name_.end() ? nullptr : loose->second;
    }

    bool is_complete = true;

private:
    static std::string loose_name(std::string_view name) {
        std::string loose;
        for (std::string_view rest = name; !rest.empty();) {
            const std::string_view word = take_word(rest);
            const bool is_numbering = word.size() > 1 && word.find_first_not_of("0123456789", 1) == word.npos;
            if (word.starts_with('#') && !loose.empty() && !is_numbering) break;
            loose += lower_case(word) + ' ';
        }
        return loose;
    }

    void add(std::vector<MtlMaterial> materials) {
        for (MtlMaterial& material : materials) {
            const std::string name = material.name;
            by_loose_name_.emplace(loose_name(name), &by_name_.emplace(name, std::move(material)).first->second);
        }
    }

    std::map<std::string, MtlMaterial> by_name_;
    std::map<std::string, const MtlMaterial*> by_loose_name_;  // whatever the case, spacing and comment
};

/// What exporters write for faces without a material.
bool means_no_material(const std::string& name) {
    const std::string lower = lower_case(name);
    return lower.empty() || lower == "none" || lower == "(null)" || lower == "default";
}

}  // namespace

std::vector<Value> assign_materials(Mesh& mesh, const std::shared_ptr<const Source>& obj,
                                    const std::vector<ObjChunk::Setting>& libraries,
                                    const std::vector<ObjChunk::Setting>& uses, LoadContext& context) {
    FileFinder finder;
    const MtlLibraries known(obj, libraries, finder, context);
    MtlTextures textures(finder, context.warnings, !mesh.uvs.empty());
    const MtlTarget target{!mesh.colours.empty(), libraries.empty() ? 0 : mesh.bounds().size().length()};

    std::vector<Value> materials;
    std::map<const MtlMaterial*, uint32_t> slots;
    const auto assign = [&](const MtlMaterial* material, size_t end) {
        if (end == mesh.material_slots.size()) return;
        const auto [slot, is_new] = slots.emplace(material, materials.size());
        if (is_new)
            materials.push_back(material ? map_mtl(*material, target, textures, context.warnings)
                                         : fallback_material(target.has_vertex_colours));
        mesh.material_slots.resize(end, slot->second);
    };

    std::set<std::string> undefined;
    const ObjChunk::Setting* first_undefined = nullptr;
    const MtlMaterial* current = nullptr;
    for (const ObjChunk::Setting& use : uses) {
        assign(current, use.first_triangle);
        current = known.find(use.text);
        if (current || means_no_material(use.text)) continue;
        undefined.insert(use.text);
        if (!first_undefined) first_undefined = &use;
    }
    assign(current, mesh.triangles.size());
    if (materials.size() == 1) mesh.material_slots = std::vector<uint32_t>();

    if (first_undefined && known.is_complete)
        context.warnings.add(Location{obj, first_undefined->offset}.brief(
            fmt::format("no MTL file defines the material '{}'{}; plain grey is used", printable(first_undefined->text),
                        undefined.size() > 1 ? fmt::format(", nor {} more", undefined.size() - 1) : "")));
    return materials;
}

}  // namespace kaustik
