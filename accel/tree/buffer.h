#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>
#include <type_traits>

namespace kaustik {

/// Aligned to a cache line, and on huge pages where it is large enough and the system has them. For `std::free`.
void* allocate_aligned(size_t bytes);

/// An uninitialised array, for large tables that are filled in parallel and read at random.
template <class T>
class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Buffer() = default;
    explicit Buffer(size_t size) : data_(static_cast<T*>(allocate_aligned(size * sizeof(T)))), size_(size) {}

    T* data() const { return data_.get(); }
    T& operator[](size_t index) const { return data_.get()[index]; }
    std::span<T> span() const { return {data(), size_}; }
    size_t bytes() const { return size_ * sizeof(T); }

private:
    struct Free {
        void operator()(T* data) const { std::free(data); }
    };

    std::unique_ptr<T, Free> data_;
    size_t size_ = 0;
};

}  // namespace kaustik
