#pragma once

#include <filesystem>
#include <map>

#include "materials/base/files/load_context.h"
#include "materials/base/parameters/declaration.h"

namespace kaustik {

/// Copies the files that a description names into a folder, and makes the description name the copies.
class FileCollector {
public:
    FileCollector(std::filesystem::path folder, LoadContext& context) : folder_(std::move(folder)), context_(context) {}

    /// For a validated value of that type.
    void collect(Value& value, const Type& type);

private:
    using Files = std::map<std::filesystem::path, std::string>;  // contents by relative path

    /// Returns the copy's path from the folder.
    std::string copy(const Value& name, bool keeps_materials);
    /// A mesh file, and all that it refers to.
    Files files_of_model(const std::string& path, const Location& named_at, bool keeps_materials);
    /// Whether they can go there without replacing anything else.
    bool fit_in(const std::filesystem::path& place, const Files& files) const;

    std::filesystem::path folder_;
    LoadContext& context_;
    std::map<std::pair<std::string, bool>, std::string> copies_;
    bool in_dressed_shape_ = false;  // an enclosing shape replaces the materials of mesh files
};

}  // namespace kaustik
