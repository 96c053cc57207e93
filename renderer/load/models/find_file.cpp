#include "renderer/load/models/find_file.h"

#include <algorithm>
#include <vector>

#include "materials/base/files/file_proxy.h"
#include "materials/base/files/text.h"

namespace kaustik {
namespace {

std::map<std::string, std::filesystem::path> list_folder(const std::filesystem::path& folder) {
    std::map<std::string, std::filesystem::path> listing;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        // Of names that differ only in case or accents, the same one wins whatever the order of listing.
        std::filesystem::path& path = listing[without_case_or_accents(entry->path().filename().string())];
        path = std::max(path, entry->path());
    }
    return listing;
}

}  // namespace

std::optional<FileFinder::Path> FileFinder::find_in_any_case(Path folder, const Path& relative) {
    if (has_input(folder / relative)) return folder / relative;
    for (const Path& part : relative) {
        if (part == "." || part == "..") {
            folder /= part;
            continue;
        }
        const auto [listing, is_new] = listings_.try_emplace(folder);
        if (is_new) listing->second = list_folder(folder);
        const auto entry = listing->second.find(without_case_or_accents(part.string()));
        if (entry == listing->second.end()) return std::nullopt;
        folder = entry->second;
    }
    return has_input(folder) ? std::optional(folder) : std::nullopt;
}

std::optional<std::string> FileFinder::find(std::string_view name, const std::string& beside) {
    constexpr size_t longest_path = 4096;
    if (name.size() > 1 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
    if (name.size() > longest_path) return std::nullopt;
    std::string slashed = as_utf8(name);
    std::replace(slashed.begin(), slashed.end(), '\\', '/');
    const Path folder = std::filesystem::absolute(beside).parent_path(), written = slashed;
    if (has_input(folder / written)) return folder / written;

    for (std::string_view rest = slashed; !rest.empty(); rest.remove_prefix(std::min(rest.find('/'), rest.size()))) {
        rest.remove_prefix(std::min(rest.find_first_not_of('/'), rest.size()));
        if (const auto found = find_in_any_case(folder, rest)) return *found;
    }
    for (const char* usual : {"textures", "texture", "tex", "maps", "images", "../textures"})
        if (const auto found = find_in_any_case(folder, usual / written.filename())) return *found;
    return std::nullopt;
}

}  // namespace kaustik
