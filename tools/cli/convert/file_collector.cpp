#include "tools/cli/convert/file_collector.h"

#include <fmt/format.h>

#include "materials/base/files/atomic_file.h"
#include "renderer/load/models/model.h"

namespace kaustik {

namespace fs = std::filesystem;

namespace {

void add_named_files(const Value& value, std::vector<std::string>& paths) {
    if (value.key == "file" && value.is(Value::Kind::text)) paths.push_back(value.text());
    for (const Value& child : value.children()) add_named_files(child, paths);
}

}  // namespace

void FileCollector::collect(Value& value, const Type& given) {
    if (value.children().empty()) return;
    const Type& type = alternative_for(value, given);
    if (type.form == Type::Form::list || type.form == Type::Form::map) {
        for (Value& child : value.edit_children()) collect(child, type.parts[0]);
        return;
    }
    const Declaration& declaration = type.form == Type::Form::record ? type.record() : *type.family().select(value);
    const bool was_dressed = in_dressed_shape_;
    in_dressed_shape_ |= declaration.find("material") && (value.find("material") || value.find("materials"));
    for (Value& member : value.edit_children()) {
        if ((member.key == "file" || member.key == "solution") && member.is(Value::Kind::text))
            value.set(member.key, copy(member, !in_dressed_shape_));
        else if (const Parameter* parameter = declaration.find(member.key))
            collect(member, parameter->type);
    }
    in_dressed_shape_ = was_dressed;
}

std::string FileCollector::copy(const Value& name, bool keeps_materials) {
    const Source* source = name.location.source.get();
    const std::string path =
        source && source->is_file ? fs::path(source->name).parent_path() / name.text() : fs::path(name.text());
    const auto [entry, fresh] = copies_.try_emplace({path, keeps_materials});
    if (!fresh) return entry->second;

    std::string file_name = fs::path(path).filename();
    std::replace(file_name.begin(), file_name.end(), '#', '-');  // of a file that was made in memory
    const bool is_model = is_model_path(path);
    Files files = is_model ? files_of_model(path, name.location, keeps_materials) : Files();
    files[file_name] = context_.read(path, name.location);

    const char* kind = is_model ? "meshes" : "files";
    fs::path place = kind;
    for (int attempt = 2; !fit_in(place, files); ++attempt) place = fmt::format("{}-{}", kind, attempt);
    for (const auto& [relative, bytes] : files) {
        const fs::path target = folder_ / place / relative;
        make_folders(target.parent_path());
        if (!fs::exists(target)) replace_file(target, bytes);
    }
    return entry->second = place / file_name;
}

FileCollector::Files FileCollector::files_of_model(const std::string& path, const Location& named_at,
                                                   bool keeps_materials) {
    if (!fs::exists(path)) return {};  // it was made in memory, and refers to nothing
    LoadContext alone;
    const Model model = load_model(path, named_at, keeps_materials, alone);
    std::vector<std::string> needed = alone.paths();
    for (const Value& material : model.materials) add_named_files(material, needed);

    Files files;
    const fs::path own_folder = fs::absolute(path).lexically_normal().parent_path();
    for (const std::string& other : needed) {
        if (other == path || !fs::is_regular_file(other)) continue;
        // One from outside the mesh's folder goes beside it, where the search for missing files finds it.
        const fs::path relative = fs::absolute(other).lexically_normal().lexically_relative(own_folder);
        files[relative.empty() || *relative.begin() == ".." ? fs::path(other).filename() : relative] =
            read_file(other, named_at);
    }
    return files;
}

bool FileCollector::fit_in(const fs::path& place, const Files& files) const {
    return std::all_of(files.begin(), files.end(), [&](const auto& file) {
        const fs::path target = folder_ / place / file.first;
        return !fs::exists(target) || (fs::is_regular_file(target) && read_file(target) == file.second);
    });
}

}  // namespace kaustik
