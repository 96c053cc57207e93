#pragma once

#include "integrators/path/guiding/course.h"
#include "integrators/path/guiding/guide.h"
#include "integrators/path/guiding/syllabus.h"
#include "integrators/path/wavefront/wave.h"

namespace kaustik::guiding {

/// Cuts the first samples of a syllabus into lessons, and traces each with what those before it taught. So a sample is
/// still a function of its pixel and index. What the samples found is kept, so a whole render traces nothing twice.
class Training {
public:
    /// The plan and the syllabus must outlive it.
    Training(const wavefront::Plan& plan, const Syllabus& syllabus, size_t most_paths);

    /// Traces the runs before `goal`, as far as training goes. Returns false if `control` stopped it.
    bool advance(uint64_t goal, const Control& control);
    bool is_over() const { return runs_done_ == last_run_; }

    /// Null unless it has traced that sample.
    const wavefront::Outcome* outcome_of(const SampleRequest& sample) const;

    Course course;  // so far

private:
    /// Runs that are traced as one batch. Training stops only between tasks, so what it learns does not depend on when.
    static constexpr size_t task_length = 64;

    bool trace_up_to(uint64_t end, const Control& control);
    void end_lesson();

    const wavefront::Plan& plan_;
    const Syllabus& syllabus_;
    float light_cost_;
    uint64_t runs_done_ = 0, last_run_;
    std::optional<Guide> guide_;                          // until it is over
    std::vector<std::vector<Observation>> observations_;  // for each task of the current lesson
    std::vector<std::vector<wavefront::Outcome>> kept_;   // for each task
};

}  // namespace kaustik::guiding
