#include "materials/base/parameters/value.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace kaustik {
namespace {

std::string json_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') quoted += '\\';
        quoted += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", int(c)) : std::string(1, c);
    }
    return quoted + '"';
}

}  // namespace

Value::Value(const Vec3& v) : kind_(Kind::list), content_(std::vector<Value>{v.x, v.y, v.z}) {}

Value Value::list(std::vector<Value> items) {
    Value value;
    value.kind_ = Kind::list;
    value.content_ = std::move(items);
    return value;
}

Value Value::object(std::initializer_list<std::pair<std::string, Value>> members) {
    Value value = list();
    value.kind_ = Kind::object;
    for (const auto& [name, member] : members) value.set(name, member);
    return value;
}

Vec3d Value::vector() const {
    if (is(Kind::number)) return Vec3d(number());
    const std::vector<Value>& items = children();
    return {items.at(0).number(), items.at(1).number(), items.at(2).number()};
}

const std::vector<Value>& Value::children() const {
    static const std::vector<Value> none;
    const auto* items = std::get_if<std::vector<Value>>(&content_);
    return items ? *items : none;
}

const Value* Value::find(std::string_view name) const {
    if (!is(Kind::object)) return nullptr;
    for (const Value& member : children())
        if (member.key == name) return &member;
    return nullptr;
}

Value& Value::set(std::string name, Value member) {
    Value* present = find(name);
    member.key = std::move(name);
    return present ? *present = std::move(member) : edit_children().emplace_back(std::move(member));
}

void Value::locate(const Location& where) {
    if (!location.source) location = where;
    if (is(Kind::list) || is(Kind::object))
        for (Value& child : edit_children()) child.locate(where);
}

std::string Value::to_string() const {
    if (is(Kind::null)) return "null";
    if (is(Kind::boolean)) return boolean() ? "true" : "false";
    if (is(Kind::number)) return fmt::format("{}", number());
    if (is(Kind::text)) return json_string(text());
    std::vector<std::string> parts;
    for (const Value& child : children())
        parts.push_back(is(Kind::list) ? child.to_string() : json_string(child.key) + ":" + child.to_string());
    if (is(Kind::list)) return fmt::format("[{}]", fmt::join(parts, ","));
    std::sort(parts.begin(), parts.end());
    return fmt::format("{{{}}}", fmt::join(parts, ","));
}

}  // namespace kaustik
