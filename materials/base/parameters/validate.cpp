#include "materials/base/parameters/validate.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace kaustik {
namespace {

using Form = Type::Form;
using Kind = Value::Kind;

bool has_kind_of(const Value& value, const Type& type) {
    switch (type.form) {
        case Form::boolean:
            return value.is(Kind::boolean);
        case Form::integer:
        case Form::number:
            return value.is(Kind::number);
        case Form::text:
        case Form::choice:
            return value.is(Kind::text);
        case Form::list:
            return value.is(Kind::list);
        case Form::either:
            return false;
        default:
            return value.is(Kind::object);
    }
}

bool in_range(double x, const Type& type) {
    return (type.excludes_low ? x > type.low : x >= type.low) && (type.excludes_high ? x < type.high : x <= type.high);
}

std::string describe_range(const Type& type) {
    if (type.low <= -types::largest && type.high >= types::largest) return "";
    const std::string low = fmt::format("{} {}", type.excludes_low ? "above" : "of at least", type.low);
    if (type.high >= types::largest) return " " + low;
    if (!type.excludes_low && !type.excludes_high) return fmt::format(" from {} to {}", type.low, type.high);
    return fmt::format(" {} and {} {}", low, type.excludes_high ? "below" : "at most", type.high);
}

std::string shown(const Value& value) {
    if (value.is(Kind::list)) return fmt::format("a list of {}", value.children().size());
    if (value.is(Kind::object)) return "an object";
    return value.is(Kind::text) && value.text().size() > 60 ? "a long text" : value.to_string();
}

class Validator {
public:
    /// `name` is the key at fault if the value is wrong; list items take their list's.
    void check(const Value& value, const Type& type, std::string_view name) {
        if (type.form == Form::either) {
            for (const Type& alternative : type.parts)
                if (has_kind_of(value, alternative)) return check(value, alternative, name);
        }
        if (!has_kind_of(value, type)) return mismatch(value, type, name);
        switch (type.form) {
            case Form::integer:
            case Form::number:
                return check_number(value, type, name);
            case Form::choice:
                if (std::find(type.choices.begin(), type.choices.end(), value.text()) == type.choices.end())
                    report(value, [&] { return unknown_name(name, value.text(), type.choices); });
                return;
            case Form::list:
                if (!in_range(double(value.children().size()), type)) return mismatch(value, type, name);
                for (const Value& item : value.children()) check(item, type.parts[0], name);
                return;
            case Form::map:
                for (const Value& member : value.children()) check(member, type.parts[0], member.key);
                return;
            case Form::record:
                return check_members(value, type.record(), type.record().name, false);
            case Form::family:
                return check_family(value, type.family());
            default:
                return;
        }
    }

    void throw_if_wrong() {
        if (count_ > messages_.size()) messages_.push_back(fmt::format("and {} more", count_ - messages_.size()));
        if (count_ > 0) throw InputError(fmt::format("{}", fmt::join(messages_, "\n")));
    }

private:
    template <class Message>
    void report(const Value& at, const Message& message) {
        constexpr size_t most_shown = 20;
        if (++count_ <= most_shown) messages_.push_back(at.location.with_excerpt(message()));
    }

    void mismatch(const Value& value, const Type& type, std::string_view name) {
        report(value, [&] { return fmt::format("'{}' takes {}, not {}", name, describe(type), shown(value)); });
    }

    void check_number(const Value& value, const Type& type, std::string_view name) {
        const double x = value.number();
        if (!(std::abs(x) <= types::largest) && type.high >= types::largest)
            report(value, [&] { return fmt::format("'{}' is too large: {} is beyond ±{}", name, x, types::largest); });
        else if (!in_range(x, type) || (type.form == Form::integer && x != std::floor(x)))
            mismatch(value, type, name);
    }

    void check_family(const Value& value, const Family& family) {
        const Value* type = value.find("type");
        if (const Declaration* member = family.select(value))
            check_members(value, *member, fmt::format("the {} {}", member->name, family.noun), true);
        else if (type)
            check(*type, types::one_of(family.names()), family.noun + " type");
        else
            report(value, [&] {
                return fmt::format("this {} needs a 'type': {}", family.noun, fmt::join(family.names(), ", "));
            });
    }

    void check_members(const Value& value, const Declaration& declaration, std::string_view owner, bool typed) {
        for (const Value& member : value.children()) {
            if (const Parameter* parameter = declaration.find(member.key))
                check(member, parameter->type, member.key);
            else if (!typed || member.key != "type")
                report(member, [&] {
                    std::vector<std::string> keys(typed ? 1 : 0, "type");
                    for (const Parameter& known : declaration.parameters) keys.push_back(known.name);
                    return fmt::format("in {}: {}", owner, unknown_name("key", member.key, keys));
                });
        }
        for (const Parameter& parameter : declaration.parameters)
            if (parameter.required && !value.find(parameter.name))
                report(value, [&] { return fmt::format("{} needs '{}'", owner, parameter.name); });
    }

    std::vector<std::string> messages_;
    size_t count_ = 0;
};

}  // namespace

void validate(const Value& value, const Type& type) {
    Validator validator;
    validator.check(value, type, value.key.empty() ? "the file" : value.key);
    validator.throw_if_wrong();
}

std::string describe(const Type& type) {
    switch (type.form) {
        case Form::boolean:
            return "true or false";
        case Form::integer:
            return "a whole number" + describe_range(type);
        case Form::number:
            return "a number" + describe_range(type);
        case Form::text:
            return "a text in quotes";
        case Form::choice:
            return fmt::format("one of {}", fmt::join(type.choices, ", "));
        case Form::list:
            if (type.low == type.high) return fmt::format("a list of {}", type.low);
            return type.low > 0 ? fmt::format("a list of {} or more", type.low) : "a list";
        case Form::family:
            return type.family().noun + " settings in braces";
        case Form::either: {
            std::vector<std::string> alternatives;
            for (const Type& alternative : type.parts) alternatives.push_back(describe(alternative));
            return fmt::format("{}", fmt::join(alternatives, ", or "));
        }
        default:
            return "an object";
    }
}

std::string unknown_name(std::string_view noun, std::string_view word, const std::vector<std::string>& known) {
    const std::string problem = fmt::format("unknown {} '{}'", noun, word);
    if (known.empty()) return problem + "; there are none";
    const std::string nearest = nearest_name(word, known);
    const std::string guess = nearest.empty() ? problem : fmt::format("{}; did you mean '{}'?", problem, nearest);
    // Without a guess, even a long list is some help.
    const bool lists = nearest.empty() ? known.size() <= 48 : known.size() > 1 && known.size() <= 16;
    return lists ? fmt::format("{} (valid: {})", guess, fmt::join(known, ", ")) : guess;
}

}  // namespace kaustik
