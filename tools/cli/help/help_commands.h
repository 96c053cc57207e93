#pragma once

#include "tools/cli/shared/command.h"

namespace kaustik {

// Both are made from the commands' own declarations.

std::unique_ptr<Command> make_manual_command();
std::unique_ptr<Command> make_completion_command();

}  // namespace kaustik
