#pragma once

#include <string>
#include <vector>

namespace kaustik {

/// An integrator with settings of its own, as in "path:max_bounces=2:accel=kdtree".
struct Variant {
    std::string name;  // as it was written
    std::string integrator;
    std::vector<std::string> overrides;  // in the form of --set
};

/// Parses a list with commas between its variants. Throws InputError.
std::vector<Variant> parse_variants(const std::string& list);

}  // namespace kaustik
