#pragma once

#include <string_view>

namespace kaustik {

/// A statement's words up to its comment, or up to the first that has the wrong form.
struct CheckedWords {
    size_t count = 0;
    std::string_view accepted;
    std::string_view refused;     // one word; empty if all is well
    bool has_open_slash = false;  // some corner ends in one, as in "7//"
};

/// Decimal numbers, with or without an exponent.
CheckedWords check_numbers(std::string_view arguments);

/// A face's corners, with indices of at most nine digits.
CheckedWords check_corners(std::string_view arguments);

/// Whether a word is how some C library prints NaN or infinity.
bool spells_non_finite(std::string_view word);

}  // namespace kaustik
