#include "materials/base/errors/errors.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <functional>
#include <numeric>
#include <tuple>
#include <utility>

namespace kaustik {
namespace {

bool continues_character(char byte) {
    return (static_cast<unsigned char>(byte) & 0xc0) == 0x80;
}

std::string lower(std::string_view text) {
    constexpr size_t longest_compared = 100;
    std::string result(text.substr(0, longest_compared));
    for (char& letter : result) letter = char(std::tolower(static_cast<unsigned char>(letter)));
    return result;
}

/// Levenshtein distance, where swapping two neighbours is also one edit (Damerau 1964).
size_t edit_distance(const std::string& a, const std::string& b) {
    std::vector<size_t> row(b.size() + 1), previous = row, before_that = row;
    std::iota(row.begin(), row.end(), size_t{0});
    for (size_t i = 0; i < a.size(); ++i) {
        before_that = std::exchange(previous, row);
        row[0] = i + 1;
        for (size_t j = 0; j < b.size(); ++j) {
            row[j + 1] = std::min({row[j] + 1, previous[j + 1] + 1, previous[j] + (a[i] != b[j])});
            if (i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j])
                row[j + 1] = std::min(row[j + 1], before_that[j - 1] + 1);
        }
    }
    return row.back();
}

/// A slip spoils at most a third of a word. A long enough part of a name, such as "color" of "base_color", counts too.
bool is_alike(const std::string& a, const std::string& b, size_t edits) {
    const auto& [shorter, longer] = a.size() < b.size() ? std::tie(a, b) : std::tie(b, a);
    return 3 * edits <= longer.size() || (shorter.size() >= 4 && longer.find(shorter) != std::string::npos);
}

}  // namespace

std::string Location::brief(std::string_view message) const {
    if (!source) return std::string(message);
    if (!source->is_file || source->text.empty()) return fmt::format("{}: {}", source->name, message);
    const std::string_view before = std::string_view(source->text).substr(0, offset);
    return fmt::format("{}:{}: {}", source->name, 1 + std::count(before.begin(), before.end(), '\n'), message);
}

std::string Location::with_excerpt(std::string_view message) const {
    if (!source || source->text.empty()) return brief(message);
    const std::string_view text = source->text;
    const size_t at = std::min(offset, text.size());
    constexpr size_t reach = 70;  // a minified file is one long line
    size_t begin = at, end = at;
    while (begin > 0 && text[begin - 1] != '\n' && (at - begin < reach || continues_character(text[begin]))) --begin;
    while (end < text.size() && text[end] != '\n' && (end - at < reach || continues_character(text[end]))) ++end;

    std::string line(text.substr(begin, end - begin));
    std::replace_if(
        line.begin(), line.end(), [](unsigned char c) { return c < ' '; }, ' ');
    const auto column = std::count_if(text.begin() + begin, text.begin() + at, std::not_fn(continues_character));
    return fmt::format("{}\n  {}\n  {}^", brief(message), line, std::string(column, ' '));
}

void Warnings::add(std::string message) {
    const std::scoped_lock lock(mutex_);
    messages_.push_back(std::move(message));
}

void Warnings::add_missing_file(std::string message) {
    lacks_files_ = true;
    add(std::move(message));
}

std::vector<std::string> Warnings::take() {
    const std::scoped_lock lock(mutex_);
    std::sort(messages_.begin(), messages_.end());
    messages_.erase(std::unique(messages_.begin(), messages_.end()), messages_.end());
    return std::exchange(messages_, {});
}

std::string nearest_name(std::string_view word, const std::vector<std::string>& candidates) {
    const std::string written = lower(word);
    std::string best;
    size_t fewest = std::string::npos;
    for (const std::string& candidate : candidates) {
        const size_t edits = edit_distance(written, lower(candidate));
        if (edits < fewest && is_alike(written, lower(candidate), edits)) {
            fewest = edits;
            best = candidate;
        }
    }
    return best;
}

}  // namespace kaustik
