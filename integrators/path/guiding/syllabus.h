#pragma once

#include <numeric>
#include <vector>

#include "renderer/render/loop/samples.h"

namespace kaustik::guiding {

/// Puts all samples of a frame in the order that a guide learns from them: pass by pass, in runs of neighbouring
/// pixels that are scattered so that any part of a pass covers the frame.
class Syllabus {
public:
    static constexpr size_t run_length = 64;

    Syllabus(int width, int height)
        : width_(width),
          pixels_(width_ * height),
          runs_in_pass_((pixels_ + run_length - 1) / run_length),
          stride_(size_t(0.618 * double(runs_in_pass_)) + 1),
          run_in_slot_(runs_in_pass_) {
        while (std::gcd(stride_, runs_in_pass_) != 1) ++stride_;  // near the golden section, which spreads best
        for (size_t run = 0; run < runs_in_pass_; ++run) run_in_slot_[slot_of(run)] = uint32_t(run);
    }

    uint64_t first_run_of_pass(uint64_t index) const { return index * runs_in_pass_; }

    /// Its place in the order. Divided by `run_length`, that is its run.
    uint64_t place_of(const SampleRequest& sample) const {
        const size_t pixel = sample.y * width_ + sample.x;
        return (first_run_of_pass(sample.index) + slot_of(pixel / run_length)) * run_length + pixel % run_length;
    }

    /// The frame's last run is filled up from its first pixels.
    std::vector<SampleRequest> samples_of_runs(uint64_t begin, uint64_t end) const {
        std::vector<SampleRequest> samples;
        samples.reserve((end - begin) * run_length);
        for (uint64_t run = begin; run < end; ++run) {
            const size_t first = run_in_slot_[run % runs_in_pass_] * run_length;
            SampleRequest next{int(first % width_), int(first / width_), uint32_t(run / runs_in_pass_)};
            for (size_t n = 0; n < run_length; ++n) {
                samples.push_back(next);
                if (++next.x == int(width_)) next = {0, int((next.y + 1) % (pixels_ / width_)), next.index};
            }
        }
        return samples;
    }

private:
    size_t slot_of(size_t run) const { return run * stride_ % runs_in_pass_; }

    size_t width_, pixels_, runs_in_pass_, stride_;
    std::vector<uint32_t> run_in_slot_;
};

}  // namespace kaustik::guiding
