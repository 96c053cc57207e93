#include "tools/cli/cluster/shared_render.h"

#include "accel/machine/parallel.h"
#include "tools/cli/cluster/sample_ledger.h"
#include "tools/cli/cluster/server.h"

namespace kaustik {
namespace {

struct ShareResult {
    Share share;
    double seconds = 0;
    std::vector<double> sums;  // empty if it was interrupted
};

bool run_up_to(uint32_t passes, const Job& job, Render& render, const Control& control) {
    return render.run(control, passes * job.settings.shard.count) == Render::Outcome::complete;
}

/// Resumes a black film that claims to have the earlier passes. What `render` held is lost.
ShareResult render_share(const Share& share, const Job& job, Render& render, const Control& control) {
    const Clock::time_point start = Clock::now();
    std::vector<double> sums(render.film().sums().size());
    const auto add_to_counts = [&](double passes) {
        for (size_t count = 0; count < sums.size(); count += render.film().stride()) sums[count] += passes;
    };
    add_to_counts(share.begin);
    render.resume(sums, share.begin);
    if (!run_up_to(share.end, job, render, {control.interrupt})) return {};
    sums.assign(render.film().sums().begin(), render.film().sums().end());
    add_to_counts(-double(share.begin));
    return {share, seconds_since(start), std::move(sums)};
}

class RenderLeader {
public:
    RenderLeader(const Job& job, Render& render, const Control& control, AssistedWork& assisted)
        : job_(job),
          render_(render),
          control_(control),
          assisted_(assisted),
          goal_(job.settings.shard.share_of(job.settings.spp)),
          first_(render.film().largest_count()),
          passes_done_(first_),
          ledger_(first_, goal_) {}

    Render::Outcome run() {
        cluster_.gather([&](Cluster::Question& arrival) {
            if (arrival.message.take<uint64_t>() != job_.fingerprint()) cluster_.refuse(arrival.rank, "scene files");
            assisted_.threads += arrival.message.take<int>();
        });
        Share own = next_share({});
        for (int rank = 1; rank < cluster_.size(); ++rank) offer(rank, next_share({}));
        Server server(cluster_, [&](Cluster::Question& question) { hear_result(question); });

        // This prepares, and evens out a checkpoint that was saved in the middle of a pass.
        if (!run_up_to(first_, job_, render_, {control_.interrupt, Clock::time_point::max(), control_.on_progress}))
            return Render::Outcome::interrupted;
        add_checkpoint();
        for (;;) {
            if (own.size() > 0) own = accept(render_share(own, job_, render_, control_));
            server.check(std::chrono::milliseconds(own.size() > 0 ? 0 : 2));
            if (const std::optional<Render::Outcome> outcome = take_stock()) return *outcome;
            control_.report("rendering", double(passes_done_) / goal_);
        }
    }

private:
    Share next_share(const Pace& pace) {
        const double seconds_left = control_.has_deadline() ? -seconds_since(control_.deadline) : HUGE_VAL;
        return ledger_.hand_out(share_size(pace, ledger_.remaining(), seconds_left, cluster_.size(), film_seconds_));
    }

    /// A rank with nothing to do waits to be dismissed.
    void offer(int rank, const Share& share) {
        if (share.size() > 0) cluster_.reply(rank, Message::of(share));
    }

    void hear_result(Cluster::Question& question) {
        Message& message = question.message;
        assisted_.rays += message.take<uint64_t>();
        assisted_.samples_not_finite += message.take<uint64_t>();
        ShareResult result{message.take<Share>(), message.take<double>(), message.take<std::vector<double>>()};
        film_seconds_ = seconds_since(question.first_heard);
        offer(question.rank, accept(std::move(result)));
    }

    /// Returns the same rank's next share.
    Share accept(ShareResult result) {
        const std::scoped_lock lock(mutex_);
        interrupted_ |= result.sums.empty();
        if (result.sums.empty()) return {};
        passes_done_ += result.share.size();
        ledger_.take_back(result.share, std::move(result.sums));
        return next_share({result.share.size(), result.seconds});
    }

    void add_checkpoint() {
        const std::scoped_lock lock(mutex_);
        ledger_.add_earlier(render_.film().sums());
    }

    /// Puts the settled passes in the render, and returns the outcome if there is one yet.
    std::optional<Render::Outcome> take_stock() {
        const std::scoped_lock lock(mutex_);
        // An own share leaves other sums behind, but also counts as passes done or as an interrupt.
        if (interrupted_ || passes_done_ != passes_at_stock_) render_.resume(ledger_.sums(), ledger_.passes());
        passes_at_stock_ = passes_done_;
        if (ledger_.all_back()) return ledger_.remaining() ? Render::Outcome::out_of_time : Render::Outcome::complete;
        if (interrupted_ || control_.interrupted()) return Render::Outcome::interrupted;
        return std::nullopt;
    }

    Cluster& cluster_ = Cluster::of_process();
    const Job& job_;
    Render& render_;
    const Control& control_;
    AssistedWork& assisted_;
    const uint32_t goal_;
    const uint32_t first_;
    std::atomic<uint32_t> passes_done_;  // settled or not
    std::atomic<double> film_seconds_ = 0;
    uint32_t passes_at_stock_ = 0;

    std::mutex mutex_;
    SampleLedger ledger_;
    bool interrupted_ = false;
};

}  // namespace

Render::Outcome lead_render(const Job& job, Render& render, const Control& control, AssistedWork& assisted) {
    return RenderLeader(job, render, control, assisted).run();
}

void assist_render(const Job& job, const Control& control) {
    Render render(*job.scene, *job.integrator, job.settings);
    Message question = Message::of(job.fingerprint(), thread_count());
    for (;;) {
        const auto share = Cluster::of_process().ask(question).take<Share>();
        const uint64_t rays = RayCount::total(), not_finite = render.samples_not_finite();
        const ShareResult result = render_share(share, job, render, control);
        question = Message::of(RayCount::total() - rays, render.samples_not_finite() - not_finite, result.share,
                               result.seconds, result.sums);
    }
}

}  // namespace kaustik
