#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "accel/geometry/transform.h"
#include "materials/base/errors/errors.h"
#include "materials/base/parameters/validate.h"

namespace kaustik::foreign {

struct Node;

/// One named value of a plug-in. The accessors throw InputError if it is of another kind.
struct Setting {
    std::string name;
    std::string kind;  // as the format calls it: "rgb", "float", "bsdf"
    Location location;
    std::vector<double> numbers;
    std::vector<std::string> texts;
    const Node* node = nullptr;
    mutable bool was_read = false;

    double number() const;
    /// Three numbers, or one that stands for all three.
    Vec3d vector() const;
    const std::string& text() const;
    bool flag() const;
    /// Sixteen numbers in Imath's order.
    Matrix matrix() const;

    [[noreturn]] void fail(std::string_view takes) const;
};

/// A plug-in of another renderer as its file gives it. It remembers which settings were asked for, so that the others
/// can be named to the user.
struct Node {
    std::string family;  // "bsdf", "Shape"
    std::string type;    // "diffuse", "sphere"
    std::string id;
    Location location;
    std::vector<Setting> settings;

    /// The last of that name, or null.
    const Setting* find(std::string_view name) const;
    /// The first of these names that it has, or null.
    const Setting* find_any(std::initializer_list<std::string_view> names) const;
    const Setting& require(std::string_view name) const;

    double number(std::string_view name, double fallback) const;
    Vec3d vector(std::string_view name, const Vec3d& fallback) const;
    std::string text(std::string_view name, std::string_view fallback) const;
    bool flag(std::string_view name, bool fallback) const;
    /// The identity if it has none.
    Matrix matrix(std::string_view name) const;

    /// The nested nodes of a family, in order.
    std::vector<const Node*> children(std::string_view of_family) const;
    /// The first of those, or null.
    const Node* child(std::string_view of_family) const;

    /// For settings that do not change the picture.
    void ignore(std::initializer_list<std::string_view> names) const;
    /// For a setting that is not supported, but is harmless at this value. A flag counts as 0 or 1.
    void ignore_if(std::string_view name, double harmless) const;

    /// "the diffuse bsdf"
    std::string title() const;
};

/// The definition of a name, or an InputError.
template <class Entry>
const Entry& defined(const std::map<std::string, Entry>& names, const char* noun, const std::string& name,
                     const Location& at) {
    if (const auto found = names.find(name); found != names.end()) return found->second;
    std::vector<std::string> known;
    known.reserve(names.size());
    for (const auto& entry : names) known.push_back(entry.first);
    at.fail(unknown_name(noun, name, known));
}

/// The whole word as a finite number; throws InputError otherwise.
double parse_real(std::string_view word, const Location& at);

}  // namespace kaustik::foreign
