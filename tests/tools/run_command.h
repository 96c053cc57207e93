#pragma once

#include <iostream>
#include <sstream>

#include "tools/cli/shared/command.h"

namespace kaustik::test {

struct CommandOutput {
    int status;
    std::string out, err;
};

/// Runs `kaustik` in this process.
inline CommandOutput run_command(const std::vector<std::string>& arguments) {
    std::ostringstream out, err;
    std::streambuf* const real_out = std::cout.rdbuf(out.rdbuf());
    std::streambuf* const real_err = std::cerr.rdbuf(err.rdbuf());
    const int status = run_command_line(arguments);
    std::cout.rdbuf(real_out);
    std::cerr.rdbuf(real_err);
    return {status, out.str(), err.str()};
}

inline bool contains(const std::string& text, std::string_view part) {
    return text.find(part) != std::string::npos;
}

}  // namespace kaustik::test
