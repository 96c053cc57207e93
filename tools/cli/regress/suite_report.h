#pragma once

#include "tools/cli/regress/run_case.h"

namespace kaustik {

/// "3 cases: 2 passed, 1 failed".
std::string suite_summary(const std::vector<CaseResult>& results);

std::string junit_xml(const std::string& suite, const std::vector<CaseResult>& results);

/// Writes the page, and the render of each failure.
void write_suite_report(const std::string& suite, const std::vector<CaseResult>& results, const std::string& folder);

}  // namespace kaustik
