#pragma once

#include "renderer/render/transport/path.h"

namespace kaustik {

/// The power heuristic's exponent. Double precision, since densities per area span the square of the scene's scale.
inline double mis(double density_ratio) {
    return density_ratio * density_ratio;
}

/// How often each way of building a path is tried for one camera path, each through `mis`. Hitting a light and
/// sampling a light are tried once.
struct TechniqueCounts {
    double light_tracing = 0;  // the number of light paths
    double connection = 0;     // of the two subpaths' inner vertices
    double merging = 0;        // the number of light paths times the area that gathers them

    double merging_at(bool on_surface) const { return on_surface ? merging : 0; }
};

/// Two running sums that give a path's MIS weight from its two end vertices alone (Georgiev 2012, "Implementing vertex
/// connection and merging"; his third sum is a multiple of the second).
struct MisSums {
    double last_edge = 0;  // dVCM: the technique that connects across the edge just walked
    double earlier = 0;    // dVC: all that end this subpath sooner

    void arrive(const Vertex& vertex) {
        const double cosine = mis(vertex.cosine(vertex.wo));
        last_edge *= mis(vertex.distance) * mis(vertex.distance) / cosine;
        earlier /= cosine;
    }

    /// The other techniques on this side of a vertex, given the density with which they would go on to its wo.
    double others(const TechniqueCounts& counts, bool on_surface, float reverse_pdf) const {
        return counts.merging_at(on_surface) + last_edge + earlier * mis(reverse_pdf);
    }

    void leave(const TechniqueCounts& counts, const Vertex& vertex, const BsdfSample& sample) {
        const double cosine = vertex.cosine(sample.direction);
        if (sample.specular()) {
            *this = {0, earlier * mis(cosine)};
            return;
        }
        const double here = others(counts, vertex.on_surface(), vertex.bsdf.reverse_pdf(sample.direction));
        *this = {counts.connection / mis(sample.pdf), mis(cosine / sample.pdf) * here};
    }
};

/// Degenerate geometry can make the sum NaN; such a path has no measure.
inline float weight_among(double others) {
    return others >= 0 ? float(1 / (1 + others)) : 0;
}

}  // namespace kaustik
