#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <iostream>
#include <sstream>

#include "materials/base/parameters/validate.h"
#include "tools/cli/cluster/cluster.h"
#include "tools/cli/cluster/launcher.h"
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

/// Known before the arguments are parsed, so that only one rank reports a slip in them.
bool spreads_work(const std::vector<std::string>& arguments) {
    const auto asks_for_help = [](const std::string& argument) { return argument == "-h" || argument == "--help"; };
    if (arguments.empty() || std::any_of(arguments.begin(), arguments.end(), asks_for_help)) return false;
    const std::vector<CommandType> commands = make_commands();
    return std::any_of(commands.begin(), commands.end(),
                       [&](const CommandType& type) { return type.spreads_work && type.name == arguments[0]; });
}

/// Each task may have been given work of its own, which cannot be told from here. So it goes on.
void tell_of_lone_task(const std::vector<std::string>& arguments) {
    const std::optional<PlaceAmongOthers> task = lone_slurm_task();
    const auto is_shard = [](const std::string& argument) { return argument.starts_with("--shard"); };
    if (!task || std::any_of(arguments.begin(), arguments.end(), is_shard)) return;
    std::cerr << fmt::format(
        "kaustik: Slurm task {} of {} has no MPI, so it does all the work alone, and tasks with the same arguments "
        "write the same files; "
        "use 'srun --mpi=pmix', mpirun or --shard, or set KAUSTIK_MPI=0 if each has work of its own\n",
        task->index, task->count);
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
    return report_failures([&] {
        if (spreads_work(arguments)) {
            tell_of_lone_task(arguments);
            return Cluster::of_process().run(arguments, lead, assist);
        }
        // A rank can start MPI only once, and a script may want it for a render that follows.
        const std::optional<PlaceAmongOthers> rank = mpi_rank_from_launcher();
        if (!rank || rank->index == 0) return lead();
        std::cerr << fmt::format(
            "kaustik: rank {} leaves this command to rank 0; KAUSTIK_MPI=0 makes it run here too\n", rank->index);
        return exit_status::done;
    });
}

}  // namespace kaustik
