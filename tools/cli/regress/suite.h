#pragma once

#include <optional>
#include <string>
#include <vector>

#include "materials/base/errors/errors.h"

namespace kaustik {

struct RegressionCase {
    std::string name, scene, reference;
    Location location;
    std::vector<std::string> overrides;  // in the form of --set
    std::string fault;                   // why the entry cannot be used, if so
    bool owns_reference = true;          // no earlier case names the same file

    bool exact = false;
    std::optional<double> max_relmse, max_flip;
    int replicates = 0;
    double false_alarm_rate = 0;

    bool is_statistical() const { return !exact && !max_relmse && !max_flip; }
};

/// Throws InputError for a file that is no suite. A bad case only gets a `fault`.
std::vector<RegressionCase> read_suite(const std::string& path);

}  // namespace kaustik
