#pragma once

#include "renderer/render/transport/path.h"

namespace kaustik {

/// Where a shadow ray starts if its own facet hides the light, but the curved surface that the mesh stands for does
/// not.
Anchor start_above_facets(const World& world, const Hit& hit, const Anchor& point, const Vec3& wo);

/// One light sample at a path's latest vertex, before its shadow ray is traced.
struct DirectSample {
    const Light* light = nullptr;  // null if it brings nothing
    LightSample arriving;
    Rgb value;          // f·|cos|·radiance / light_pdf
    float light_pdf;    // per solid angle, with the chance of picking the light
    float bsdf_pdf;     // of finding the same light by sampling the BSDF; 0 if that cannot happen
    bool behind_facet;  // no other way of building paths finds this light

    const Anchor* target() const { return light->distant ? nullptr : &arriving.point; }
    Ray shadow_ray(const Scene& scene, const Vertex& vertex) const;
    Rgb transmittance(const Path& path, const Vertex& vertex) const {
        return path.transmittance(vertex, shadow_ray(path.scene(), vertex), target());
    }
};

DirectSample sample_direct(const Scene& scene, const Vertex& vertex, const Sample4& u);

/// Veach's power heuristic.
template <class Real>
Real mis_weight(const Real& pdf, const Same<Real>& other_pdf) {
    return 1 / (1 + square(other_pdf / pdf));
}

/// Direct light at the latest vertex, without the path's weight. It is weighted for use with an `Emitters` that is
/// told of the BSDF sample which follows.
Rgb direct_light(const Path& path, const Vertex& vertex, const Sample4& u);

/// The light that a path finds by running into it, weighted against `direct_light` at the vertex before.
class Emitters {
public:
    Emitters() = default;
    /// After a bounce at `from`, in a direction that was drawn with this density.
    Emitters(const Receiver& from, float bsdf_pdf) : from_(from), bsdf_pdf_(bsdf_pdf) {}

    /// To be called at each bounce. Until then, and after a specular one, emitters count in full.
    void leave(const Vertex& vertex, const BsdfSample& sample) {
        from_ = vertex.receiver();
        bsdf_pdf_ = sample.pdf;
    }

    Rgb at(const Scene& scene, const Vertex& vertex) const {
        return is_black(vertex.emitted) ? vertex.emitted
                                        : Rgb(vertex.emitted * share_at(scene, vertex.hit, vertex.point, -vertex.wo));
    }
    /// How much of an emitter's radiance counts, where a ray in `direction` has met it.
    float share_at(const Scene& scene, const Hit& hit, const Anchor& point, const Vec3& direction) const;

    /// For a path that leaves the scene.
    Rgb beyond(const Scene& scene, const Vec3& direction) const;

private:
    Receiver from_{Vec3(0)};
    float bsdf_pdf_ = 0;
};

}  // namespace kaustik
