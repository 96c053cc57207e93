#include <fmt/format.h>

#include <iostream>
#include <numeric>

#include "accel/machine/parallel.h"
#include "tools/cli/cluster/remote_files.h"
#include "tools/cli/cluster/shared_cases.h"
#include "tools/cli/cluster/shared_render.h"
#include "tools/cli/render/render_commands.h"
#include "tools/cli/render/render_scene.h"
#include "tools/cli/shared/interrupt.h"

namespace kaustik {
namespace {

class RenderCommand final : public Command {
public:
    std::vector<Option> options() override { return options_.options(); }

    int run() override {
        // A mistake in the options would fail every scene alike.
        options_.overrides();
        options_.shard();
        const std::vector<RenderFiles> plan = plan_files(options_);
        int status = exit_status::done;
        with_threads(int(options_.threads.value_or(0)),
                     [&] { status = plan.size() == 1 ? render_scene(options_, plan[0], ranks_) : render_batch(plan); });
        return status;
    }

    void assist() override {
        const std::vector<RenderFiles> plan = plan_files(options_);
        with_threads(int(options_.threads.value_or(0)), [&] {
            const InterruptGuard guard;
            if (plan.size() == 1) {
                LoadContext context;  // rank 0 has the same warnings
                Job job(plan[0].scene, options_.overrides(), context);
                job.settings.shard = options_.shard();
                return assist_render(job, {&InterruptGuard::flag()});
            }
            const RemoteFiles files;
            assist_cases([&](size_t index) { return render_case(plan[index]); });
        });
    }

private:
    Message render_case(const RenderFiles& files) const {
        if (ranks_ > 1 && InterruptGuard::flag()) return Message::of(exit_status::interrupted);
        return Message::of(report_failures([&] { return render_scene(options_, files, 1); }));
    }

    /// Goes on past a failure, and returns the gravest status.
    int render_batch(const std::vector<RenderFiles>& plan) const {
        // Rank 0 must outlive a signal even when it is idle, to write what the others have rendered so far.
        std::optional<InterruptGuard> guard;
        if (ranks_ > 1) guard.emplace();
        std::vector<size_t> cases(plan.size());
        std::iota(cases.begin(), cases.end(), 0);
        int worst = exit_status::done;
        size_t rendered = 0;
        std::vector<std::string> failed;
        const auto collect = [&](size_t index, Message& result) {
            const int status = result.take<int>();
            worst = std::max(worst, status);
            if (status == exit_status::done)
                ++rendered;
            else if (status != exit_status::interrupted)
                failed.push_back(plan[index].scene);
            return status != exit_status::interrupted;
        };
        lead_cases(
            cases, [&](size_t index) { return render_case(plan[index]); }, collect);
        if (options_.quiet && worst == exit_status::done) return worst;
        std::cerr << fmt::format("{} of {} scenes rendered, {} failed{}\n", rendered, plan.size(), failed.size(),
                                 worst == exit_status::interrupted ? "; interrupted" : "");
        for (const std::string& scene : failed) std::cerr << "  failed: " << scene << '\n';
        return worst;
    }

    RenderOptions options_;
    const int ranks_ = Cluster::of_process().size();
};

}  // namespace

std::unique_ptr<Command> make_render_command() {
    return std::make_unique<RenderCommand>();
}

}  // namespace kaustik
