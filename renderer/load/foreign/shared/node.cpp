#include "renderer/load/foreign/shared/node.h"

#include <fmt/format.h>

#include <charconv>

#include "materials/base/parameters/declaration.h"
#include "renderer/load/models/statements.h"

namespace kaustik::foreign {

void Setting::fail(std::string_view takes) const {
    location.fail(fmt::format("'{}' takes {}", name, takes));
}

double Setting::number() const {
    if (numbers.size() != 1) fail("one number");
    return numbers[0];
}

Vec3d Setting::vector() const {
    if (numbers.size() == 1) return Vec3d(numbers[0]);
    if (numbers.size() != 3) fail("three numbers");
    return {numbers[0], numbers[1], numbers[2]};
}

const std::string& Setting::text() const {
    if (texts.size() != 1) fail("one text");
    return texts[0];
}

bool Setting::flag() const {
    if (numbers.size() != 1) fail("true or false");
    return numbers[0] != 0;
}

Matrix Setting::matrix() const {
    if (numbers.size() != 16) fail("a transform");
    Matrix result;
    for (int i = 0; i < 16; ++i) result[i / 4][i % 4] = numbers[i];
    return result;
}

const Setting* Node::find(std::string_view name) const {
    const Setting* found = nullptr;
    for (const Setting& setting : settings)
        if (setting.name == name) (found = &setting)->was_read = true;
    return found;
}

const Setting* Node::find_any(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names)
        if (const Setting* found = find(name)) return found;
    return nullptr;
}

const Setting& Node::require(std::string_view name) const {
    const Setting* found = find(name);
    if (!found) location.fail(fmt::format("{} needs '{}'", title(), name));
    return *found;
}

double Node::number(std::string_view name, double fallback) const {
    const Setting* found = find(name);
    return found ? found->number() : fallback;
}

Vec3d Node::vector(std::string_view name, const Vec3d& fallback) const {
    const Setting* found = find(name);
    return found ? found->vector() : fallback;
}

std::string Node::text(std::string_view name, std::string_view fallback) const {
    const Setting* found = find(name);
    return found ? found->text() : std::string(fallback);
}

bool Node::flag(std::string_view name, bool fallback) const {
    const Setting* found = find(name);
    return found ? found->flag() : fallback;
}

Matrix Node::matrix(std::string_view name) const {
    const Setting* found = find(name);
    return found ? found->matrix() : Matrix();
}

std::vector<const Node*> Node::children(std::string_view of_family) const {
    std::vector<const Node*> found;
    for (const Setting& setting : settings)
        if (setting.node && setting.node->family == of_family) {
            setting.was_read = true;
            found.push_back(setting.node);
        }
    return found;
}

const Node* Node::child(std::string_view of_family) const {
    for (const Setting& setting : settings)
        if (setting.node && setting.node->family == of_family) {
            setting.was_read = true;
            return setting.node;
        }
    return nullptr;
}

void Node::ignore(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) find(name);
}

void Node::ignore_if(std::string_view name, double harmless) const {
    for (const Setting& setting : settings)
        if (setting.name == name && !setting.numbers.empty() &&
            std::all_of(setting.numbers.begin(), setting.numbers.end(), [&](double x) { return x == harmless; }))
            setting.was_read = true;
}

std::string Node::title() const {
    return type.empty() ? "the " + family : fmt::format("the {} '{}'", family, printable(type));
}

double parse_real(std::string_view word, const Location& at) {
    const std::string_view digits = word.substr(word.starts_with('+'));
    double number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error != std::errc() || end != digits.data() + digits.size() || !std::isfinite(number))
        at.fail(fmt::format("'{}' is not a number", printable(word)));
    // Files write the largest float for "no limit".
    return std::clamp(number, -types::largest, types::largest);
}

}  // namespace kaustik::foreign
