#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "materials/base/parameters/validate.h"
#include "tools/cli/help/help_commands.h"

namespace kaustik {
namespace {

bool takes_path(const Option& option) {
    return option.placeholder == "FILE" || option.placeholder == "DIR" || option.placeholder == "IMAGE";
}

/// The first clause of a help text, without what a shell would take for syntax.
std::string hint(std::string text) {
    text.erase(std::min({text.find(". "), text.find_first_of(":;"), text.size()}));
    std::erase_if(text, [](char c) { return std::string_view("'[]\\").find(c) != std::string_view::npos; });
    return text;
}

/// An empty reply makes bash offer file names.
void print_bash(const std::vector<CommandType>& commands) {
    std::string names, cases;
    for (const CommandType& type : commands) {
        names += type.name + " ";
        std::string flags = "--help", first_words;
        for (const Option& option : type.command->options()) {
            const std::string choices = fmt::format("{}", fmt::join(option.choices, " "));
            if (option.is_positional()) first_words += choices;
            if (option.is_positional()) continue;
            for (const std::string& spelling : option.spellings()) {
                flags += " " + spelling;
                if (!choices.empty())
                    cases += fmt::format("        {}:{}:*) words='{}' ;;\n", type.name, spelling, choices);
            }
        }
        cases += fmt::format("        {}:*:-*) words='{}' ;;\n", type.name, flags);
        if (!first_words.empty()) cases += fmt::format("        {}:*) words='{}' ;;\n", type.name, first_words);
    }
    std::cout << fmt::format(R"(_kaustik() {{
    local words=
    case ${{COMP_WORDS[1]}}:$3:$2 in
{}    esac
    ((COMP_CWORD == 1)) && words='{}--help --version'
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _kaustik kaustik
)",
                             cases, names);
}

void print_zsh(const std::vector<CommandType>& commands) {
    std::string names, cases;
    for (const CommandType& type : commands) {
        names += fmt::format("\n        '{}:{}'", type.name, hint(type.summary));
        cases += fmt::format("    {}) _arguments --help", type.name);
        for (const Option& option : type.command->options()) {
            const char* repeat = option.is_repeatable() ? "*" : "";
            const std::string action = !option.choices.empty() ? fmt::format("({})", fmt::join(option.choices, " "))
                                       : takes_path(option)    ? "_files"
                                                               : " ";
            const std::string value = option.is_flag() ? "" : fmt::format(":{}:{}", option.placeholder, action);
            for (const std::string& spelling : option.spellings())
                cases += fmt::format(" \\\n        '{}{}{}'", repeat,
                                     option.is_positional() ? "" : spelling + "[" + hint(option.help) + "]", value);
        }
        cases += " ;;\n";
    }
    std::cout << fmt::format(R"(#compdef kaustik
if ((CURRENT == 2)); then
    local commands=({})
    _describe command commands
    return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                             names, cases);
}

void print_fish(const std::vector<CommandType>& commands) {
    for (const CommandType& type : commands) {
        std::cout << fmt::format("complete -c kaustik -n __fish_use_subcommand -f -a {} -d '{}'\n", type.name,
                                 hint(type.summary));
        for (const Option& option : type.command->options()) {
            if (option.is_positional() && option.choices.empty()) continue;
            std::string line = "complete -c kaustik -n '__fish_seen_subcommand_from " + type.name + "'";
            for (const std::string& spelling : option.spellings())
                if (!option.is_positional())
                    line += spelling.starts_with("--") ? " -l " + spelling.substr(2) : " -s " + spelling.substr(1);
            if (!option.is_flag()) line += option.is_positional() ? " -f" : takes_path(option) ? " -r" : " -x";
            if (!option.choices.empty()) line += fmt::format(" -a '{}'", fmt::join(option.choices, " "));
            std::cout << line << " -d '" << hint(option.help) << "'\n";
        }
    }
}

class CompletionCommand final : public Command {
public:
    std::vector<Option> options() override {
        return {Option{"SHELL", &shell_, "NAME", "bash, zsh or fish", true}.offering(shells_)};
    }

    int run() override {
        const size_t shell = std::find(shells_.begin(), shells_.end(), shell_) - shells_.begin();
        if (shell == shells_.size()) throw InputError(unknown_name("shell", shell_, shells_));
        constexpr decltype(&print_bash) printers[] = {print_bash, print_zsh, print_fish};
        printers[shell](make_commands());
        return exit_status::done;
    }

private:
    const std::vector<std::string> shells_{"bash", "zsh", "fish"};
    std::string shell_;
};

}  // namespace

std::unique_ptr<Command> make_completion_command() {
    return std::make_unique<CompletionCommand>();
}

}  // namespace kaustik
