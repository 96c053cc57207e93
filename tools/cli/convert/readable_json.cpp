#include "tools/cli/convert/readable_json.h"

#include <algorithm>

namespace kaustik {
namespace {

constexpr size_t json_line_width = 120;

std::string key_prefix(const Value& holder, const Value& child) {
    return holder.is(Value::Kind::object) ? Value(child.key).to_string() + ": " : "";
}

/// Stops early once the text is longer than `room`.
void append_flat(const Value& value, size_t room, std::string& text) {
    const bool is_object = value.is(Value::Kind::object);
    if (!is_object && !value.is(Value::Kind::list)) {
        text += value.to_string();
        return;
    }
    text += is_object ? '{' : '[';
    for (const Value& child : value.children()) {
        if (text.size() > room) return;
        text += (&child == value.children().data() ? "" : ", ") + key_prefix(value, child);
        append_flat(child, room, text);
    }
    text += is_object ? '}' : ']';
}

void append_readable(const Value& value, size_t indent, std::string& text) {
    const size_t used = text.size() - (text.rfind('\n') + 1),
                 room = json_line_width - std::min(used + 1, json_line_width);
    std::string flat;
    append_flat(value, room, flat);
    if (flat.size() <= room || value.children().empty()) {
        text += flat;
        return;
    }
    const bool is_object = value.is(Value::Kind::object);
    text += is_object ? '{' : '[';
    for (const Value& child : value.children()) {
        text += (&child == value.children().data() ? "\n" : ",\n") + std::string(indent + 2, ' ') +
                key_prefix(value, child);
        append_readable(child, indent + 2, text);
    }
    text += "\n" + std::string(indent, ' ') + (is_object ? '}' : ']');
}

}  // namespace

std::string readable_json(const Value& value) {
    std::string text;
    append_readable(value, 0, text);
    return text + "\n";
}

}  // namespace kaustik
