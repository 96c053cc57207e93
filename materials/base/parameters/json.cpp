#include "materials/base/parameters/json.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <unordered_set>

#include "materials/base/errors/limits.h"
#include "materials/base/files/load_context.h"
#include "materials/base/files/text.h"

namespace kaustik {
namespace {

/// A text with its comments and trailing commas blanked out, so that offsets stay the same.
struct StrictJson {
    std::string text;
    std::vector<size_t> starts;  // of each key and value, in order: nlohmann's SAX events carry no position
};

/// Zero if no comment starts there.
size_t comment_length(const std::shared_ptr<const Source>& source, size_t at) {
    const std::string_view rest = std::string_view(source->text).substr(at);
    if (rest.starts_with("//")) return std::min(rest.find('\n'), rest.size());
    if (!rest.starts_with("/*")) return 0;
    const size_t end = rest.find("*/", 2);
    if (end == std::string_view::npos) Location{source, at}.fail("this comment is never closed");
    return end + 2;
}

size_t token_end(std::string_view text, size_t at) {
    if (text[at] == '[' || text[at] == '{') return at + 1;
    if (text[at] != '"') return std::min(text.find_first_of(" \t\r\n,:[]{}\"/", at + 1), text.size());
    for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\';
    return at + 1;
}

StrictJson make_strict(const std::shared_ptr<const Source>& source) {
    StrictJson strict{source->text, {}};
    std::string& text = strict.text;
    // nlohmann would take it for the end of the text.
    if (const size_t zero = text.find('\0'); zero != std::string::npos)
        Location{source, zero}.fail("a zero byte: this is not JSON text");
    char previous = '[';
    size_t comma = 0;  // just after a value and just before this token, if not zero
    for (size_t at = 0; at < text.size();) {
        const char c = text[at];
        if (c == ' ' || c == '\t' || c == '\r' || c == '\n') {
            ++at;
        } else if (const size_t length = comment_length(source, at)) {
            std::fill_n(&text[at], length, ' ');
            at += length;
        } else {
            const bool closes = c == ']' || c == '}';
            if (closes && comma) text[comma] = ' ';
            comma = c == ',' && previous != '[' && previous != '{' ? at : 0;
            previous = c;
            if (closes || c == ',' || c == ':') {
                ++at;
            } else {
                strict.starts.push_back(at);
                at = token_end(text, at);
            }
        }
    }
    return strict;
}

/// nlohmann's reason, without its own position and its echo of the text.
std::string plain_reason(std::string reason) {
    if (reason.find("number overflow") != std::string::npos) return "this number is too large";
    if (reason.find("after backslash") != std::string::npos) return R"(in a text, write \\ for a backslash, or use /)";
    if (reason.find("U+000A") < reason.find("; last read") || reason.find("U+000D") < reason.find("; last read"))
        return "this text has no closing quote";
    if (const size_t dash = reason.find(" - "); dash != std::string::npos) reason.erase(0, dash + 3);
    reason = reason.substr(0, reason.find("; last read"));
    if (reason == "invalid literal") return "expected a number, true, false, null or a text in straight double quotes";
    if (reason.starts_with("unexpected end")) return "the JSON ends too early: a bracket is not closed";
    if (reason.ends_with("expected '}'") || reason.ends_with("expected ']'"))
        reason.insert(reason.size() - 3, "',' or ");
    return reason;
}

/// Receives nlohmann's SAX events.
class TreeBuilder {
public:
    TreeBuilder(std::shared_ptr<const Source> source, const StrictJson& strict)
        : source_(std::move(source)), starts_(strict.starts) {}

    bool null() { return add({}); }
    bool boolean(bool flag) { return add(flag); }
    bool number_integer(int64_t number) { return add(double(number)); }
    bool number_unsigned(uint64_t number) { return add(double(number)); }
    bool number_float(double number, const std::string&) { return add(number); }
    bool string(std::string& text) { return add(std::move(text)); }
    bool binary(nlohmann::json::binary_t&) { return false; }
    bool start_object(size_t) { return open(Value::object()); }
    bool start_array(size_t) { return open(Value::list()); }
    bool end_object() { return close(); }
    bool end_array() { return close(); }

    bool key(std::string& name) {
        key_location_ = next_location();
        if (!open_.back().keys.insert(name).second) key_location_.fail(fmt::format("the key '{}' is repeated", name));
        key_ = std::move(name);
        return true;
    }

    bool parse_error(size_t bytes_read, const std::string&, const nlohmann::json::exception& error) {
        const size_t last_visible = source_->text.find_last_not_of(" \t\r\n");
        size_t at = std::min(bytes_read - 1, last_visible + 1);
        if (next_ < starts_.size()) at = std::min(at, starts_[next_]);
        Location{source_, at}.fail(plain_reason(error.what()));
    }

    Value root;

private:
    struct Container {
        Value* value;  // stays put: its parent grows only once it is closed
        std::unordered_set<std::string> keys;
    };

    /// Two values with nothing between them ("1true") share a start; the parser then refuses the second.
    Location next_location() { return {source_, starts_[std::min(next_++, starts_.size() - 1)]}; }

    Value& place(Value value) {
        value.location = next_location();
        if (open_.empty()) return root = std::move(value);
        Value& parent = *open_.back().value;
        if (parent.is(Value::Kind::object)) {
            value.key = std::move(key_);
            value.location = key_location_;
        }
        return parent.edit_children().emplace_back(std::move(value));
    }

    bool add(Value value) {
        place(std::move(value));
        return true;
    }

    bool open(Value container) {
        open_.push_back({&place(std::move(container)), {}});
        if (open_.size() > limits::nesting)
            open_.back().value->location.fail(
                fmt::format("brackets nest deeper than the limit of {}", limits::nesting));
        return true;
    }

    bool close() {
        open_.back().value->edit_children().shrink_to_fit();
        open_.pop_back();
        return true;
    }

    std::shared_ptr<const Source> source_;
    const std::vector<size_t>& starts_;
    size_t next_ = 0;
    std::vector<Container> open_;
    std::string key_;
    Location key_location_;
};

}  // namespace

Value parse_json(const std::shared_ptr<const Source>& source) {
    const StrictJson strict = make_strict(source);
    if (strict.starts.empty()) throw InputError(Location{source}.brief("expected JSON, but found no value"));
    TreeBuilder builder(source, strict);
    nlohmann::json::sax_parse(strict.text, &builder);
    return std::move(builder.root);
}

Value read_json(const std::string& path, const Location& named_at) {
    return parse_json(text_source(read_file(path, named_at), path));
}

}  // namespace kaustik
