#include "renderer/load/models/ply_stl/ply_header.h"

#include <fmt/format.h>

#include <charconv>

#include "materials/base/files/text.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

const PlyType* ply_type(std::string_view name, const Location& at) {
    static constexpr PlyType types[] = {{"char", "int8", 1, false, true},    {"uchar", "uint8", 1, false, false},
                                        {"short", "int16", 2, false, true},  {"ushort", "uint16", 2, false, false},
                                        {"int", "int32", 4, false, true},    {"uint", "uint32", 4, false, false},
                                        {"float", "float32", 4, true, true}, {"double", "float64", 8, true, true}};
    for (const PlyType& type : types)
        if (name == type.name || name == type.sized_name) return &type;
    at.fail(fmt::format("unknown property type '{}'", printable(name)));
}

PlyProperty parse_property(std::string_view rest, const Location& at) {
    PlyProperty property{};
    std::string_view type = take_word(rest);
    if (type == "list") {
        property.length_type = ply_type(take_word(rest), at);
        type = take_word(rest);
    }
    property.type = ply_type(type, at);
    property.name = lower_case(take_word(rest));
    return property;
}

PlyElement parse_element(std::string_view rest, const Location& at) {
    PlyElement element{lower_case(take_word(rest)), 0, {}};
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), element.count);
    if (error != std::errc() || end != rest.data() + rest.size()) at.fail("an element needs a name and a count");
    return element;
}

}  // namespace

PlyHeader parse_ply_header(std::string_view bytes, const std::string& path) {
    const size_t last_line = bytes.find("\nend_header");
    if (lower_case(bytes.substr(0, 3)) != "ply" || last_line == std::string_view::npos)
        throw InputError(path + ": is not PLY: it should start with a header from 'ply' to 'end_header'");
    PlyHeader header;
    header.bytes = std::min(bytes.find('\n', last_line + 1), bytes.size() - 1) + 1;
    const auto source = std::make_shared<Source>(Source{path, std::string(bytes.substr(0, header.bytes))});
    for (std::string_view lines = source->text; !lines.empty();) {
        const Location at{source, source->text.size() - lines.size()};
        std::string_view rest = lines.substr(0, lines.find('\n'));
        lines.remove_prefix(std::min(rest.size() + 1, lines.size()));
        rest = trimmed(rest);
        const std::string_view keyword = take_word(rest);
        if (keyword == "format") header.format = take_word(rest);
        if (keyword == "element") header.elements.push_back(parse_element(rest, at));
        if (keyword == "comment" && rest.find("Blender") != std::string_view::npos) header.from_blender = true;
        if (keyword == "comment" && take_word(rest) == "TextureFile") header.texture = rest;
        if (keyword != "property") continue;
        if (header.elements.empty()) at.fail("a property comes before any element");
        header.elements.back().properties.push_back(parse_property(rest, at));
    }
    if (header.format != "ascii" && header.format != "binary_little_endian" && header.format != "binary_big_endian")
        Location{source}.fail("the 'format' must be ascii, binary_little_endian or binary_big_endian");
    return header;
}

}  // namespace kaustik
