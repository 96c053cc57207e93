#include "renderer/load/models/obj/mtl.h"

#include <set>

#include "materials/base/files/text.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

float take_number(std::string_view& rest, const Location& at) {
    const std::string_view word = take_word(rest);
    const std::optional<float> number = parse_number(word);
    if (!number) at.fail(not_a_number(word));
    return *number;
}

/// An option's further numbers may be left out. The last word is always the file's name.
float take_number_or(float fallback, std::string_view& rest) {
    std::string_view after = rest;
    const std::optional<float> number = parse_number(take_word(after));
    if (!number || after.empty()) return fallback;
    rest = after;
    return *number;
}

Vec2 take_pair(float second_fallback, std::string_view& rest, const Location& at) {
    const float first = take_number(rest, at), second = take_number_or(second_fallback, rest);
    take_number_or(0, rest);  // the third axis is for solid textures
    return {first, second};
}

MtlMap parse_map(std::string_view rest, const Location& at) {
    static const std::set<std::string> unused_switches{"-blendu", "-blendv", "-boost", "-cc", "-texres", "-type"};
    MtlMap map{.location = at};
    for (;;) {
        map.file = rest;
        const std::string option = lower_case(take_word(rest));
        if (option == "-s") {
            map.scale = take_pair(1, rest, at);
        } else if (option == "-o") {
            map.offset = take_pair(0, rest, at);
        } else if (option == "-t") {
            take_pair(0, rest, at);
        } else if (option == "-mm") {
            map.base = take_number(rest, at);
            map.gain = take_number_or(1, rest);
        } else if (option == "-bm") {
            map.bump_multiplier = take_number(rest, at);
        } else if (option == "-clamp") {
            map.clamp = lower_case(take_word(rest)) == "on";
        } else if (option == "-imfchan") {
            map.channel = lower_case(take_word(rest));
        } else if (option == "-colorspace") {
            map.colour_space = lower_case(take_word(rest));
        } else if (unused_switches.contains(option)) {
            take_word(rest);
        } else {
            break;
        }
    }
    // Maya writes this one option after the name.
    if (const size_t trailing = map.file.rfind(" -bm "); trailing != std::string::npos) {
        rest = trimmed(std::string_view(map.file).substr(trailing + 5));
        map.bump_multiplier = take_number(rest, at);
        map.file = std::string(trimmed(std::string_view(map.file).substr(0, trailing)));
    }
    return map;
}

Vec3 parse_colour(std::string_view rest, const Location& at) {
    std::string_view after = rest;
    const std::string form = lower_case(take_word(after));
    if (form == "spectral") at.fail("spectral curves are not supported: give red, green and blue");
    if (form == "xyz" || form == "-halo") rest = after;
    Vec3 c(take_number(rest, at));
    if (!rest.empty()) c = {c.x, take_number(rest, at), take_number(rest, at)};
    if (form != "xyz") return c;
    return {dot(c, {3.2405f, -1.5371f, -0.4985f}), dot(c, {-0.9693f, 1.8760f, 0.0416f}),
            dot(c, {0.0556f, -0.2040f, 1.0572f})};
}

}  // namespace

std::vector<MtlMaterial> parse_mtl(const std::shared_ptr<const Source>& source) {
    static const std::set<std::string> value_keys{"ka",    "kd", "ks", "ke", "kt", "tf", "ns",  "ni",   "d",
                                                  "illum", "tr", "pr", "pm", "ps", "pc", "pcr", "aniso"};
    static const std::set<std::string> bare_map_keys{"bump", "norm", "disp", "decal", "refl"};
    std::vector<MtlMaterial> materials;
    for (StatementReader statement(source->text); statement.next();) {
        const Location at{source, statement.offset};
        const std::string key = lower_case(statement.keyword);
        if (key == "newmtl")
            materials.push_back({std::string(statement.arguments), at, source->text.starts_with("# Blender")});
        if (materials.empty() || without_comment(statement.arguments).empty()) continue;
        if (value_keys.contains(key))
            materials.back().values[key == "kt" ? "tf" : key] = parse_colour(without_comment(statement.arguments), at);
        else if (key.starts_with("map_") || bare_map_keys.contains(key))
            materials.back().maps[key.substr(key.starts_with("map_") ? 4 : 0)] = parse_map(statement.arguments, at);
    }
    return materials;
}

}  // namespace kaustik
