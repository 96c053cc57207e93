#include "renderer/load/foreign/pbrt/tokens.h"

#include <fmt/format.h>

#include <set>

#include "renderer/load/models/statements.h"

namespace kaustik::pbrt {

void Tokens::advance() {
    const std::string_view text = source_->text;
    while (position_ < text.size() && (is_blank(text[position_]) || text[position_] == '#'))
        position_ = text[position_] == '#' ? std::min(text.find('\n', position_), text.size()) : position_ + 1;
    const size_t start = position_;
    if (start == text.size()) {
        next_ = {Token::Kind::end, {}, start};
    } else if (text[start] == '[' || text[start] == ']') {
        next_ = {text[position_++] == '[' ? Token::Kind::open : Token::Kind::close, text.substr(start, 1), start};
    } else if (text[start] == '"') {
        for (++position_; position_ < text.size() && text[position_] != '"' && text[position_] != '\n'; ++position_)
            position_ += text[position_] == '\\';
        if (position_ >= text.size() || text[position_] != '"')
            Location{source_, start}.fail("this text has no closing quote");
        next_ = {Token::Kind::quoted, text.substr(start + 1, position_++ - start - 1), start};
    } else {
        const auto ends_word = [](char c) { return is_blank(c) || c == '"' || c == '[' || c == ']' || c == '#'; };
        while (position_ < text.size() && !ends_word(text[position_])) ++position_;
        next_ = {Token::Kind::word, text.substr(start, position_ - start), start};
    }
}

Token Tokens::take() {
    const Token token = next_;
    advance();
    return token;
}

std::string Tokens::take_quoted() {
    if (next_.kind != Token::Kind::quoted) location().fail("expected a text in quotes");
    const std::string_view raw = take().text;
    std::string text;
    for (size_t i = 0; i < raw.size(); ++i) {
        // Any other backslash is kept, as in a path that was written on Windows.
        i += raw[i] == '\\' && (raw[i + 1] == '"' || raw[i + 1] == '\\');
        text += raw[i];
    }
    return text;
}

std::vector<double> Tokens::take_numbers(size_t count) {
    const bool bracketed = next_.kind == Token::Kind::open;
    if (bracketed) advance();
    std::vector<double> numbers;
    for (; numbers.size() < count; advance()) {
        if (next_.kind != Token::Kind::word) location().fail(fmt::format("expected {} numbers", count));
        numbers.push_back(foreign::parse_real(next_.text, location()));
    }
    if (bracketed && next_.kind != Token::Kind::close)
        location().fail(fmt::format("expected ']' after {} numbers", count));
    if (bracketed) advance();
    return numbers;
}

void Tokens::take_value(foreign::Setting& setting) {
    if (next_.kind != Token::Kind::word && next_.kind != Token::Kind::quoted)
        setting.location.fail(fmt::format("'{}' has no value, or its list is not closed", printable(setting.name)));
    if (setting.kind == "bool") {
        if (next_.text != "true" && next_.text != "false") setting.fail("true or false");
        setting.numbers.push_back(take().text == "true");
    } else if (next_.kind == Token::Kind::quoted) {
        setting.texts.push_back(take_quoted());
    } else {
        setting.numbers.push_back(foreign::parse_real(next_.text, location()));
        advance();
    }
}

std::vector<foreign::Setting> Tokens::take_settings() {
    static const std::set<std::string_view> kinds{"blackbody", "bool",    "color",  "float",   "integer", "normal",
                                                  "normal3",   "point",   "point2", "point3",  "rgb",     "spectrum",
                                                  "string",    "texture", "vector", "vector2", "vector3", "xyz"};
    std::vector<foreign::Setting> settings;
    while (next_.kind == Token::Kind::quoted) {
        const Location at = location();
        std::string_view name = trimmed(take().text);
        const std::string_view kind = take_word(name);
        if (name.empty() || !kinds.contains(kind))
            at.fail(fmt::format("a parameter starts with a type and a name, as in \"float radius\", not with '{}'",
                                printable(kind)));
        foreign::Setting& setting = settings.emplace_back(foreign::Setting{std::string(name), std::string(kind), at});
        if (next_.kind != Token::Kind::open) {
            take_value(setting);
            continue;
        }
        for (advance(); next_.kind != Token::Kind::close;) take_value(setting);
        advance();
    }
    return settings;
}

}  // namespace kaustik::pbrt
