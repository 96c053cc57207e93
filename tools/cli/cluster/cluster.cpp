#include "tools/cli/cluster/cluster.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "materials/base/errors/errors.h"
#include "materials/base/files/module.h"
#include "tools/cli/cluster/launcher.h"
#include "tools/cli/cluster/messenger.h"
#include "tools/cli/shared/command.h"
#include "tools/cli/shared/version.h"

namespace kaustik {
namespace {

std::string host_name() {
    char name[256] = {};
    gethostname(name, sizeof name - 1);
    return name;
}

}  // namespace

Cluster& Cluster::of_process() {
    static Cluster cluster;
    return cluster;
}

int Cluster::run(const std::vector<std::string>& arguments, const std::function<int()>& lead,
                 const std::function<void()>& assist) {
    if (!mpi_rank_from_launcher()) return lead();
    messenger_ = static_cast<const Messenger*>(load_module("mpi", "MPI, which is an optional part"));
    const bool takes_threads = messenger_->start(rank_, size_);
    const auto require_threads = [&] {
        if (!takes_threads)
            throw SystemError("kaustik: this MPI library does not grant MPI_THREAD_SERIALIZED, which it needs");
    };
    const std::string identity = fmt::format("{}\n{}", release_name(), fmt::join(arguments, "\n"));
    // A launcher ends all ranks when one fails, so only rank 0 may.
    int status = exit_status::done;
    if (rank_ == 0) {
        status = report_failures([&] {
            greet(identity);
            require_threads();
            return lead();
        });
        dismiss_all();
    } else {
        assist_until_dismissed(identity, [&] {
            require_threads();
            assist();
        });
    }
    messenger_->finish();
    return status;
}

void Cluster::greet(const std::string& identity) {
    states_.assign(size_, State::busy);
    hosts_.resize(size_);
    if (size_ == 1) throw SystemError("kaustik: started as one of several, but by another MPI than it was built with");
    gather([&](Question& greeting) {
        hosts_[greeting.rank] = greeting.message.take<std::string>();
        if (greeting.message.take<std::string>() != identity) refuse(greeting.rank, "arguments, or another release,");
    });
    for (int rank = 1; rank < size_; ++rank) reply(rank, {});
}

void Cluster::assist_until_dismissed(const std::string& identity, const std::function<void()>& assist) {
    Failure failure;
    try {
        failure = catch_failure([&] {
            ask(Message::of(host_name(), identity));
            assist();
        });
    } catch (const Dismissed&) {
        failure = {};
    }
    send(0, Tag::farewell, Message::of(failure.status, failure.message));
}

void Cluster::dismiss_all() {
    for (int rank = 1; rank < size_; ++rank)
        while (states_[rank] != State::gone) {
            if (states_[rank] == State::waiting) {
                send(rank, Tag::farewell, {});
                states_[rank] = State::busy;
            }
            receive();
        }
}

Message Cluster::ask(const Message& question) {
    const std::scoped_lock lock(asking_);
    if (dismissed_) throw Dismissed();
    send(0, Tag::talk, question);
    for (;;)
        if (std::optional<Letter> answer = receive()) {
            dismissed_ = answer->tag == Tag::farewell;
            if (dismissed_) throw Dismissed();
            return std::move(answer->message);
        }
}

std::optional<Cluster::Question> Cluster::listen() {
    const Clock::time_point start = Clock::now();
    std::optional<Letter> letter = receive();
    if (!letter) return std::nullopt;
    if (letter->tag == Tag::talk) return Question{letter->from, std::move(letter->message), start};
    const int status = letter->message.take<int>();
    Failure{status, name_of(letter->from) + ": " + letter->message.take<std::string>()}.rethrow();
    return std::nullopt;
}

void Cluster::gather(const std::function<void(Question&)>& hear) {
    while (size_ > 1 && std::find(states_.begin() + 1, states_.end(), State::busy) != states_.end())
        if (std::optional<Question> question = listen()) hear(*question);
}

void Cluster::reply(int rank, const Message& answer) {
    send(rank, Tag::talk, answer);
    states_[rank] = State::busy;
}

void Cluster::refuse(int rank, const std::string& things) const {
    throw InputError(fmt::format("{} is refused: it has other {} than rank 0", name_of(rank), things));
}

/// MPI's own waiting spins, which would take a core from rendering.
std::optional<Cluster::Letter> Cluster::receive() {
    int from = 0, tag = 0;
    Message message;
    if (!messenger_->receive(from, tag, message.bytes)) {
        idle_polls_ = std::min(idle_polls_ + 1, 100);
        std::this_thread::sleep_for(std::chrono::microseconds(20 * idle_polls_));
        return std::nullopt;
    }
    idle_polls_ = 0;
    if (rank_ == 0) states_[from] = Tag(tag) == Tag::talk ? State::waiting : State::gone;
    return Letter{from, Tag(tag), std::move(message)};
}

void Cluster::send(int to, Tag tag, const Message& message) const {
    messenger_->send(to, int(tag), message.bytes);
}

std::string Cluster::name_of(int rank) const {
    return fmt::format("rank {} on {}", rank, hosts_[rank]);
}

}  // namespace kaustik
