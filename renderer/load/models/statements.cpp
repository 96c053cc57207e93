#include "renderer/load/models/statements.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "materials/base/files/text.h"
#include "renderer/load/models/limits.h"

namespace kaustik {
namespace {

/// A comment may well end in a Windows folder's name.
bool is_continued(std::string_view line) {
    return line.ends_with('\\') && line.find('#') == std::string_view::npos;
}

}  // namespace

std::string_view StatementReader::take_line() {
    const size_t end = std::min(text_.find('\n', position_), text_.size());
    const std::string_view line(text_.data() + position_, end - position_);
    position_ = end + 1;
    return trimmed(line);
}

bool StatementReader::next() {
    while (position_ < text_.size()) {
        offset = position_;
        arguments = take_line();
        if (is_continued(arguments)) {
            joined_.clear();
            while (is_continued(arguments)) {
                joined_.append(trimmed(arguments.substr(0, arguments.size() - 1))) += ' ';
                arguments = position_ < text_.size() ? take_line() : "";
            }
            arguments = trimmed(joined_.append(arguments));
        }
        // Files that were joined end to end keep their byte-order marks.
        if (arguments.starts_with("\xef\xbb\xbf")) arguments = trimmed(arguments.substr(3));
        if (arguments.empty() || arguments[0] == '#') continue;
        keyword = take_word(arguments);
        return true;
    }
    return false;
}

size_t next_statement_start(std::string_view text, size_t from) {
    for (size_t end = text.find('\n', from); end != std::string_view::npos; end = text.find('\n', end + 1)) {
        size_t last = end;
        while (last > 0 && is_blank(text[last - 1]) && text[last - 1] != '\n') --last;
        if (last == 0 || text[last - 1] != '\\') return end + 1;
    }
    return text.size();
}

std::optional<float> parse_number(std::string_view word) {
    if (word.starts_with('+')) word.remove_prefix(1);
    double number = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (error != std::errc() || end != word.data() + word.size() || !(std::abs(number) <= max_coordinate))
        return std::nullopt;
    return static_cast<float>(number);
}

std::string not_a_number(std::string_view word) {
    if (word.empty()) return "a number is missing";
    const bool has_comma = word.find(',') != std::string_view::npos;
    return fmt::format("'{}' is not a number{}", printable(word),
                       has_comma ? ": write decimals with a point, and spaces between numbers"
                                 : fmt::format(" within ±{}", max_coordinate));
}

std::string printable(std::string_view word) {
    constexpr size_t longest = 200;
    std::string text = as_utf8(word.substr(0, longest));
    std::replace_if(text.begin(), text.end(), is_blank, ' ');
    return text;
}

}  // namespace kaustik
