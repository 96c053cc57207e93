#include <fmt/core.h>

#include <iostream>

#include "accel/parallel.h"
#include "tools/cli/render/render_commands.h"
#include "tools/cli/render/render_scene.h"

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
                     [&] { status = plan.size() == 1 ? render_scene(options_, plan[0]) : render_batch(plan); });
        return status;
    }

private:
    /// Goes on past a failure, and returns the gravest status.
    int render_batch(const std::vector<RenderFiles>& plan) const {
        int worst = exit_status::done;
        size_t rendered = 0;
        std::vector<std::string> failed;
        for (const RenderFiles& files : plan) {
            const int status = report_failures([&] { return render_scene(options_, files); });
            worst = std::max(worst, status);
            if (status == exit_status::interrupted) break;
            if (status == exit_status::done)
                ++rendered;
            else
                failed.push_back(files.scene);
        }
        if (options_.quiet && worst == exit_status::done) return worst;
        std::cerr << fmt::format("{} of {} scenes rendered, {} failed{}\n", rendered, plan.size(), failed.size(),
                                 worst == exit_status::interrupted ? "; interrupted" : "");
        for (const std::string& scene : failed) std::cerr << "  failed: " << scene << '\n';
        return worst;
    }

    RenderOptions options_;
};

}  // namespace

std::unique_ptr<Command> make_render_command() {
    return std::make_unique<RenderCommand>();
}

}  // namespace kaustik
