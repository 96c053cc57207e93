#include "integrators/path/guided_path.h"

#include <fmt/format.h>

#include "integrators/path/training.h"
#include "integrators/shared/common.h"
#include "materials/base/files/load_context.h"

namespace kaustik {
namespace {

guiding::Course load_guide(const Parameters& parameters, const IntegratorContext& context) {
    const std::string path = parameters.path("guide");
    const std::string bytes = context.loading.read(path, parameters.location("guide"));
    try {
        guiding::Course course = guiding::decode_course(bytes);
        if (course.lighting_hash != context.lighting_hash)
            warn(context, "path",
                 path + " was trained on other shapes, materials or lights; the picture is right, but may be noisier");
        return course;
    } catch (const InputError& error) {
        parameters.fail("guide", fmt::format("{}: {}", path, error.what()));
    }
}

class GuidedPathTracer final : public Integrator {
public:
    GuidedPathTracer(const Parameters& parameters, const IntegratorContext& context)
        : plan_(context, read_max_bounces(parameters)),
          syllabus_(context.settings.film.width, context.settings.film.height),
          training_(plan_, syllabus_, size_t(parameters.integer("training_paths"))) {
        finds_light_by_chance = true;
        batch_size = wavefront::best_batch_size;
        training_.course.lighting_hash = context.lighting_hash;
        if (parameters.has("guide")) stored_ = load_guide(parameters, context);
        has_own_file_ = parameters.has("guide");
        if (parameters.has("save_guide"))
            files_.push_back({parameters.path("save_guide"), [this] { return whole_course(); }});
    }

    bool learn(uint32_t first_sample, uint32_t last_sample, const Control& control) override {
        if (control.interrupt) interrupt_ = control.interrupt;
        first_run_wanted_ = syllabus_.first_run_of_pass(first_sample);
        follows_stored_ = !stored_.stages.empty() && stored_.stages[0].first_run <= first_run_wanted_;
        return follows_stored_ || training_.advance(syllabus_.first_run_of_pass(uint64_t{last_sample} + 1), control);
    }

    void take_samples(const SampleBatch& batch, std::span<SampleResult> results) const override {
        find_first_surfaces(batch, results);
        const guiding::Course::Stage& latest = course().stages.back();
        const auto is_late = [&](const SampleRequest& sample) {
            return syllabus_.first_run_of_pass(sample.index) >= latest.first_run;
        };
        if (!latest.chart.in_training && std::ranges::all_of(batch.requests, is_late))
            wavefront::fill_in(results, wavefront::trace(plan_, batch.requests, &latest.chart));
        else
            take_early_samples(batch.requests, results);
    }

    /// Only the charts that samples are still to be taken with. An unfinished training is short, and is done again.
    std::string save() const override {
        if (has_own_file_) return {};
        if (!follows_stored_ && !training_.is_over()) return stored_.stages.empty() ? "" : encode(stored_);
        return encode(course(), course().stage_of(first_run_wanted_));
    }

    void restore(std::string_view saved) override { stored_ = guiding::decode_course(saved); }

    std::vector<SideFile> side_files() const override { return files_; }

private:
    const guiding::Course& course() const { return follows_stored_ ? stored_ : training_.course; }

    /// Each has been traced in training, or is traced now with the chart of its time.
    void take_early_samples(std::span<const SampleRequest> requests, std::span<SampleResult> results) const {
        const std::vector<guiding::Course::Stage>& stages = course().stages;
        std::vector<std::vector<SampleRequest>> wanted(stages.size());
        std::vector<std::vector<uint32_t>> places(stages.size());
        for (uint32_t i = 0; i < results.size(); ++i) {
            if (const wavefront::Outcome* known = training_.outcome_of(requests[i])) {
                known->fill_in(results[i]);
            } else {
                const size_t stage = stage_of(requests[i]);
                wanted[stage].push_back(requests[i]);
                places[stage].push_back(i);
            }
        }
        for (size_t stage = 0; stage < stages.size(); ++stage) {
            if (wanted[stage].empty()) continue;
            const std::vector<wavefront::Outcome> outcomes =
                wavefront::trace(plan_, wanted[stage], &stages[stage].chart);
            for (size_t i = 0; i < outcomes.size(); ++i) outcomes[i].fill_in(results[places[stage][i]]);
        }
    }

    size_t stage_of(const SampleRequest& sample) const {
        const guiding::Course& own = course();
        return own.stage_of(
            std::max(syllabus_.place_of(sample) / guiding::Syllabus::run_length, own.stages[0].first_run));
    }

    /// It finishes the training, however few samples the render has taken, unless it is interrupted.
    std::string whole_course() {
        if (!stored_.stages.empty() && stored_.stages[0].first_run == 0) return encode(stored_);
        training_.advance(UINT64_MAX / 2, {interrupt_});
        return encode(training_.course);
    }

    wavefront::Plan plan_;
    guiding::Syllabus syllabus_;
    guiding::Training training_;
    guiding::Course stored_;  // from a file or a checkpoint, if it has any stage
    bool has_own_file_ = false;
    /// Not before the first `learn`, so that the search for rare light sees what it would without a stored course.
    bool follows_stored_ = false;
    uint64_t first_run_wanted_ = 0;
    const std::atomic<bool>* interrupt_ = nullptr;
    std::vector<SideFile> files_;
};

}  // namespace

std::unique_ptr<Integrator> make_guided_path_tracer(const Parameters& parameters, const IntegratorContext& context) {
    return std::make_unique<GuidedPathTracer>(parameters, context);
}

}  // namespace kaustik
