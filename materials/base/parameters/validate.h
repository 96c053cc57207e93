#pragma once

#include "materials/base/parameters/declaration.h"

namespace kaustik {

/// Throws one InputError that lists every unknown key, missing key, wrong kind and value out of range.
void validate(const Value& value, const Type& type);

/// What a type accepts, in words: "a number from 0 to 1".
std::string describe(const Type& type);

/// "unknown NOUN 'word'; did you mean 'nearest'?", with no guess if no known name is like the word.
std::string unknown_name(std::string_view noun, std::string_view word, const std::vector<std::string>& known);

}  // namespace kaustik
