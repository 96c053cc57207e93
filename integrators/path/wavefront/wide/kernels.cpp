// Compiled once for each instruction set: see tools/cmake/wide.cmake.

#include "integrators/path/wavefront/wide/shade.h"
#include "integrators/path/wavefront/wide/start.h"

namespace kaustik::wide::inline KAUSTIK_ISA {

extern const wavefront::Kernels path_kernels;
const wavefront::Kernels path_kernels{start_paths, shade_paths};

}  // namespace kaustik::wide::inline KAUSTIK_ISA
