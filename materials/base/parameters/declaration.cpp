#include "materials/base/parameters/declaration.h"

namespace kaustik {

const Parameter* Declaration::find(std::string_view key) const {
    for (const Parameter& parameter : parameters)
        if (parameter.name == key) return &parameter;
    return nullptr;
}

std::vector<std::string> Family::names() const {
    std::vector<std::string> result;
    result.reserve(members.size());
    for (const Declaration& member : members) result.push_back(member.name);
    return result;
}

const Declaration* Family::select(const Value& object) const {
    const Value* type = object.find("type");
    if (type && !type->is(Value::Kind::text)) return nullptr;
    for (const Declaration& member : members)
        if (member.name == (type ? type->text() : default_type)) return &member;
    return nullptr;
}

const Type& alternative_for(const Value& value, const Type& type) {
    if (type.form != Type::Form::either) return type;
    for (const Type& part : type.parts) {
        const bool is_object =
            part.form == Type::Form::map || part.form == Type::Form::record || part.form == Type::Form::family;
        if (value.is(Value::Kind::list) ? part.form == Type::Form::list : is_object) return part;
    }
    return type;
}

Parameter required(std::string name, Type type, std::string summary) {
    return {std::move(name), std::move(type), std::move(summary), Value(), true};
}

Parameter optional(std::string name, Type type, Value fallback, std::string summary) {
    return {std::move(name), std::move(type), std::move(summary), std::move(fallback), false};
}

namespace types {

using Form = Type::Form;

Type boolean() {
    return {.form = Form::boolean};
}

Type integer(double low, double high) {
    return {.form = Form::integer, .low = low, .high = high};
}

Type number(double low, double high) {
    return {.form = Form::number, .low = low, .high = high};
}

Type positive(double high) {
    return {.form = Form::number, .low = 0, .high = high, .excludes_low = true};
}

Type between(double low, double high) {
    return {.form = Form::number, .low = low, .high = high, .excludes_low = true, .excludes_high = true};
}

Type text() {
    return {.form = Form::text};
}

Type one_of(std::vector<std::string> choices) {
    return {.form = Form::choice, .choices = std::move(choices)};
}

Type list_of(Type element, double min_length, double max_length) {
    return {.form = Form::list, .low = min_length, .high = max_length, .parts = {std::move(element)}};
}

Type map_of(Type element) {
    return {.form = Form::map, .parts = {std::move(element)}};
}

Type record(const Declaration& (*declaration)()) {
    return {.form = Form::record, .record = declaration};
}

Type family(const Family& (*members)()) {
    return {.form = Form::family, .family = members};
}

Type either(std::vector<Type> alternatives) {
    Type type{.form = Form::either};
    for (Type& alternative : alternatives) {
        if (alternative.form == Form::either)
            type.parts.insert(type.parts.end(), alternative.parts.begin(), alternative.parts.end());
        else
            type.parts.push_back(std::move(alternative));
    }
    return type;
}

Type vector() {
    return list_of(number(), 3, 3);
}

Type colour(double high) {
    return either({number(0, high), list_of(number(0, high), 3, 3), text()});
}

}  // namespace types
}  // namespace kaustik
