// Compiled once for each instruction set: see tools/cmake/wide.cmake.

#include "integrators/path/wavefront/wide/locate.h"
#include "integrators/path/wavefront/wide/see_sky.h"
#include "integrators/path/wavefront/wide/shade.h"
#include "integrators/path/wavefront/wide/shade_tree.h"
#include "integrators/path/wavefront/wide/start.h"

namespace kaustik::wide::KAUSTIK_ISA {

extern const wavefront::Kernels path_kernels;
const wavefront::Kernels path_kernels{start_paths, locate_hits, see_sky, shade_paths, shade_tree, light_from_sky};

}  // namespace kaustik::wide::KAUSTIK_ISA
