#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "tools/cli/help/help_commands.h"
#include "tools/cli/shared/version.h"

namespace kaustik {
namespace {

constexpr const char* manual_introduction = R"(.SH NAME
kaustik \- an offline, physically based renderer
.SH SYNOPSIS
.B kaustik
.IR "COMMAND " [ ARGUMENT ]...
.br
.BR "kaustik \-\-help" " | " \-\-version
.SH DESCRIPTION
Kaustik renders JSON scenes and mesh files with one of several light transport algorithms, compares those algorithms,
and tests renders against references.
Results go to standard output, and all else to standard error.
Under
.BR mpirun (1),
.B render
and
.B regress
spread their work over the ranks.
.SH COMMANDS
)";

constexpr const char* manual_ending = R"(.SH ENVIRONMENT
.TP
.B KAUSTIK_ISA
The widest instruction set to use: baseline, avx2 or avx512.
.TP
.B KAUSTIK_MPI
If 0, the process works alone even when an MPI launcher started it with others.
.SH FILES
These lie under the prefix of the installation, such as
.IR /usr .
.TP
.I share/doc/kaustik/
The manual.
.TP
.I share/kaustik/scenes/
Example scenes.
.TP
.I share/kaustik/scene.schema.json
The JSON Schema of scene files.
.SH EXIT STATUS
.TP
.B 0
Done.
.TP
.B 1
Images differ.
.TP
.B 2
Bad input or usage.
.TP
.B 3
The system failed: disk or memory.
.TP
.B 130
Interrupted; the image so far is written.
.SH EXAMPLES
kaustik render /usr/share/kaustik/scenes/cornell.json \-o cornell.png
)";

std::string roff(std::string_view text) {
    std::string escaped = "\\&";
    for (const char c : text) escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
    return escaped;
}

std::string usage_of(const std::string& command, const std::vector<Option>& options) {
    std::string usage = "kaustik " + command;
    for (const Option& option : options) {
        if (!option.required && !option.is_positional()) continue;
        std::string word = option.is_positional() ? option.names : option.spellings()[0] + " " + option.placeholder;
        if (option.is_positional() && option.is_repeatable()) word += "...";
        usage += option.required ? " " + word : " [" + word + "]";
    }
    return usage;
}

class ManualCommand final : public Command {
public:
    std::vector<Option> options() override { return {}; }

    int run() override {
        std::cout << fmt::format(".TH KAUSTIK 1 \"\" \"{}\"\n", release_name()) << manual_introduction;
        for (const CommandType& type : make_commands()) {
            const std::vector<Option> options = type.command->options();
            std::cout << fmt::format(".SS \"{}\"\n{}.\n", roff(usage_of(type.name, options)), roff(type.summary));
            for (const Option& option : options)
                std::cout << fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n",
                                         roff(fmt::format("{}", fmt::join(option.spellings(), ", "))),
                                         roff(option.is_positional() ? "" : option.placeholder), roff(option.help));
        }
        std::cout << manual_ending;
        return exit_status::done;
    }
};

}  // namespace

std::unique_ptr<Command> make_manual_command() {
    return std::make_unique<ManualCommand>();
}

}  // namespace kaustik
