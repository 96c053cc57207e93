#pragma once

#include <atomic>
#include <future>

#include "tools/cli/cluster/cluster.h"

namespace kaustik {

/// Answers the other ranks from a thread of its own while it lives, so that rank 0 can take work too.
class Server {
public:
    Server(Cluster& cluster, std::function<void(Cluster::Question&)> answer) {
        if (cluster.size() == 1) return;
        thread_ = std::async(std::launch::async, [this, &cluster, hear = std::move(answer)] {
            while (!stopping_)
                if (std::optional<Cluster::Question> question = cluster.listen()) hear(*question);
        });
    }
    ~Server() { stopping_ = true; }

    /// Waits this long, and throws if a rank has failed or was refused.
    void check(std::chrono::milliseconds pause = {}) {
        if (thread_.valid() && thread_.wait_for(pause) == std::future_status::ready) thread_.get();
    }

private:
    std::atomic<bool> stopping_ = false;
    std::future<void> thread_;  // last, since its destructor waits for the thread
};

}  // namespace kaustik
