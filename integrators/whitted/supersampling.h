#pragma once

#include "integrators/path/wavefront/wave.h"

namespace kaustik {

/// Whitted's (1980) adaptive antialiasing. One ray goes through each corner of a pixel, and only where they disagree
/// does the pixel get rays of its own. Detail that slips between the corners is lost.
class Supersampler {
public:
    /// `contrast` is the relative difference between corners that calls for more rays. The plan must outlive it.
    Supersampler(const wavefront::Plan& plan, float contrast, uint32_t most_rays);

    /// Returns false if `control` stopped it; every sample is then one plain ray.
    bool trace_corners(const Control& control);

    std::vector<wavefront::Outcome> trace(std::span<const SampleRequest> requests) const;

private:
    /// What the corners of a pixel say.
    struct Verdict {
        Rgb blend;
        uint32_t rays;  // that each of its samples needs
    };
    Verdict judge(int x, int y) const;

    const wavefront::Plan& plan_;
    float contrast_;
    uint32_t most_rays_;
    int margin_;   // the rings of further corners that a wide filter reaches
    Window grid_;  // of corners; each has the coordinates of the pixel below it and to its right
    std::vector<Rgb> corners_;
};

}  // namespace kaustik
