#pragma once

// The traversal code in the .inc files is compiled once for each instruction set, by the .cpp file of that name, which
// first defines the few vector operations that differ.
//
// Those files widen the instruction set with a pragma, inside a namespace of their own and after every header has been
// read. Compiler flags would also widen the inline functions of shared headers, and the linker might then hand those
// copies to code that has to run on any processor. So all that the .inc files need is included here.

#include <bit>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include "accel/bvh/bvh.h"
#include "accel/grid/grid.h"
#include "accel/kdtree/kdtree.h"
#include "accel/machine/isa.h"
#include "accel/octree/octree.h"
#include "accel/tree/forest_inspector.h"
#include "accel/tree/ray_frame.h"
#include "accel/world/accelerator.h"

namespace kaustik {

/// The accelerators that one instruction set's kernels make of our trees.
struct Kernels {
    std::unique_ptr<Accelerator> (*bvh)(Forest<Bvh>);
    std::unique_ptr<Accelerator> (*kdtree)(Forest<KdTree>);
    std::unique_ptr<Accelerator> (*grid)(Forest<Grid>);
    std::unique_ptr<Accelerator> (*octree)(Forest<Octree>);
};

/// All give the same hits, bit for bit. The instruction set must be one of `supported_isas`.
const Kernels& kernels_for(Isa isa);

/// There must be one.
[[gnu::always_inline]] inline uint32_t highest_bit(uint32_t bits) {
    return 31 ^ __builtin_clz(bits);
}

namespace baseline {
extern const Kernels kernels;
}
namespace avx2 {
extern const Kernels kernels;
}
namespace avx512 {
extern const Kernels kernels;
}

}  // namespace kaustik
