#pragma once

#include "tools/cli/shared/command.h"

namespace kaustik {

std::unique_ptr<Command> make_render_command();
std::unique_ptr<Command> make_merge_command();

}  // namespace kaustik
