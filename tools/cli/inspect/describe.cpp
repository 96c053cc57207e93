#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>
#include <set>

#include "materials/base/parameters/validate.h"
#include "renderer/load/description/bare_model.h"
#include "tools/cli/inspect/catalogue.h"
#include "tools/cli/inspect/inspect_commands.h"

namespace kaustik {
namespace {

/// As `describe` has it for errors, but naming what can be looked up in turn.
std::string accepted_values(const Type& type) {
    if (type.record) return fmt::format("'{}' settings", type.record().name);
    if (type.family) return fmt::format("'{}' settings", type.family().noun);
    std::vector<std::string> parts;
    parts.reserve(type.parts.size());
    for (const Type& part : type.parts) parts.push_back(accepted_values(part));
    if (type.form == Type::Form::either) return fmt::format("{}", fmt::join(parts, " | "));
    if (type.form == Type::Form::map) return fmt::format("names, each with {}", parts[0]);
    return type.form == Type::Form::list ? fmt::format("{} ({})", describe(type), parts[0]) : describe(type);
}

std::string parameter_page(const std::string& title, const Declaration& declaration) {
    std::string page = fmt::format("{}: {}\n", title, declaration.summary);
    for (const Parameter& parameter : declaration.parameters) {
        std::string status = parameter.required ? " (required)" : "";
        if (!parameter.fallback.is(Value::Kind::null)) status = " = " + parameter.fallback.to_string();
        page += fmt::format("  {}{}\n      {}\n      Takes {}.\n", parameter.name, status, parameter.summary,
                            accepted_values(parameter.type));
    }
    return page;
}

std::string family_page(const Family& family) {
    std::string page = family.noun + " types:\n";
    for (const Declaration& member : family.members)
        page += fmt::format("  {:18}{}{}\n", member.name, member.summary,
                            member.name == family.default_type ? " (default)" : "");
    return page;
}

struct Topic {
    std::string name, page;
};

class DescribeCommand final : public Command {
public:
    std::vector<Option> options() override {
        return {{"NAME", &name_, "NAME", "A kind (material), a type (dielectric) or a section (film)"}};
    }

    int run() override {
        const Catalogue catalogue;
        std::vector<Topic> topics = sections(catalogue);
        if (name_.empty()) return print_index(catalogue, topics);
        for (const Family* family : catalogue.families) {
            topics.push_back({family->noun, family_page(*family)});
            for (const Declaration& member : family->members)
                topics.push_back({member.name, parameter_page(member.name + " " + family->noun, member)});
        }
        std::vector<std::string> names, pages;
        for (const Topic& topic : topics) {
            names.push_back(topic.name);
            if (topic.name == name_ || topic.name + 's' == name_) pages.push_back(topic.page);
        }
        if (pages.empty()) throw InputError(unknown_name("name", name_, names));
        std::cout << fmt::format("{}", fmt::join(pages, "\n"));
        return exit_status::done;
    }

private:
    static std::vector<Topic> sections(const Catalogue& catalogue) {
        std::vector<const Declaration*> records = catalogue.records;
        records.push_back(&view_declaration());
        std::vector<Topic> topics;
        for (const Declaration* record : records) {
            const std::string name = topics.empty() ? "scene" : record->name;
            topics.push_back({name, parameter_page(name, *record)});
        }
        return topics;
    }

    static int print_index(const Catalogue& catalogue, const std::vector<Topic>& section_topics) {
        for (const Family* family : catalogue.families)
            std::cout << fmt::format("{:13}{}\n", family->noun, fmt::join(family->names(), ", "));
        std::set<std::string> names;
        for (const Topic& topic : section_topics) names.insert(topic.name);
        std::cout << fmt::format("{:13}{}\n\n'kaustik describe NAME' explains any of these.\n", "sections",
                                 fmt::join(names, ", "));
        return exit_status::done;
    }

    std::string name_;
};

}  // namespace

std::unique_ptr<Command> make_describe_command() {
    return std::make_unique<DescribeCommand>();
}

}  // namespace kaustik
