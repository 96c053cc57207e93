#include "integrators/path/training.h"

#include "accel/machine/parallel.h"

namespace kaustik::guiding {
namespace {

/// Of a light sample without its shadow ray, where a ray and its vertex cost 1. A tree of lights is walked lane by
/// lane.
float light_sample_cost(const Scene& scene) {
    constexpr float sampling = 0.25f, tree_level = 0.1f;
    return sampling + (scene.lights.tree().has_few() ? 0 : tree_level * std::log2(float(scene.lights.all().size())));
}

/// In runs. Lessons double at first. Later each adds a third, which keeps the charts of a long training few.
uint64_t lesson_length(uint64_t start) {
    constexpr uint64_t first = 128, usual = 1024;
    return std::max(std::clamp(start, first, usual), start / 3 / first * first);
}

/// After this many runs, training goes on only where warps promise to divide the noise by this much. Elsewhere, more of
/// it would cost more than it gains.
constexpr uint64_t enough_for_most_scenes = 7000;
constexpr float least_promise = 2;

}  // namespace

Training::Training(const wavefront::Plan& plan, const Syllabus& syllabus, size_t most_paths)
    : plan_(plan),
      syllabus_(syllabus),
      light_cost_(light_sample_cost(plan.scene)),
      last_run_(most_paths / Syllabus::run_length),
      guide_(light_cost_) {
    course.stages.push_back({0, guide_->chart()});
}

bool Training::advance(uint64_t goal, const Control& control) {
    const uint64_t first_run = runs_done_, whole_tasks = (goal + task_length - 1) / task_length * task_length;
    while (runs_done_ < std::min(goal, last_run_)) {
        // The loop has yet to put these samples on the film, so they count for half.
        if (runs_done_ > first_run)
            control.report("learning",
                           double(runs_done_ - first_run) / double(std::min(goal, last_run_) - first_run) / 2);
        const uint64_t start = course.stages.back().first_run, end = std::min(start + lesson_length(start), last_run_);
        if (!trace_up_to(std::min(whole_tasks, end), control)) return false;
        if (runs_done_ == end) end_lesson();
    }
    return true;
}

void Training::end_lesson() {
    if (!guide_) return;
    guide_->learn(observations_);
    course.stages.push_back({runs_done_, guide_->chart()});
    if (runs_done_ >= enough_for_most_scenes && guide_->promise() < least_promise) last_run_ = runs_done_;
    if (!is_over()) return;
    course.stages.back().chart.in_training = false;
    observations_ = {};
    guide_.reset();
}

bool Training::trace_up_to(uint64_t end, const Control& control) {
    const size_t first_task = runs_done_ / task_length, end_task = (end + task_length - 1) / task_length;
    const size_t first_of_lesson = course.stages.back().first_run / task_length;
    kept_.resize(end_task);
    observations_.resize(end_task - first_of_lesson);
    parallel_for(end_task - first_task, [&](size_t i) {
        if (control.should_stop()) return;
        const size_t task = first_task + i;
        thread_local wavefront::Journal journal;
        journal.restart();
        const auto samples =
            syllabus_.samples_of_runs(task * task_length, std::min<uint64_t>((task + 1) * task_length, end));
        kept_[task] = wavefront::trace(plan_, samples, &course.stages.back().chart, &journal);
        journal.conclude(light_cost_, observations_[task - first_of_lesson]);
    });
    if (control.should_stop()) return false;
    runs_done_ = end;
    return true;
}

const wavefront::Outcome* Training::outcome_of(const SampleRequest& sample) const {
    if (syllabus_.first_run_of_pass(sample.index) >= runs_done_) return nullptr;
    constexpr size_t task_size = task_length * Syllabus::run_length;
    const uint64_t place = syllabus_.place_of(sample);
    return place < runs_done_ * Syllabus::run_length ? &kept_[place / task_size][place % task_size] : nullptr;
}

}  // namespace kaustik::guiding
