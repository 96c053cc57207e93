#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "renderer/render/loop/control.h"
#include "tools/cli/cluster/message.h"

namespace kaustik {

struct Messenger;

/// Unwinds a rank that is needed no more. It is no std::exception, so nothing takes it for a failure.
struct Dismissed {};

/// The processes that an MPI launcher started together, or else this one alone. Rank 0 leads. The others only ask it
/// things, one at a time, and wait for the reply.
class Cluster {
public:
    static Cluster& of_process();

    /// Joins the other ranks, if there are any, and calls `lead` on rank 0 or `assist` on the others. Those must have
    /// the same `arguments`. Their failures are reported by rank 0, whose exit status is that of the whole.
    int run(const std::vector<std::string>& arguments, const std::function<int()>& lead,
            const std::function<void()>& assist);

    int size() const { return size_; }

    /// For ranks other than 0, from any thread. Throws Dismissed once rank 0 is done.
    Message ask(const Message& question);

    // For rank 0, from one thread at a time.

    struct Question {
        int rank;
        Message message;
        Clock::time_point first_heard;  // before its bytes were received
    };
    /// Waits for a moment at most. Throws InputError or SystemError for a rank that has failed.
    std::optional<Question> listen();
    /// Hears questions until every rank waits for a reply.
    void gather(const std::function<void(Question&)>& hear);
    void reply(int rank, const Message& answer);
    /// Throws InputError, saying that the rank has other `things` than rank 0.
    [[noreturn]] void refuse(int rank, const std::string& things) const;

private:
    enum class Tag { talk, farewell };
    enum class State { busy, waiting, gone };
    struct Letter {
        int from;
        Tag tag;
        Message message;
    };

    void greet(const std::string& identity);
    void assist_until_dismissed(const std::string& identity, const std::function<void()>& assist);
    void dismiss_all();
    std::optional<Letter> receive();
    void send(int to, Tag tag, const Message& message) const;
    std::string name_of(int rank) const;

    const Messenger* messenger_ = nullptr;
    int rank_ = 0, size_ = 1;
    int idle_polls_ = 0;
    std::mutex asking_;
    bool dismissed_ = false;
    std::vector<State> states_;  // by rank
    std::vector<std::string> hosts_;
};

}  // namespace kaustik
