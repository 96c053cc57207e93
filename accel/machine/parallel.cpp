#include "accel/machine/parallel.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <exception>
#include <optional>

namespace kaustik {

void parallel_for(size_t count, const std::function<void(size_t)>& body) {
    // By default, an exception elsewhere in an outer loop would make this one return with its work undone.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_for(size_t{0}, count, body, tbb::simple_partitioner(), own);
}

void parallel_chunks(size_t count, size_t chunk_size, const std::function<void(size_t, size_t)>& body) {
    parallel_for((count + chunk_size - 1) / chunk_size,
                 [&](size_t chunk) { body(chunk * chunk_size, std::min(count, (chunk + 1) * chunk_size)); });
}

void parallel_invoke(const std::function<void()>& first, const std::function<void()>& second) {
    std::exception_ptr second_error;
    const auto second_with_error_held = [&] {
        try {
            second();
        } catch (...) {
            second_error = std::current_exception();
        }
    };
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_invoke(first, second_with_error_held, own);
    if (second_error) std::rethrow_exception(second_error);
}

void with_threads(int count, const std::function<void()>& work) {
    if (count <= 0) return work();
    // An arena alone cannot go above the core count. The process-wide limit is only ever raised, since a lower one
    // would also hold back a host program's own use of TBB.
    std::optional<tbb::global_control> raised;
    if (count > tbb::info::default_concurrency()) raised.emplace(tbb::global_control::max_allowed_parallelism, count);
    tbb::task_arena(count).execute(work);
}

int thread_count() {
    return tbb::this_task_arena::max_concurrency();
}

}  // namespace kaustik
