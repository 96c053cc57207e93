#pragma once

#include <memory>

#include "tools/cli/shared/command.h"

namespace kaustik {

std::unique_ptr<Command> make_convert_command();

}  // namespace kaustik
