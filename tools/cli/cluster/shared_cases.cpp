#include "tools/cli/cluster/shared_cases.h"

#include "tools/cli/cluster/remote_files.h"
#include "tools/cli/cluster/server.h"

namespace kaustik {

void lead_cases(const std::vector<size_t>& cases, const CaseWork& work,
                const std::function<bool(size_t, Message&)>& collect) {
    Cluster& cluster = Cluster::of_process();
    std::mutex mutex;
    size_t started = 0;
    std::atomic<size_t> running = 0;
    bool stopped = false;
    const auto start_next = [&]() -> std::optional<size_t> {
        if (stopped || started == cases.size()) return std::nullopt;
        ++running;
        return cases[started++];
    };
    const auto finish_and_start_next = [&](size_t index, Message& result) {
        const std::scoped_lock lock(mutex);
        stopped |= !collect(index, result);
        const std::optional<size_t> next = start_next();
        --running;
        return next;
    };
    // A rank with nothing to do waits for a later call, or to be dismissed.
    const auto offer = [&](int rank, std::optional<size_t> index) {
        if (index) cluster.reply(rank, Message::of(*index));
    };
    const auto hear = [&](Cluster::Question& question) {
        Message& message = question.message;
        if (const auto errand = message.take<Errand>(); errand != Errand::next_case)
            return run_file_errand(errand, question);
        if (const auto finished = message.take<std::optional<size_t>>())
            offer(question.rank, finish_and_start_next(*finished, message));
    };

    cluster.gather(hear);
    std::optional<size_t> own = start_next();
    for (int rank = 1; rank < cluster.size(); ++rank) offer(rank, start_next());
    Server server(cluster, hear);
    while (own) {
        Message result = work(*own);
        own = finish_and_start_next(*own, result);
        server.check();
    }
    while (running > 0) server.check(std::chrono::milliseconds(2));
}

void assist_cases(const CaseWork& work) {
    Message question = Message::of(Errand::next_case, std::optional<size_t>());
    for (;;) {
        const auto index = Cluster::of_process().ask(question).take<size_t>();
        question = Message::of(Errand::next_case, std::optional(index));
        question.bytes += work(index).bytes;
    }
}

}  // namespace kaustik
