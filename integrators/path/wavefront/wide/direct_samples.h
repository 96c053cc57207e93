#pragma once

#include "integrators/path/wavefront/wide/queues.h"
#include "integrators/path/wavefront/wide/vertices.h"
#include "renderer/sampling/wide_sampler.h"
#include "renderer/scene/lights/wide_lights.h"

namespace kaustik::wide::KAUSTIK_ISA {

/// The twin of `DirectSample`: a light sample at each vertex, before its shadow ray is traced.
struct DirectSamples {
    PickedLights picked;
    Mask lanes;           // that may bring something
    Rgbs value{0};        // f·|cos|·radiance / pdf
    Floats bsdf_pdf = 0;  // of finding the same light by sampling the BSDF; 0 if that cannot happen
    Mask behind_facet = false;

    DirectSamples(const LightSet& lights, const Vertices& vertex, const Sample4s& u, Mask wanted)
        : picked(sample_lights(lights, pick_lights(lights, vertex.receiver(), u.z, wanted), vertex.receiver(), u.xy)),
          lanes(picked.arriving.pdf > 0) {
        if (no_lane(lanes)) return;
        const Vertices::Lit lit = vertex.eval(picked.arriving.direction, lanes);
        lanes = lanes && !is_black(lit.bsdf.value);
        value = lit.bsdf.value * picked.arriving.radiance * (1 / picked.arriving.pdf);
        bsdf_pdf = select(picked.singular, Floats(0), lit.bsdf.pdf);
        behind_facet = lit.behind_facet;
    }

    /// Queues the shadow rays of `lanes`. The caller fills in `shadow`, with a value that is in proportion to `value`.
    void push_to(wavefront::Queue<wavefront::Shadow>& queue, const Vertices& vertex,
                 wavefront::ShadowOf<Floats> shadow) const {
        const LightSamples& arriving = picked.arriving;
        const AnchorOf<Floats> from = vertex.shadow_start(lanes && behind_facet);
        if (any_lane(picked.unlit)) shadow.value *= select(picked.unlit, 1 / arriving.radiance.x, 1);
        shadow.unlit = select(picked.unlit, Ints(1), 0);
        push(queue, lanes,
             select_records(picked.distant, from.ray_toward(arriving.direction), from.ray_to(arriving.point)), shadow);
    }
};

}  // namespace kaustik::wide::KAUSTIK_ISA
