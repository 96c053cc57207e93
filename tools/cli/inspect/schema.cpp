#include <fmt/format.h>

#include <iostream>
#include <map>

#include "tools/cli/inspect/catalogue.h"
#include "tools/cli/inspect/inspect_commands.h"

namespace kaustik {
namespace {

/// Writes JSON Schema draft 7, the newest that editors all support.
class SchemaWriter {
public:
    Value schema() {
        Value definitions = Value::object();
        for (const Family* family : catalogue_.families) name(family, family->noun);
        for (const Declaration* record : catalogue_.records) name(record, record->name);
        for (const Family* family : catalogue_.families) definitions.set(names_[family], of_family(*family));
        for (size_t i = 1; i < catalogue_.records.size(); ++i)
            definitions.set(names_[catalogue_.records[i]], of_record(*catalogue_.records[i]));

        Value root = of_record(*catalogue_.records[0]);
        root.set("$schema", "http://json-schema.org/draft-07/schema#");
        root.set("title", "Kaustik scene");
        root.set("definitions", std::move(definitions));
        // Understood by Visual Studio Code.
        root.set("allowComments", true);
        root.set("allowTrailingCommas", true);
        return root;
    }

private:
    void name(const void* definition, std::string word) {
        std::replace(word.begin(), word.end(), ' ', '_');
        const int count = ++uses_of_name_[word];
        names_[definition] = count == 1 ? word : fmt::format("{}_{}", word, count);
    }

    /// Draft 7 ignores whatever stands beside a "$ref", such as a description.
    Value reference(const void* definition) const {
        return Value::object(
            {{"allOf", Value::list({Value::object({{"$ref", "#/definitions/" + names_.at(definition)}})})}});
    }

    static Value texts(const std::vector<std::string>& words) { return Value::list({words.begin(), words.end()}); }

    Value of_type(const Type& type) const {
        using Form = Type::Form;
        switch (type.form) {
            case Form::boolean:
                return Value::object({{"type", "boolean"}});
            case Form::integer:
            case Form::number:
                return Value::object({{"type", type.form == Form::integer ? "integer" : "number"},
                                      {type.excludes_low ? "exclusiveMinimum" : "minimum", type.low},
                                      {type.excludes_high ? "exclusiveMaximum" : "maximum", type.high}});
            case Form::text:
                return Value::object({{"type", "string"}});
            case Form::choice:
                return Value::object({{"enum", texts(type.choices)}});
            case Form::list:
                return of_list(type);
            case Form::map:
                return Value::object({{"type", "object"}, {"additionalProperties", of_type(type.parts[0])}});
            case Form::record:
                return reference(&type.record());
            case Form::family:
                return reference(&type.family());
            case Form::either:
                break;
        }
        Value alternatives = Value::list();
        for (const Type& part : type.parts) alternatives.edit_children().push_back(of_type(part));
        return Value::object({{"anyOf", std::move(alternatives)}});
    }

    Value of_list(const Type& type) const {
        Value list = Value::object({{"type", "array"}, {"items", of_type(type.parts[0])}});
        if (type.low > 0) list.set("minItems", type.low);
        if (type.high < types::largest) list.set("maxItems", type.high);
        return list;
    }

    Value of_record(const Declaration& declaration) const {
        Value properties = Value::object();
        std::vector<std::string> required_keys;
        for (const Parameter& parameter : declaration.parameters) {
            Value& property = properties.set(parameter.name, of_type(parameter.type));
            property.set("description", parameter.summary);
            if (!parameter.fallback.is(Value::Kind::null)) property.set("default", parameter.fallback);
            if (parameter.required) required_keys.push_back(parameter.name);
        }
        return Value::object({{"type", "object"},
                              {"description", declaration.summary},
                              {"properties", std::move(properties)},
                              {"required", texts(required_keys)},
                              {"additionalProperties", false}});
    }

    /// With "if" rather than "oneOf", an editor offers only the keys of the type that is written.
    Value of_family(const Family& family) const {
        Value cases = Value::list(), summaries = Value::list();
        const auto type_unless = [](bool has_default) { return has_default ? Value::list() : texts({"type"}); };
        for (const Declaration& member : family.members) {
            const Value named = Value::object({{"const", member.name}});
            const Value condition = Value::object({{"properties", Value::object({{"type", named}})},
                                                   {"required", type_unless(member.name == family.default_type)}});
            Value keys = of_record(member);
            keys.find("properties")->set("type", named);
            cases.edit_children().push_back(Value::object({{"if", condition}, {"then", std::move(keys)}}));
            summaries.edit_children().emplace_back(member.summary);
        }
        const Value type = Value::object({{"enum", texts(family.names())}, {"enumDescriptions", std::move(summaries)}});
        return Value::object({{"type", "object"},
                              {"properties", Value::object({{"type", type}})},
                              {"required", type_unless(!family.default_type.empty())},
                              {"allOf", std::move(cases)}});
    }

    Catalogue catalogue_;
    std::map<const void*, std::string> names_;
    std::map<std::string, int> uses_of_name_;
};

class SchemaCommand final : public Command {
public:
    std::vector<Option> options() override { return {}; }

    int run() override {
        std::cout << SchemaWriter().schema().to_string() << '\n';
        return exit_status::done;
    }
};

}  // namespace

std::unique_ptr<Command> make_schema_command() {
    return std::make_unique<SchemaCommand>();
}

}  // namespace kaustik
