#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace kaustik {

namespace exit_status {
inline constexpr int done = 0, images_differ = 1, bad_input = 2, system_failure = 3, interrupted = 130;
}

/// One command-line argument. Declared as data, so that only command_line.cpp compiles CLI11.
struct Option {
    /// "-o,--output" for an option; a bare "SCENE" for a positional argument.
    std::string names;
    /// A bool is a flag. A vector is a repeatable option, or takes all remaining positional arguments.
    std::variant<bool*, std::string*, std::vector<std::string>*, std::optional<int64_t>*, std::optional<double>*>
        target;
    std::string placeholder;  // "FILE", for the help
    std::string help;
    bool required = false;
    double low = -1e18, high = 1e18;   // for numbers
    std::vector<std::string> choices;  // for shell completion

    bool is_positional() const { return names[0] != '-'; }
    bool is_flag() const { return std::holds_alternative<bool*>(target); }
    bool is_repeatable() const { return std::holds_alternative<std::vector<std::string>*>(target); }
    /// The short name, if there is one, and the long one.
    std::vector<std::string> spellings() const;
    Option offering(std::vector<std::string> values) &&;
};

/// A subcommand. It reports failure by throwing InputError or SystemError. Results go to std::cout, and all else to
/// std::cerr.
class Command {
public:
    virtual ~Command() = default;
    /// The targets are members of this object.
    virtual std::vector<Option> options() = 0;
    /// Returns the exit status.
    virtual int run() = 0;
    /// Called instead of `run` on MPI ranks other than 0, if its type `spreads_work`.
    virtual void assist() {}
};

struct CommandType {
    std::string name;
    std::string summary;
    std::unique_ptr<Command> command;
    bool spreads_work = false;  // over MPI ranks
};

/// One of each subcommand.
std::vector<CommandType> make_commands();

/// Runs `kaustik` with these arguments, which exclude the program's name, and returns the exit status.
int run_command_line(const std::vector<std::string>& arguments);

/// An exception, as the exit status and the text that it leads to.
struct Failure {
    int status = exit_status::done;
    std::string message;

    /// Does nothing if the status is `done`.
    void rethrow() const;
};

Failure catch_failure(const std::function<void()>& work);

/// Returns the status of `work`; if it throws, prints why and returns the status for that.
int report_failures(const std::function<int()>& work);

}  // namespace kaustik
