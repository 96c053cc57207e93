#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/spherical_triangle.h"

namespace kaustik {
namespace {

/// A triangle or parallelogram. Near receivers sample it by solid angle. From afar, sampling by area is as good and
/// costs less.
class PolygonLight final : public AreaLight {
public:
    PolygonLight(const Surfaces& surfaces, uint32_t instance_index, uint32_t primitive, bool whole)
        : AreaLight(surfaces, instance_index, primitive), parallelogram_(whole) {
        const Mesh& mesh = *geometry().mesh;
        const auto at = [&](float u, float v) { return instance().place(mesh.surface(primitive, u, v), 0); };
        const SurfacePoint first = at(0, 0), second = at(1, 0), third = at(0, 1);
        const SurfacePoint last = whole ? instance().place(mesh.surface(1, 0, 1), 0) : third;
        corner_ = first.position;
        edge_u_ = second.position - corner_;
        edge_v_ = last.position - corner_;
        normal_ = first.normal;
        // Points are summed in single precision here, and rounding may have bent a parallelogram.
        clearance_ = 3 * std::max({first.clearance, second.clearance, third.clearance, last.clearance});
        area_ = float(Vec3d(edge_u_).cross(Vec3d(edge_v_)).length() * (whole ? 1 : 0.5));
        centre_ = corner_ + (edge_u_ + edge_v_) / (whole ? 2 : 3);
        near2_ = std::max((edge_u_ + edge_v_).length2(), (edge_u_ - edge_v_).length2());
    }

    LightSample sample(const Receiver& receiver, const Vec2& u) const override {
        if (!two_sided && !(dot(receiver.position - corner_, normal_) > 0)) return {};
        if (is_near(receiver))
            if (const Outline outline = outline_from(receiver); outline.usable())
                return seen_from(receiver, spot_toward(receiver, outline.sample(u)), 1 / outline.solid_angle());
        return seen_from(receiver, sample_area(u, receiver.time));
    }

    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const override {
        if (is_near(receiver))
            if (const Outline outline = outline_from(receiver); outline.usable()) return 1 / outline.solid_angle();
        return AreaLight::pdf(receiver, point, direction);
    }

    LightBounds bounds() const override {
        Box3 box(corner_);
        for (const Vec3& edge : {edge_u_, edge_v_, parallelogram_ ? edge_u_ + edge_v_ : edge_u_})
            box.extendBy(corner_ + edge);
        return {box, normal_, two_sided ? pi : 0, power() * inv_pi / sides()};
    }

private:
    /// The polygon as seen from a point.
    struct Outline {
        SphericalTriangle first, second;

        float solid_angle() const { return first.solid_angle() + second.solid_angle(); }
        /// Single precision fails for a sliver, and for nearly a whole hemisphere.
        bool usable() const { return solid_angle() > 1e-3f && solid_angle() < 6.25f; }

        Vec3 sample(const Vec2& u) const {
            const float swept = u.x * solid_angle();
            if (swept < first.solid_angle() || second.solid_angle() == 0)
                return first.sample({swept / first.solid_angle(), u.y});
            return second.sample({(swept - first.solid_angle()) / second.solid_angle(), u.y});
        }
    };

    bool is_near(const Receiver& receiver) const { return (receiver.position - centre_).length2() < near2_; }

    Outline outline_from(const Receiver& receiver) const {
        const Vec3 to_corner = corner_ - receiver.position;
        const Vec3 apex = normalize(to_corner), u = normalize(to_corner + edge_u_), v = normalize(to_corner + edge_v_);
        if (!parallelogram_) return {{apex, u, v}, {}};
        const Vec3 opposite = normalize(to_corner + edge_u_ + edge_v_);
        return {{apex, u, opposite}, {apex, opposite, v}};
    }

    Spot spot_at(const Vec2& weights, float time) const {
        return {{corner_ + (edge_u_ * weights.x + edge_v_ * weights.y), normal_, clearance_, time}, weights};
    }

    Spot spot_toward(const Receiver& receiver, const Vec3& direction) const {
        const Vec3 from = receiver.position - corner_, across_v = cross(direction, edge_v_);
        const Vec2 weights = Vec2(dot(from, across_v), dot(direction, cross(from, edge_u_))) / dot(edge_u_, across_v);
        const float u = std::clamp(weights.x, 0.f, 1.f);
        return spot_at({u, std::clamp(weights.y, 0.f, parallelogram_ ? 1 : 1 - u)}, receiver.time);
    }

    Spot sample_area(const Vec2& u, float time) const override {
        return spot_at(parallelogram_ ? u : sample_triangle(u), time);
    }

    float area_at(const Anchor&) const override { return area_; }

    Vec3 corner_, edge_u_, edge_v_, normal_, centre_;
    float clearance_, area_, near2_;
    bool parallelogram_;
};

}  // namespace

std::unique_ptr<Light> make_polygon_light(const Surfaces& surfaces, uint32_t instance, uint32_t primitive, bool whole) {
    return std::make_unique<PolygonLight>(surfaces, instance, primitive, whole);
}

}  // namespace kaustik
