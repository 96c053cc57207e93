#pragma once

#include "tools/cli/shared/command.h"

namespace kaustik {

std::unique_ptr<Command> make_diff_command();
std::unique_ptr<Command> make_tonemap_command();

}  // namespace kaustik
