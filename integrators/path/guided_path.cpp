#include "integrators/path/guided_path.h"

#include "accel/machine/parallel.h"
#include "integrators/path/guiding/guide.h"
#include "integrators/path/wavefront/wave.h"

namespace kaustik {
namespace {

/// Of a light sample, where a ray and its vertex cost 1: a shadow ray, and a step for each level of the light tree.
float light_sample_cost(const Scene& scene) {
    constexpr float shadow_ray = 0.7f, tree_level = 0.15f;
    return shadow_ray + tree_level * std::log2(float(scene.lights.all().size() + 1));
}

/// Training ends early if warps serve a smaller share of the vertices.
constexpr float least_warped_share = 0.1f;

/// The first samples of the whole frame are put in a fixed order and cut into lessons, and each is traced with what
/// those before it taught. So a sample is still a function of its pixel and index: a crop, a shard or a resumed render
/// repeats the lessons. Their radiance is kept for the render loop, so a whole render traces nothing twice.
class GuidedPathTracer final : public Integrator {
public:
    GuidedPathTracer(const IntegratorContext& context, uint32_t max_bounces, size_t training_paths)
        : plan_(context, max_bounces),
          width_(size_t(context.settings.film.width)),
          pixels_(width_ * context.settings.film.height),
          runs_in_frame_((pixels_ + run_length - 1) / run_length),
          last_run_(training_paths / run_length),
          guide_(light_sample_cost(context.scene)) {
        finds_light_by_chance = true;
        batch_size = wavefront::best_batch_size;
        // A step near the golden section spreads any part of a pass over the frame.
        stride_ = size_t(0.618 * double(runs_in_frame_)) + 1;
        while (std::gcd(stride_, runs_in_frame_) != 1) ++stride_;
        run_in_slot_.resize(std::min(runs_in_frame_, last_run_));
        for (size_t run = 0; run < runs_in_frame_; ++run)
            if (slot_of(run) < run_in_slot_.size()) run_in_slot_[slot_of(run)] = uint32_t(run);
    }

    bool learn(uint32_t last_sample, const Control& control) override {
        const auto goal = [&] { return std::min((size_t(last_sample) + 1) * runs_in_frame_, last_run_); };
        const size_t first_run = runs_done_;
        while (runs_done_ < goal()) {
            // The loop has yet to put these samples on the film, so they count for half.
            if (runs_done_ > first_run)
                control.report("learning", double(runs_done_ - first_run) / double(goal() - first_run) / 2);
            const size_t lesson_end =
                std::min(lesson_start_ + std::clamp(lesson_start_, first_lesson, longest_lesson), last_run_);
            const size_t whole_tasks = (goal() + task_length - 1) / task_length * task_length;
            if (!trace_up_to(std::min(whole_tasks, lesson_end), control)) return false;
            if (runs_done_ < lesson_end) break;
            guide_.learn(observations_);
            lesson_start_ = lesson_end;
            // Sample counts are learnt long before directions, which an easy scene does not need.
            if (lesson_end >= 2 * longest_lesson && guide_.warped_share() < least_warped_share) last_run_ = lesson_end;
        }
        if (runs_done_ == last_run_) {
            observations_ = {};
            guide_.end_training();
        }
        return true;
    }

    void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const override {
        find_first_surfaces(batch, results);
        std::vector<SampleRequest> fresh;
        for (size_t i = 0; i < results.size(); ++i)
            if (const wavefront::Outcome* known = kept(batch.requests[i]))
                known->fill_in(results[i]);
            else
                fresh.push_back(batch.requests[i]);
        const std::vector<wavefront::Outcome> outcomes = wavefront::trace(plan_, fresh, &guide_.chart());
        for (size_t i = 0, next = 0; next < fresh.size(); ++i)
            if (!kept(batch.requests[i])) outcomes[next++].fill_in(results[i]);
    }

private:
    /// Lessons are counted in runs of neighbouring pixels. A task is traced as one wave.
    static constexpr size_t run_length = 64, task_length = 64, first_lesson = 128, longest_lesson = 2048;

    size_t slot_of(size_t run) const { return run * stride_ % runs_in_frame_; }

    const wavefront::Outcome* kept(const SampleRequest& request) const {
        const size_t pass_start = request.index * runs_in_frame_, pixel = request.y * width_ + request.x;
        if (pass_start >= runs_done_) return nullptr;
        const size_t run = pass_start + slot_of(pixel / run_length);
        return run < runs_done_ ? &kept_[run / task_length][run % task_length * run_length + pixel % run_length]
                                : nullptr;
    }

    bool trace_up_to(size_t end, const Control& control) {
        const size_t first_task = runs_done_ / task_length, end_task = (end + task_length - 1) / task_length;
        kept_.resize(end_task);
        observations_.resize(end_task - lesson_start_ / task_length);
        parallel_for(end_task - first_task, [&](size_t i) {
            if (control.should_stop()) return;
            const size_t task = first_task + i;
            std::vector<SampleRequest> requests;
            for (size_t run = task * task_length; run < std::min((task + 1) * task_length, end); ++run)
                for (size_t n = 0; n < run_length; ++n) {
                    // The frame's last run is filled up from its first pixels.
                    const size_t pixel = (run_in_slot_[run % runs_in_frame_] * run_length + n) % pixels_;
                    requests.push_back({int(pixel % width_), int(pixel / width_), uint32_t(run / runs_in_frame_)});
                }
            wavefront::Journal journal;
            kept_[task] = wavefront::trace(plan_, requests, &guide_.chart(), &journal);
            journal.conclude(light_sample_cost(plan_.scene), observations_[task - lesson_start_ / task_length]);
        });
        if (control.should_stop()) return false;
        runs_done_ = end;
        return true;
    }

    wavefront::Plan plan_;
    size_t width_, pixels_, runs_in_frame_, stride_;
    std::vector<uint32_t> run_in_slot_;
    size_t runs_done_ = 0, lesson_start_ = 0, last_run_;
    guiding::Guide guide_;
    std::vector<std::vector<guiding::Observation>> observations_;  // for each task of the current lesson
    std::vector<std::vector<wavefront::Outcome>> kept_;            // for each task
};

}  // namespace

std::unique_ptr<Integrator> make_guided_path_tracer(const IntegratorContext& context, uint32_t max_bounces,
                                                    size_t training_paths) {
    return std::make_unique<GuidedPathTracer>(context, max_bounces, training_paths);
}

}  // namespace kaustik
