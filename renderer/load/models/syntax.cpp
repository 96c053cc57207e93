#include "renderer/load/models/syntax.h"

#include "materials/base/files/text.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

class Scanner {
public:
    explicit Scanner(std::string_view text) : at(text.data()), end_(text.data() + text.size()) {}

    bool skip(char c) {
        const bool found = at != end_ && *at == c;
        at += found;
        return found;
    }

    size_t skip_digits() {
        const char* start = at;
        while (at != end_ && *at >= '0' && *at <= '9') ++at;
        return at - start;
    }

    size_t skip_integer() {
        if (!skip('-')) skip('+');
        return skip_digits();
    }

    /// Only spaces and tabs, as tinyobjloader knows no others.
    bool skip_blanks() {
        const char* start = at;
        while (at != end_ && (*at == ' ' || *at == '\t')) ++at;
        return at != start;
    }

    bool is_done() const { return at == end_ || *at == '#'; }

    const char* at;

private:
    const char* end_;
};

bool skip_number(Scanner& text) {
    size_t digits = text.skip_integer();
    if (text.skip('.')) {
        const size_t decimals = text.skip_digits();
        if (decimals == 0 && text.skip('#')) return false;  // "1.#INF" is no number with a comment
        digits += decimals;
    }
    if (digits == 0) return false;
    if (!text.skip('e') && !text.skip('E')) return true;
    const size_t exponent_digits = text.skip_integer();
    return exponent_digits > 0 && exponent_digits < 5;
}

bool skip_corner(Scanner& text) {
    constexpr size_t most_digits = 9;  // more could overflow an int
    const size_t digits = text.skip_integer();
    if (digits == 0 || digits > most_digits) return false;
    if (!text.skip('/')) return true;
    size_t last_digits = text.skip_integer();
    if (last_digits <= most_digits && text.skip('/')) last_digits = text.skip_integer();
    return last_digits <= most_digits;
}

template <bool (*skip_word)(Scanner&)>
CheckedWords check_words(std::string_view arguments) {
    CheckedWords words;
    Scanner text(arguments);
    for (; !text.is_done(); ++words.count) {
        const size_t start = text.at - arguments.data();
        if (skip_word(text)) {
            words.has_open_slash |= text.at[-1] == '/';
            if (text.skip_blanks() || text.is_done()) continue;
        }
        words.refused = arguments.substr(start, arguments.find_first_of(" \t", start) - start);
        break;
    }
    words.accepted = arguments.substr(0, text.at - arguments.data());
    return words;
}

}  // namespace

CheckedWords check_numbers(std::string_view arguments) {
    return check_words<skip_number>(arguments);
}

CheckedWords check_corners(std::string_view arguments) {
    return check_words<skip_corner>(arguments);
}

bool spells_non_finite(std::string_view word) {
    if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
    const std::string start = lower_case(word.substr(0, 3));
    return start == "nan" || start == "inf" || start == "1.#";
}

}  // namespace kaustik
