#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace kaustik {

/// Finds the files that a model names, also when the names were written on another machine.
class FileFinder {
public:
    /// The absolute path of a name that is relative to the file `beside`. Failing that, tries any letter case and
    /// either slash, then ever shorter ends of the path, then the folders in which textures are usually kept.
    std::optional<std::string> find(std::string_view name, const std::string& beside);

private:
    using Path = std::filesystem::path;

    std::optional<Path> find_in_any_case(Path folder, const Path& relative);

    std::map<Path, std::map<std::string, Path>> listings_;  // by folder, then by lower-case name
};

}  // namespace kaustik
