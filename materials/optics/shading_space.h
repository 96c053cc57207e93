#pragma once

#include "accel/math/frame.h"
#include "materials/optics/scattering.h"

namespace kaustik {

/// Where a model is placed, and the direction that it is seen from. `Bsdf` explains the rules for shading normals.
template <class Real>
struct ShadingSpace {
    using Vector = Vec3Of<Real>;

    FrameOf<Real> frame;
    Vector geometric_normal;
    Vector wo;       // in the frame
    Real wo_height;  // its cosine with the geometric normal

    static ShadingSpace at(const Vector& geometric_normal, const Vector& shading_normal, const Vector& wo) {
        const FrameOf<Real> frame = FrameOf<Real>::about(shading_normal);
        return {frame, geometric_normal, frame.to_local(wo), dot(wo, geometric_normal)};
    }

    /// Brings a direction of the frame to the side that it has with the geometric normal.
    static void fold(Vector& local, Real height) { local.z = select(local.z * height < 0, -local.z, local.z); }

    /// Turns the frame's x axis toward a tangent.
    void align(const Vector& tangent, MaskOf<Real> wanted = true) {
        const Vector across = cross(frame.z, tangent);
        const Vector side = normalize(across * (1 / max_component(abs(across))));
        wanted = wanted && side.length2() > 0;
        const Vector outside = frame.to_world(wo);
        frame.x = select(wanted, cross(side, frame.z), frame.x);
        frame.y = select(wanted, side, frame.y);
        wo = select(wanted, frame.to_local(outside), wo);
    }

    /// `eta` is the index behind the front side over that before it.
    Real eta_toward(const Vector& wi, Real eta) const {
        return select(wo.z * wi.z > 0, Real(1), select(wo.z > 0, eta, 1 / eta));
    }

    /// Whether both directions are on the same side of both normals.
    MaskOf<Real> is_consistent(Real wi_z, Real wi_height) const { return wo.z * wo_height > 0 && wi_z * wi_height > 0; }

    /// Whether a direction is above the horizon of `normal`, but hidden by the facet itself.
    MaskOf<Real> behind_facet(const Vector& direction, const Vector& normal) const {
        return dot(direction, geometric_normal) * wo_height < 0 && dot(direction, normal) * wo_height > 0;
    }

    /// A specular ray that dives into its facet bounces off it, or smooth mirrors would have black rims. The sample is
    /// in world space, and had `wi_z` in the frame. Returns its cosine with the geometric normal.
    Real keep_above_facet(BsdfSampleOf<Real>& sample, Real wi_z) const {
        const Real height = dot(sample.direction, geometric_normal);
        const MaskOf<Real> dives = sample.specular() && wi_z * height < 0;
        if (no_lane(dives)) return height;
        sample.direction = select(dives, sample.direction - geometric_normal * (2 * height), sample.direction);
        return select(dives, -height, height);
    }
};

}  // namespace kaustik
