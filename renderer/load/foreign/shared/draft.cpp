#include "renderer/load/foreign/shared/draft.h"

#include <fmt/format.h>

#include "materials/base/errors/limits.h"
#include "materials/base/files/compression.h"
#include "materials/base/files/file_proxy.h"
#include "materials/base/files/text.h"
#include "materials/base/image/read_image.h"
#include "renderer/load/models/statements.h"

namespace kaustik::foreign {

Draft::Draft(const std::string& path, LoadContext& load_context)
    : context(load_context), path_(std::filesystem::absolute(path).string()) {
    folders.push_back(std::filesystem::path(path).parent_path());
}

void Draft::warn(const Location& at, const std::string& message) {
    if (messages_.insert(message).second) context.warnings.add(at.brief(message));
}

void Draft::leave_out(const Node& node, std::string_view consequence) {
    warn(node.location, fmt::format("{} is not read; {}", node.title(), consequence));
}

void Draft::approximate(const Node& node, std::string_view how) {
    warn(node.location, fmt::format("{} is approximated: {}", node.title(), how));
}

void Draft::report_unread(const Node& node) {
    for (const Setting& setting : node.settings) {
        if (setting.was_read) continue;
        const std::string what =
            setting.name.empty() && setting.node ? setting.node->title() : fmt::format("'{}'", printable(setting.name));
        warn(setting.location, fmt::format("{} of {} is not read", what, node.title()));
    }
}

Draft::Nested::Nested(Draft& draft, const Node& node) : draft_(draft) {
    if (draft.depth_ == 0) draft.parts_ = 0;
    if (draft.depth_ >= limits::material_depth)
        node.location.fail(fmt::format("{} contains itself, or nests deeper than the limit of {}", node.title(),
                                       limits::material_depth));
    if (++draft.parts_ > limits::texture_parts)
        node.location.fail(
            fmt::format("the parts of {} multiply to more than the limit of {}", node.title(), limits::texture_parts));
    ++draft.depth_;
}

std::string Draft::find_file(const std::string& name) {
    for (const std::filesystem::path& folder : folders)
        if (has_input(folder / name)) return folder / name;
    return finder_.find(name, path_).value_or(folders[0] / name);
}

Value Draft::file(const Setting& name) {
    if (name.text().empty()) name.fail("the name of a file");
    // Absolute, since the file that names it may lie in another folder than the one that it is relative to.
    Value path = std::filesystem::absolute(find_file(name.text())).string();
    path.location = name.location;
    return path;
}

std::string Draft::embed(std::string_view extension, std::string bytes) {
    std::string path = fmt::format("{}#{}{}", path_, ++embedded_, extension);
    context.embed(path, std::move(bytes));
    return path;
}

std::shared_ptr<const Source> Draft::read_included(const std::string& path, size_t depth, const Location& named_at) {
    if (depth > limits::include_depth)
        named_at.fail(fmt::format("files include each other in a cycle, or nest deeper than the limit of {}",
                                  limits::include_depth));
    if (++includes_ > limits::includes)
        named_at.fail(fmt::format("files are included more often than the limit of {} times", limits::includes));
    std::string bytes = without_gzip(read_file(path, named_at), {std::make_shared<Source>(Source{path, ""})});
    if ((included_bytes_ += bytes.size()) > limits::included_bytes)
        named_at.fail(
            fmt::format("the included files add up to more than the limit of {} bytes", limits::included_bytes));
    return text_source(std::move(bytes), path);
}

const Draft::ImageFacts& Draft::inspect_image(const Value& file) {
    if (const auto known = images_.find(file.text()); known != images_.end()) return known->second;
    const Image image = read_image(file.text(), ColourSpace::linear, context, file.location);
    const int alpha = image.find_channel("A");
    bool uses_alpha = false;
    for (size_t i = 0; alpha >= 0 && !uses_alpha && i < image.pixel_count(); ++i)
        uses_alpha = image.pixel(i)[alpha] < 1;
    return images_[file.text()] = {image.width, image.height, uses_alpha};
}

void Draft::add_light(Value light, const Node& origin) {
    lights_.push_back(std::move(light));
    lights_.back().locate(origin.location);
}

Value& Draft::set_section(const std::string& key, Value section, const Node& origin) {
    section.locate(origin.location);
    return scene_.set(key, std::move(section));
}

bool is_linear_image(const std::string& path) {
    const std::string extension = format_extension(path);
    return extension == ".exr" || extension == ".hdr" || extension == ".rgbe" || extension == ".pfm";
}

}  // namespace kaustik::foreign
