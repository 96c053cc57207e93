#pragma once

#include "tools/cli/shared/command.h"

namespace kaustik {

std::unique_ptr<Command> make_compare_command();

}  // namespace kaustik
