#pragma once

#include "renderer/render/transport/direct_light.h"

namespace kaustik {

/// One step of path tracing: adds the direct light at the latest vertex to `sum`, and leaves by a BSDF sample.
/// Returns false if the path ends.
inline bool continue_path(Path& path, const Vertex& vertex, Sampler& sampler, Emitters& emitters, Rgb& sum) {
    if (vertex.bsdf.lobes().smooth()) sum += path.weight() * direct_light(path, vertex, sampler.next());
    const Sample4 u = sampler.next();
    const BsdfSample bounce = vertex.bsdf.sample(u.xy, u.w);
    path.scatter(vertex, bounce);
    emitters.leave(vertex, bounce);
    return path.survives(u.z);
}

}  // namespace kaustik
