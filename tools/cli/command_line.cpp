#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <iostream>
#include <sstream>

#include "materials/base/parameters/validate.h"
#include "tools/cli/cluster/cluster.h"
#include "tools/cli/shared/command.h"
#include "tools/cli/shared/version.h"

namespace kaustik {
namespace {

/// CLI11's own conversions would take "010" as octal, and "nan" as within any range.
template <class Number>
CLI::Option* add_number(CLI::App& app, const Option& option, std::optional<Number>* target) {
    const auto convert = [=](const std::string& text) {
        const Type type = std::is_integral_v<Number> ? types::integer(option.low, option.high)
                                                     : types::number(option.low, option.high);
        char* end = nullptr;
        const double number = std::strtod(text.c_str(), &end);
        const bool whole = !std::is_integral_v<Number> || number == std::floor(number);
        if (text.empty() || *end || !whole || !(number >= option.low && number <= option.high))
            throw InputError(fmt::format("{} takes {}, not '{}'", option.names, describe(type), text));
        *target = static_cast<Number>(number);
    };
    return app.add_option_function<std::string>(option.names, convert, option.help);
}

void add_option(CLI::App& app, const Option& option) {
    const auto add = [&]<class Target>(Target* target) {
        if constexpr (std::is_same_v<Target, bool>)
            return app.add_flag(option.names, *target, option.help);
        else if constexpr (std::is_same_v<Target, std::string>)
            return app.add_option(option.names, *target, option.help);
        else if constexpr (std::is_same_v<Target, std::vector<std::string>>)
            return app.add_option(option.names, *target, option.help)->allow_extra_args(option.is_positional());
        else
            return add_number(app, option, target);
    };
    CLI::Option* added = std::visit(add, option.target)->required(option.required)->type_name(option.placeholder);
    if (!option.is_repeatable()) added->take_last();
}

/// Returns the command with its options set, or null if the arguments only ask for a text, which goes to `out`.
std::unique_ptr<Command> parse(const std::vector<std::string>& arguments, std::ostream& out) {
    CLI::App app("Kaustik, an offline, physically based renderer.", "kaustik");
    app.set_version_flag("--version", version_text);
    app.require_subcommand(1);
    std::vector<CommandType> commands = make_commands();
    std::vector<std::string> names;
    for (const CommandType& type : commands) {
        CLI::App* subcommand = app.add_subcommand(type.name, type.summary);
        for (const Option& option : type.command->options()) add_option(*subcommand, option);
        names.push_back(type.name);
    }
    if (arguments.empty()) throw InputError(app.help());
    if (!arguments[0].starts_with('-') && std::find(names.begin(), names.end(), arguments[0]) == names.end())
        throw InputError(unknown_name("command", arguments[0], names));
    try {
        app.parse(std::vector(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::ParseError& error) {
        std::ostringstream complaint;
        if (app.exit(error, out, complaint) != 0) throw InputError(CLI::detail::trim_copy(complaint.str()));
        return nullptr;
    }
    for (CommandType& type : commands)
        if (app.got_subcommand(type.name)) return std::move(type.command);
    return nullptr;
}

}  // namespace

int run_command_line(const std::vector<std::string>& arguments) {
    const auto lead = [&] {
        const std::unique_ptr<Command> command = parse(arguments, std::cout);
        const int status = command ? command->run() : exit_status::done;
        if (!std::cout.flush()) throw SystemError("cannot write to standard output");
        return status;
    };
    const auto assist = [&] {
        std::ostringstream unseen;
        if (const std::unique_ptr<Command> command = parse(arguments, unseen)) command->assist();
    };
    return report_failures([&] { return Cluster::of_process().run(arguments, lead, assist); });
}

}  // namespace kaustik
