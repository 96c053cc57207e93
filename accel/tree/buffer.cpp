#include "accel/tree/buffer.h"

#include <sys/mman.h>

#include <new>

namespace kaustik {

void* allocate_aligned(size_t bytes) {
    constexpr size_t cache_line = 64, huge_page = size_t{2} << 20;
    const size_t alignment = bytes >= huge_page / 2 ? huge_page : cache_line;
    const size_t rounded = (bytes / alignment + 1) * alignment;
    void* data = std::aligned_alloc(alignment, rounded);
    if (!data) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (alignment == huge_page) madvise(data, rounded, MADV_HUGEPAGE);
#endif
    return data;
}

}  // namespace kaustik
