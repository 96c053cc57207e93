#include "renderer/scene/ray_count.h"

#include <list>
#include <mutex>

namespace kaustik {
namespace {

struct alignas(128) ThreadRayCount {
    std::atomic<uint64_t> count{0};
};

std::mutex ray_counts_mutex;
std::list<ThreadRayCount> ray_counts;

}  // namespace

std::atomic<uint64_t>& RayCount::enrol() {
    const std::scoped_lock lock(ray_counts_mutex);
    own_ = &ray_counts.emplace_back().count;
    return *own_;
}

uint64_t RayCount::total() {
    const std::scoped_lock lock(ray_counts_mutex);
    uint64_t sum = 0;
    for (const ThreadRayCount& thread : ray_counts) sum += thread.count;
    return sum;
}

}  // namespace kaustik
