#include "accel/machine/huge_pages.h"

#include <sys/mman.h>

#include <memory>

namespace kaustik {

void advise_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (std::align(huge_page, huge_page, data, bytes)) madvise(data, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace kaustik
