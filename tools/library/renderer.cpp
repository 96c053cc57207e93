#include "accel/machine/parallel.h"
#include "integrators/integrators.h"
#include "materials/base/image/write_image.h"
#include "renderer/load/job.h"
#include "renderer/render/loop/render.h"
#include "tools/cli/shared/command.h"
#include "tools/library/kaustik/kaustik.h"

namespace kaustik::api {

struct Renderer::State {
    State(const std::string& path, const std::vector<std::string>& overrides)
        : job(path, overrides, context), render(*job.scene, *job.integrator, job.settings) {}

    LoadContext context;
    Job job;
    Render render;
    int threads = 0;
};

Renderer::Renderer(const std::string& path, const std::vector<std::string>& overrides) : Renderer(path, overrides, 0) {}

Renderer::Renderer(const std::string& path, const std::vector<std::string>& overrides, int threads) {
    add_builtin_integrators();
    with_threads(threads, [&] { state_ = std::make_unique<State>(path, overrides); });
    state_->threads = threads;
}

Renderer::Renderer(Renderer&&) noexcept = default;
Renderer& Renderer::operator=(Renderer&&) noexcept = default;
Renderer::~Renderer() = default;

bool Renderer::render(const Options& options) {
    Control control{.interrupt = options.cancel, .on_progress = options.progress};
    if (const auto seconds = state_->job.settings.seconds) control.deadline = seconds_after(Clock::now(), *seconds);
    bool complete = false;
    with_threads(options.threads > 0 ? options.threads : state_->threads,
                 [&] { complete = state_->render.run(control) == Render::Outcome::complete; });
    return complete;
}

Image Renderer::image() const {
    kaustik::Image picture;
    with_threads(state_->threads, [&] { picture = state_->render.film().image(); });
    return {picture.width, picture.height, std::move(picture.channels), std::move(picture.values)};
}

void Renderer::write(const std::string& path) const {
    with_threads(state_->threads, [&] { write_image(path, state_->render.film().image(), state_->job.display); });
}

std::vector<std::string> Renderer::take_warnings() {
    return state_->context.warnings.take();
}

int run_command(int argc, const char* const* argv) {
    return run_command_line({argv + std::min(argc, 1), argv + argc});
}

}  // namespace kaustik::api
