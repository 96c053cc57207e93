#pragma once

#include "integrators/radiosity/measure.h"
#include "renderer/scene/lights/aim.h"

namespace kaustik::radiosity {

/// Light that reaches its first diffuse surface by way of mirrors, glass or gloss, which no shadow ray finds. It is
/// shot from the lights, and kept as points so that it can be spread over the mesh anew whenever that is refined.
class Caustics {
public:
    Caustics(const ElementMesh& mesh, const Settings& settings);

    /// Shoots some more rays.
    void step();
    bool done() const { return shot_ == count_; }

    /// At each node; empty if there is none anywhere.
    std::vector<Reading> readings();

private:
    struct Landing {
        Spot spot;
        Rgb power;
        int side;
        Triangle nodes{};   // that it is spread over, as of the latest `readings`
        Vec3 densities{0};  // the share of each, over its area
    };

    void shoot(uint32_t index, std::vector<Landing>& landings) const;

    const ElementMesh& mesh_;
    uint64_t seed_;
    Aim aim_;
    Distribution lights_;
    uint32_t count_ = 0, shot_ = 0;
    std::vector<Landing> landings_;
};

}  // namespace kaustik::radiosity
