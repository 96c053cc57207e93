#include "tools/cli/command.h"

namespace kaustik {

std::vector<CommandType> make_commands() {
    std::vector<CommandType> commands;
    return commands;
}

}  // namespace kaustik
