#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kaustik {

/// Splits OBJ, MTL or STL text into statements: joins continued lines, and skips blank lines and lines of comment.
class StatementReader {
public:
    explicit StatementReader(std::string_view text) : text_(text) {}

    /// Moves to the next statement. The views of the one before become invalid.
    bool next();

    /// Whether the keyword is this lower-case one, in any case.
    bool is(std::string_view lower) const {
        if (keyword.size() != lower.size()) return false;
        for (size_t i = 0; i < lower.size(); ++i)
            if ((keyword[i] | 0x20) != lower[i]) return false;
        return true;
    }

    std::string_view keyword;
    std::string_view arguments;  // with any trailing comment, since names may hold '#' too
    size_t offset = 0;           // of the statement in the text

private:
    std::string_view take_line();

    std::string_view text_;
    size_t position_ = 0;
    std::string joined_;
};

/// The first offset from `from` on at which a statement is sure to start, or else the text's size.
size_t next_statement_start(std::string_view text, size_t from);

inline bool is_blank(char c) {
    return static_cast<unsigned char>(c) <= ' ';
}

inline std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

/// Removes the first word from a trimmed text, and returns it.
inline std::string_view take_word(std::string_view& text) {
    size_t end = 0;
    while (end < text.size() && !is_blank(text[end])) ++end;
    const std::string_view word = text.substr(0, end);
    while (end < text.size() && is_blank(text[end])) ++end;
    text.remove_prefix(end);
    return word;
}

inline std::string_view without_comment(std::string_view text) {
    return trimmed(text.substr(0, text.find('#')));
}

/// Empty unless the whole word is a number within the range of coordinates.
std::optional<float> parse_number(std::string_view word);

/// Says why a word was refused as a number.
std::string not_a_number(std::string_view word);

/// A word from a file that may hold anything, made fit for a message.
std::string printable(std::string_view word);

}  // namespace kaustik
