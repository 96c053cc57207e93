#include "materials/base/parameters/parameters.h"

#include <fmt/format.h>

#include <filesystem>

#include "materials/base/parameters/colour_notation.h"

namespace kaustik {

const Parameter& Parameters::declared(std::string_view key) const {
    const Parameter* parameter = declaration_->find(key);
    if (!parameter) throw std::logic_error(fmt::format("'{}' does not declare '{}'", declaration_->name, key));
    return *parameter;
}

const Value& Parameters::operator[](std::string_view key) const {
    const Value* written = object_->find(key);
    return written ? *written : declared(key).fallback;
}

bool Parameters::sets(std::string_view key) const {
    const Value& fallback = declared(key).fallback;
    return has(key) && (fallback.is(Value::Kind::null) || (*this)[key].to_string() != fallback.to_string());
}

Rgb Parameters::colour(std::string_view key) const {
    const std::vector<Type>& forms = declared(key).type.parts;
    const auto grey =
        std::find_if(forms.begin(), forms.end(), [](const Type& t) { return t.form == Type::Form::number; });
    return read_colour((*this)[key], grey == forms.end() ? types::largest : grey->high);
}

Vec3 Parameters::direction(std::string_view key) const {
    const Vec3d v = (*this)[key].vector();
    if (v.length() == 0) fail(key, fmt::format("'{}' is a direction and cannot be zero", key));
    return Vec3(v.normalized());
}

std::string Parameters::path(std::string_view key) const {
    const Source* source = location(key).source.get();
    if (!source || !source->is_file) return text(key);
    return (std::filesystem::path(source->name).parent_path() / text(key)).string();
}

size_t Parameters::choice_index(std::string_view key) const {
    const std::vector<std::string>& choices = declared(key).type.choices;
    return std::find(choices.begin(), choices.end(), text(key)) - choices.begin();
}

Parameters Parameters::record(std::string_view key) const {
    return {(*this)[key], declared(key).type.record()};
}

const Location& Parameters::location(std::string_view key) const {
    const Value* written = object_->find(key);
    return (written ? written : object_)->location;
}

}  // namespace kaustik
