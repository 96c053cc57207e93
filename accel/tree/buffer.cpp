#include "accel/tree/buffer.h"

#include <new>

#include "accel/machine/huge_pages.h"

namespace kaustik {

void* allocate_aligned(size_t bytes) {
    constexpr size_t cache_line = 64;
    const size_t alignment = bytes >= huge_page / 2 ? huge_page : cache_line;
    const size_t rounded = (bytes / alignment + 1) * alignment;
    void* data = std::aligned_alloc(alignment, rounded);
    if (!data) throw std::bad_alloc();
    advise_huge_pages(data, rounded);
    return data;
}

}  // namespace kaustik
