#include "renderer/render/loop/render.h"

#include <numeric>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

/// Small enough to keep every thread busy to the end of a step.
int tile_side(const Window& window) {
    int side = 32;
    while (side > 4 && window.pixel_count() < size_t(side) * side * 64 * thread_count()) side /= 2;
    return side;
}

}  // namespace

Render::Render(const Scene& scene, Integrator& integrator, const RenderSettings& settings)
    : scene_(scene),
      integrator_(integrator),
      settings_(settings),
      tiles_(scene, integrator, settings),
      film_(settings.film) {
    if (integrator.splats) splats_.emplace(settings.film, scene.camera.wraps());
}

void Render::resume(std::span<const double> sums, uint32_t passes) {
    std::copy(sums.begin(), sums.end(), film_.sums().begin());
    passes_ = passes;
}

Render::Outcome Render::run(const Control& control, std::optional<uint32_t> spp) {
    const uint32_t goal = settings_.shard.share_of(spp.value_or(settings_.spp));
    if (!prepared_) prepare(control);
    // Samples from a whole preparation cannot be joined by those from part of one.
    const bool can_sample = prepared_ || provisional_;
    while (can_sample && passes_ < goal && !all_clean_) {
        // The first pass ignores the deadline, and outlasts an interrupt by a moment, to leave a picture without holes.
        Control limits{control.interrupt, passes_ > 0 ? control.deadline : Clock::time_point::max()};
        if (passes_ == 0 && control.interrupted()) limits = {nullptr, seconds_after(Clock::now(), 1)};
        if (limits.should_stop()) break;
        const uint32_t count = passes_ + step_size(goal - passes_, control);
        double done = 0;  // of this step; learning and sampling each count from 0
        limits.on_progress = [&](std::string_view, double share) {
            done = std::max(done, share);
            control.report("rendering", (passes_ + done * (count - passes_)) / goal);
        };
        if (!step(count, limits)) {
            if (passes_ == 0 && limits.interrupt) continue;
            break;
        }
        control.report("rendering", double(passes_) / goal);
    }
    if (control.interrupted() && (passes_ < goal || !prepared_)) return Outcome::interrupted;
    return prepared_ && (passes_ >= goal || all_clean_) ? Outcome::complete : Outcome::out_of_time;
}

void Render::prepare(const Control& control) {
    if (provisional_) {
        std::fill(film_.sums().begin(), film_.sums().end(), 0);
        passes_ = 0;
    }
    const bool has_samples = film_.mean_count() > 0;
    // Some time is kept for a picture.
    prepared_ = integrator_.prepare(control.for_share_of_time(has_samples ? 1 : 0.67));
    provisional_ = !prepared_ && !has_samples;
    if (prepared_) tiles_.look_for_rare_light();
}

/// Many samples at a time keep a pixel's part of the scene in the cache; few keep the picture even when it is stopped.
uint32_t Render::step_size(uint32_t remaining, const Control& control) const {
    if (integrator_.has_passes || passes_ == 0 || seconds_per_pass_ == 0) return 1;
    double seconds = 0.5;
    if (control.has_deadline()) seconds = std::min(seconds, -seconds_since(control.deadline) / 2);
    return uint32_t(std::clamp(seconds / seconds_per_pass_, 1.0, double(std::min({remaining, 3 * passes_, 256u}))));
}

/// A long pass is cut into slices of time, between which the film is at rest and progress can be reported.
bool Render::sweep_tiles(uint32_t count, const Pass* pass, const Control& control, uint64_t& samples) {
    constexpr double slice_seconds = 1;
    const Window& window = settings_.film.window;
    const int side = integrator_.whole_tile_side > 0 ? integrator_.whole_tile_side : tile_side(window);
    const size_t columns = (window.width + side - 1) / side, total = columns * ((window.height + side - 1) / side);
    std::vector<size_t> unfinished(total);
    std::iota(unfinished.begin(), unfinished.end(), 0);
    for (;;) {
        const Control slice{control.interrupt, std::min(control.deadline, seconds_after(Clock::now(), slice_seconds))};
        std::atomic<uint64_t> taken = 0, not_finite = 0;
        std::atomic<bool> stopped = false;
        parallel_for(unfinished.size(), [&](size_t i) {
            if (stopped) return;
            const int left = int(unfinished[i] % columns) * side, top = int(unfinished[i] / columns) * side;
            const Window part{window.left + left, window.top + top, std::min(side, window.width - left),
                              std::min(side, window.height - top)};
            const TileRenderer::Tally tally = tiles_.render(part, count, pass, film_, slice);
            taken += tally.samples;
            not_finite += tally.not_finite;
            if (tally.stopped)
                stopped = true;
            else
                unfinished[i] = total;
        });
        samples += taken;
        not_finite_ += not_finite;
        std::erase(unfinished, total);
        if (unfinished.empty()) return true;
        if (control.should_stop()) return false;
        control.report("rendering", 1 - double(unfinished.size()) / double(total));
    }
}

bool Render::step(uint32_t count, const Control& control) {
    const Clock::time_point start = Clock::now();
    if (!integrator_.learn(settings_.shard.sample(passes_), settings_.shard.sample(count - 1), control)) return false;
    std::optional<Pass> pass;
    if (integrator_.has_passes) {
        const uint32_t sample = settings_.shard.sample(passes_);
        Sampler sampler(settings_.sampler, Stream::pass, 0, sample);
        if (splats_) splats_->clear();
        pass = Pass{sample, Moment::sample(scene_, sampler), splats_ ? &*splats_ : nullptr};
        integrator_.begin_pass(*pass, control);
        if (control.should_stop()) return false;
    }

    uint64_t samples = 0;
    if (!sweep_tiles(count, pass ? &*pass : nullptr, control, samples)) return false;
    // Pixels may have been ahead after a stop, so an idle step proves nothing unless none has this many samples.
    all_clean_ = samples == 0 && settings_.noise_target > 0 && film_.largest_count() < count;
    seconds_per_pass_ = seconds_since(start) / (count - passes_);
    passes_ = count;
    return true;
}

}  // namespace kaustik
