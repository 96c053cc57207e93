#include "tools/cli/shared/warnings.h"

#include <iostream>

namespace kaustik {

void report_warnings(Warnings& warnings, bool strict) {
    std::string text;
    for (const std::string& warning : warnings.take()) text += warning + (strict ? "\n" : " [warning]\n");
    if (strict && !text.empty()) throw InputError(text + "--strict makes every warning an error");
    std::cerr << text;
}

}  // namespace kaustik
