#pragma once

#include <cstdio>
#include <cstdlib>

namespace kaustik::test {

/// A reader must refuse an input with InputError or keep its promises. Anything else ends the fuzzer with a finding.
inline void expect(bool holds, const char* promise) {
    if (holds) return;
    std::fprintf(stderr, "broken promise: %s\n", promise);
    std::abort();
}

}  // namespace kaustik::test
