#pragma once

#include "tools/cli/command.h"

namespace kaustik {

std::unique_ptr<Command> make_compare_command();

}  // namespace kaustik
