#pragma once

#include <cstddef>
#include <vector>

namespace kaustik {

inline constexpr size_t huge_page = size_t{2} << 20;

/// Asks for the whole huge pages within some memory that has not been touched yet.
void advise_huge_pages(void* data, size_t bytes);

/// For a large table that is read at random. With small pages, each read would first wait for the page table.
template <class T>
void reserve_in_huge_pages(std::vector<T>& table, size_t count) {
    if (count <= table.capacity()) return;
    std::vector<T> larger;
    larger.reserve(count);
    advise_huge_pages(larger.data(), count * sizeof(T));
    larger.assign(table.begin(), table.end());
    table = std::move(larger);
}

}  // namespace kaustik
