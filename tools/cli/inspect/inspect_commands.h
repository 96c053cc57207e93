#pragma once

#include "tools/cli/shared/command.h"

namespace kaustik {

std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_describe_command();
std::unique_ptr<Command> make_schema_command();

}  // namespace kaustik
