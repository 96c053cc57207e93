#include "accel/accelerator.h"

#include "accel/embree/embree.h"

namespace kaustik {

std::span<const AcceleratorType> accelerator_types() {
    static constexpr AcceleratorType types[] = {
        {"embree", "Intel's Embree library", build_embree},
    };
    return types;
}

}  // namespace kaustik
