#pragma once

#include <string>
#include <vector>

#include "materials/base/parameters/value.h"

namespace kaustik {

// Each scene type declares its parameters once. Validation, defaults, `kaustik describe` and the JSON Schema all read
// those declarations.

struct Declaration;
struct Family;

/// What a value may be. Made by the functions in `types`.
struct Type {
    enum class Form { boolean, integer, number, text, choice, list, map, record, family, either };

    Form form;
    double low = 0, high = 0;  // the range of a number, or of a list's length
    bool excludes_low = false, excludes_high = false;
    std::vector<std::string> choices;
    std::vector<Type> parts;  // the element of a list or map; the alternatives of `either`
    // Functions, so that a type can contain itself.
    const Declaration& (*record)() = nullptr;
    const Family& (*family)() = nullptr;
};

struct Parameter {
    std::string name;
    Type type;
    std::string summary;  // with its unit
    Value fallback;       // null if it has no default
    bool required = false;
};

/// An object's keys.
struct Declaration {
    std::string name;
    std::string summary;
    std::vector<Parameter> parameters;

    const Parameter* find(std::string_view key) const;
};

/// Kinds of object that are told apart by their "type" key.
struct Family {
    std::string noun;  // "material", "light", ...
    std::vector<Declaration> members;
    std::string default_type;  // empty if "type" is required

    std::vector<std::string> names() const;
    /// The member that an object's "type" selects, or null.
    const Declaration* select(const Value& object) const;
};

/// The alternative of an `either` that takes a list or an object; any other type itself.
const Type& alternative_for(const Value& value, const Type& type);

Parameter required(std::string name, Type type, std::string summary);
/// A null `fallback` leaves it to the reader to ask `Parameters::has`.
Parameter optional(std::string name, Type type, Value fallback, std::string summary);

namespace types {

/// The default bound on numbers: its square still fits a float.
inline constexpr double largest = 1e18;

Type boolean();
Type integer(double low, double high);
Type number(double low = -largest, double high = largest);
Type positive(double high = largest);
/// Excludes both ends.
Type between(double low, double high);
Type text();
Type one_of(std::vector<std::string> choices);
Type list_of(Type element, double min_length = 0, double max_length = largest);
/// An object with any keys.
Type map_of(Type element);
Type record(const Declaration& (*declaration)());
Type family(const Family& (*members)());
/// The alternatives must be of different kinds: at most one number, one list, and so on.
Type either(std::vector<Type> alternatives);

/// Three numbers.
Type vector();
/// Three numbers that are not negative, one for grey, or a text that `read_colour` knows.
Type colour(double high = largest);

}  // namespace types
}  // namespace kaustik
