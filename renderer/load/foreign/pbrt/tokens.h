#pragma once

#include <optional>

#include "renderer/load/foreign/shared/node.h"

namespace kaustik::pbrt {

struct Token {
    enum class Kind { end, word, quoted, open, close };

    Kind kind;
    std::string_view text;  // without its quotes, and with its escapes as they are
    size_t offset;
};

/// Reads the words, quoted texts and parameter lists of one file.
class Tokens {
public:
    explicit Tokens(std::shared_ptr<const Source> source) : source_(std::move(source)) { advance(); }

    const Token& peek() const { return next_; }
    Token take();
    Location location() const { return {source_, next_.offset}; }

    std::string take_quoted();
    /// They may be in brackets.
    std::vector<double> take_numbers(size_t count);
    /// As many "type name" and value as follow.
    std::vector<foreign::Setting> take_settings();

private:
    void advance();
    void take_value(foreign::Setting& setting);

    std::shared_ptr<const Source> source_;
    size_t position_ = 0;
    Token next_{};
};

}  // namespace kaustik::pbrt
