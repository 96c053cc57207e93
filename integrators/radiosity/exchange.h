#pragma once

#include <memory>

#include "integrators/radiosity/patches.h"

namespace kaustik::radiosity {

/// The radiosity equation in terms of irradiance: Eᵢ = directᵢ + Σⱼ shareᵢⱼ·Eⱼ.
struct System {
    std::vector<Rgb> direct, albedos;
    std::vector<float> areas;
    std::vector<std::vector<Link>> sources;
};

/// A way to solve it, a step at a time.
class Exchange {
public:
    virtual ~Exchange() = default;

    /// Up to about one turn for each patch.
    void step();
    bool done() const { return converged() || steps_ >= most_steps_; }
    bool converged() const { return residual_ <= goal_; }

    /// The share of the first reflected power that is still unshot, or if that is larger, the same share with all
    /// patches counted alike: a vast floor must not outvote the room that stands on it.
    float residual() const { return residual_; }
    /// Over the patches that have any light.
    Rgb mean_unshot() const;

    std::vector<Rgb> reflected;  // the irradiance that each patch has had from others

protected:
    Exchange(System system, float goal, uint32_t most_steps);
    virtual void advance() = 0;

    /// The mean of the channels, over π.
    float unshot_power(size_t patch) const {
        return mean(unshot_[patch] * system_.albedos[patch]) * system_.areas[patch];
    }

    System system_;
    std::vector<Rgb> unshot_;  // irradiance whose reflection has not been passed on

private:
    std::array<double, 2> unshot_sums() const;

    std::array<double, 2> first_sums_;
    float goal_, residual_;
    uint32_t steps_ = 0, most_steps_;
};

/// Progressive refinement (Cohen et al. 1988): the patch with the most unshot power always shoots next.
std::unique_ptr<Exchange> make_progressive(System system, float residual);

/// Gauss–Seidel iteration on the full matrix (Cohen and Greenberg 1985).
std::unique_ptr<Exchange> make_gauss_seidel(System system, float residual);

/// All patches shoot at once, so that each step is exactly one bounce.
std::unique_ptr<Exchange> make_counted(System system, float residual, uint32_t bounces);

}  // namespace kaustik::radiosity
