#pragma once

#include <atomic>
#include <cstdint>

namespace kaustik {

/// Counts the rays that this process traces, with a counter for each thread.
class RayCount {
public:
    static void add(uint64_t rays) {
        std::atomic<uint64_t>& count = own_ ? *own_ : enrol();
        count.store(count.load(std::memory_order_relaxed) + rays, std::memory_order_relaxed);
    }

    static uint64_t total();

private:
    static std::atomic<uint64_t>& enrol();

    static inline thread_local std::atomic<uint64_t>* own_ = nullptr;
};

}  // namespace kaustik
