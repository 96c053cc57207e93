#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include <iostream>

#include "materials/parameters/validate.h"
#include "tools/cli/command.h"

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
            return app.add_option(option.names, *target, option.help)->allow_extra_args(option.names[0] != '-');
        else
            return add_number(app, option, target);
    };
    CLI::Option* added = std::visit(add, option.target)->required(option.required)->type_name(option.placeholder);
    if (!std::holds_alternative<std::vector<std::string>*>(option.target)) added->take_last();
}

int parse_and_run(const std::vector<std::string>& arguments) {
    CLI::App app("Kaustik, an offline, physically based renderer.", "kaustik");
    app.set_version_flag("--version", "kaustik " KAUSTIK_VERSION);
    app.require_subcommand(1);
    const std::vector<CommandType> commands = make_commands();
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
        return app.exit(error) == 0 ? exit_status::done : exit_status::bad_input;
    }
    for (const CommandType& type : commands)
        if (app.got_subcommand(type.name)) return type.command->run();
    return exit_status::bad_input;
}

}  // namespace

int run_command_line(const std::vector<std::string>& arguments) {
    return report_failures([&] {
        const int status = parse_and_run(arguments);
        if (!std::cout.flush()) throw SystemError("cannot write to standard output");
        return status;
    });
}

int report_failures(const std::function<int()>& work) {
    try {
        return work();
    } catch (const InputError& error) {
        std::cerr << error.what() << '\n';
        return exit_status::bad_input;
    } catch (const std::bad_alloc&) {
        std::cerr << "kaustik: out of memory\n";
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
    }
    return exit_status::system_failure;
}

}  // namespace kaustik
