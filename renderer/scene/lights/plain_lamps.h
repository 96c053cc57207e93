#pragma once

#include "accel/math/frame.h"
#include "renderer/scene/lights/cone.h"
#include "renderer/scene/lights/light.h"
#include "renderer/scene/lights/spherical_triangle.h"

// How the commonest emitting shapes are sampled. Each is a record: see accel/math/wide_records.h.

namespace kaustik {

/// A point of an emitting surface, as a receiver sees it with a radiance of 1. With `pdf` 0, it was drawn evenly from
/// `area()`.
template <class Real>
LightSampleOf<Real> sight_of(AnchorOf<Real> point, const Vec3Of<Real>& receiver, const MaskOf<Real>& two_sided,
                             Same<Real> pdf, const auto& area) {
    const Vec3Of<Real> span = point.position - receiver;
    const Real distance2 = span.length2(), distance = sqrt(distance2);
    const Vec3Of<Real> direction = span * (1 / distance);
    const Real front_cosine = -dot(direction, point.normal),
               cosine = select(two_sided, abs(front_cosine), front_cosine);
    if (any_lane(pdf == 0 && cosine > 0)) pdf = select(pdf == 0, distance2 / (cosine * area()), pdf);
    point.normal = select(front_cosine < 0, -point.normal, point.normal);
    return {point, direction, distance, RgbOf<Real>(1), select(cosine > 0 && pdf < infinity, pdf, 0)};
}

/// A triangle or parallelogram. Near receivers sample it by solid angle. From afar, sampling by area is as good and
/// costs less.
template <class Real>
struct PolygonLampOf {
    using Vector = Vec3Of<Real>;
    using Weights = Vec2Of<Real>;  // of the two edges

    Vector corner, edge_u, edge_v, normal, centre;
    Real clearance, area;
    Real near2;  // the squared distance within which a receiver is near
    IntOf<Real> corner_count, sides;
    RgbOf<Real> radiance;
    Real padding = 0;

    struct Pick {
        Weights weights;
        Real pdf;  // per solid angle; 0 if it was drawn by area
    };

    Pick pick(const Vector& receiver, const Vec2Of<Real>& u) const {
        Pick by_area{weights_by_area(u), 0};
        if (no_lane(is_near(receiver))) return by_area;
        const Outline outline = outline_from(receiver);
        const MaskOf<Real> by_angle = is_near(receiver) && outline.usable();
        if (no_lane(by_angle)) return by_area;
        return {select(by_angle, weights_toward(receiver, outline.sample(u)), by_area.weights),
                select(by_angle, 1 / outline.solid_angle(), 0)};
    }

    /// 0 if this receiver samples by area.
    float pdf_by_angle(const Vec3& receiver) const {
        if (!is_near(receiver)) return 0;
        const Outline outline = outline_from(receiver);
        return outline.usable() ? 1 / outline.solid_angle() : 0;
    }

    Weights weights_by_area(const Vec2Of<Real>& u) const { return select(corner_count == 4, u, sample_triangle(u)); }
    AnchorOf<Real> point_at(const Weights& weights, const Real& time) const {
        return {corner + (edge_u * weights.x + edge_v * weights.y), normal, clearance, time};
    }

    /// If nothing covers it, and its radiance is even.
    LightSampleOf<Real> sample(const ReceiverOf<Real>& receiver, const Vec2Of<Real>& u) const {
        const Pick picked = pick(receiver.position, u);
        LightSampleOf<Real> sight = sight_of(point_at(picked.weights, receiver.time), receiver.position, sides == 2,
                                             picked.pdf, [&] { return area; });
        sight.radiance = radiance;
        return sight;
    }

private:
    /// The polygon as seen from a point: two triangles that share the apex and the diagonal.
    struct Outline {
        Vector apex, from, diagonal, to;
        Real first, second;  // solid angles

        Real solid_angle() const { return first + second; }
        /// Single precision fails for a sliver, and for nearly a whole hemisphere.
        MaskOf<Real> usable() const { return solid_angle() > 1e-3f && solid_angle() < 6.25f; }

        Vector sample(const Vec2Of<Real>& u) const {
            const Real swept = u.x * solid_angle();
            const MaskOf<Real> in_first = swept < first || second == 0;
            const SphericalTriangle<Real> half(apex, select(in_first, from, diagonal), select(in_first, diagonal, to));
            return half.sample(select(in_first, swept, swept - first), u.y);
        }
    };

    MaskOf<Real> is_near(const Vector& receiver) const { return (receiver - centre).length2() < near2; }

    Outline outline_from(const Vector& receiver) const {
        const Vector to_corner = corner - receiver, apex = normalize(to_corner);
        const Vector from = normalize(to_corner + edge_u), to = normalize(to_corner + edge_v);
        const auto angle = [&](const Vector& a, const Vector& b) {
            return SphericalTriangle<Real>(apex, a, b).solid_angle();
        };
        const MaskOf<Real> whole = corner_count == 4;
        if (no_lane(whole)) return {apex, from, to, to, angle(from, to), 0};
        const Vector diagonal = select(whole, normalize(to_corner + edge_u + edge_v), to);
        return {apex, from, diagonal, to, angle(from, diagonal), select(whole, angle(diagonal, to), 0)};
    }

    Weights weights_toward(const Vector& receiver, const Vector& direction) const {
        const Vector from = receiver - corner, across_v = cross(direction, edge_v);
        const Weights weights =
            Weights(dot(from, across_v), dot(direction, cross(from, edge_u))) / dot(edge_u, across_v);
        const Real u = min(max(weights.x, 0.f), 1.f);
        return {u, min(max(weights.y, 0.f), select(corner_count == 4, Real(1), 1 - u))};
    }
};
using PolygonLamp = PolygonLampOf<float>;

/// A sphere. A receiver that is clear of it samples the cone that it fills.
template <class Real>
struct BallLampOf {
    Vec3Of<Real> centre;
    Real radius;
    RgbOf<Real> radiance;
    Real padding = 0;

    MaskOf<Real> is_clear_of(const Vec3Of<Real>& receiver) const { return sin2_from(receiver) < 0.9999f; }
    Real pdf(const Vec3Of<Real>& receiver) const { return 1 / (2 * pi * one_minus_cos_from_sin2(sin2_from(receiver))); }

    AnchorOf<Real> pick(const ReceiverOf<Real>& receiver, const Vec2Of<Real>& u) const {
        // The angle at the centre is found from the one at the receiver, with no intersection that could miss.
        const Real sin2 = sin2_from(receiver.position);
        const Real drop = u.x * one_minus_cos_from_sin2(sin2), sin2_theta = drop * (2 - drop);
        const Real cos_at_centre = sin2_theta / sqrt(sin2) + (1 - drop) * safe_sqrt(1 - sin2_theta / sin2);
        const Vec2Of<Real> around = unit_circle(u.y) * safe_sqrt(1 - square(cos_at_centre));
        const auto frame = FrameOf<Real>::about(normalize(receiver.position - centre));
        const Vec3Of<Real> normal = normalize(frame.to_world({around.x, around.y, cos_at_centre}));
        const Vec3Of<Real> position = centre + normal * radius;
        // The normal's length is off by a few roundings.
        return {position, normal, rounding_error * (3 * dot(abs(normal), abs(position)) + 10 * radius), receiver.time};
    }

    /// If nothing covers it, and its radiance is even.
    LightSampleOf<Real> sample(const ReceiverOf<Real>& receiver, const Vec2Of<Real>& u) const {
        LightSampleOf<Real> sight =
            sight_of(pick(receiver, u), receiver.position, false, pdf(receiver.position), [] { return 1.f; });
        sight.radiance = radiance;
        return sight;
    }

private:
    Real sin2_from(const Vec3Of<Real>& receiver) const { return square(radius) / (receiver - centre).length2(); }
};
using BallLamp = BallLampOf<float>;

}  // namespace kaustik
