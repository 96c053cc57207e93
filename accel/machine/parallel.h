#pragma once

#include <cstddef>
#include <functional>

namespace kaustik {

// TBB behind plain functions, to keep its headers out of most files. Exceptions reach the caller.

/// Calls `body` once for each index, each as a task of its own.
void parallel_for(size_t count, const std::function<void(size_t index)>& body);

/// Calls `body` on consecutive ranges of `chunk_size` indices. The ranges do not depend on the number of threads,
/// so results kept by `begin / chunk_size` can be joined in a fixed order.
void parallel_chunks(size_t count, size_t chunk_size, const std::function<void(size_t begin, size_t end)>& body);

void parallel_invoke(const std::function<void()>& first, const std::function<void()>& second);

/// Runs `work` with this many threads for all that it does in parallel; 0 is one for each core.
void with_threads(int count, const std::function<void()>& work);

int thread_count();

}  // namespace kaustik
