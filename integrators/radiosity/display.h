#pragma once

#include "integrators/radiosity/solution.h"

namespace kaustik::radiosity {

/// Shows a solution. Paths from the camera go on through mirrors, glass and gloss, and end in the elements.
class Display {
public:
    Display(Look look, bool show_mesh, uint32_t max_bounces)
        : look_(look), show_mesh_(show_mesh), max_bounces_(max_bounces) {}

    Rgb radiance(const Solution& solution, Path& path, Sampler& sampler) const;

private:
    Rgb irradiance(const Solution& solution, const Path& path, const Vertex& vertex, Sampler& sampler) const;

    Look look_;
    bool show_mesh_;
    uint32_t max_bounces_;
};

}  // namespace kaustik::radiosity
