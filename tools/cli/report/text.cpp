#include "tools/cli/report/text.h"

#include <cctype>

namespace kaustik {
namespace {

constexpr std::string_view replacement_character = "\xef\xbf\xbd";

/// The bytes of the character that starts the text, or 0 if it is malformed or is one that XML forbids.
size_t character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return lead >= ' ' || lead == '\n' || lead == '\t' || lead == '\r';
    const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead >= 0xf8 || text.size() < length) return 0;
    uint32_t code = lead & (0x7f >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) return 0;
        code = code << 6 | (next & 0x3f);
    }
    constexpr uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    const bool forbidden = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff || code > 0x10ffff;
    return code < lowest[length] || forbidden ? 0 : length;
}

std::string escape_text(std::string_view text, std::initializer_list<std::pair<char, std::string_view>> escapes) {
    std::string result;
    while (!text.empty()) {
        const size_t length = character_length(text);
        std::string_view character = length ? text.substr(0, length) : replacement_character;
        for (const auto& [special, escape] : escapes)
            if (text[0] == special) character = escape;
        result += character;
        text.remove_prefix(std::max<size_t>(length, 1));
    }
    return result;
}

void nullify_non_finite(Value& value) {
    if (value.is(Value::Kind::number) && !std::isfinite(value.number())) {
        Value null;
        null.key = value.key;
        value = null;
    } else if (!value.children().empty()) {
        for (Value& child : value.edit_children()) nullify_non_finite(child);
    }
}

}  // namespace

std::string markup_text(std::string_view text) {
    return escape_text(text, {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\n', "&#10;"}});
}

std::string csv_text(std::string_view text) {
    const bool like_a_formula = text.find_first_of("=+-@\t\r") == 0;
    return (like_a_formula ? "\"'" : "\"") + escape_text(text, {{'"', "\"\""}}) + '"';
}

std::string file_name_text(std::string_view text) {
    std::string name(text.substr(0, 100));
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return !std::isalnum(c) && c != '_'; }, '-');
    return name;
}

std::string json_text(Value value) {
    nullify_non_finite(value);
    return escape_text(value.to_string(), {{'<', "\\u003c"}});
}

}  // namespace kaustik
