#pragma once

#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// A gathering radius that shrinks from pass to pass, so that both noise and bias vanish. It depends on the pass alone
/// (Knaus and Zwicker 2011), so passes can be rendered in any order, on any machine.
class ShrinkingRadius {
public:
    static std::vector<Parameter> parameters(double default_alpha);

    /// By default it starts at `pixels` widths of a pixel, or at a share of the radius of what is in view if that is
    /// less.
    ShrinkingRadius(const Parameters& integrator, const Scene& scene, float pixels, float share_of_view);

    float at(uint32_t pass) const { return first_ * std::pow(float(pass + 1), (alpha_ - 1) / 2); }

private:
    float first_, alpha_;
};

/// The number of light paths in each pass, under the given key.
Parameter paths_per_pass_parameter(const std::string& key);
/// With `stored`, the default is capped, to bound the memory for their photons.
uint32_t read_paths_per_pass(const Parameters& integrator, const std::string& key, const Camera& camera, bool stored);

/// The limit on photons in one map, and on light paths in one pass.
inline constexpr double most_photons = 1e9;

}  // namespace kaustik
