#include "renderer/scene/lights/area_light.h"
#include "renderer/scene/lights/plain_lamps.h"

namespace kaustik {
namespace {

class PolygonLight final : public AreaLight {
public:
    PolygonLight(const Surfaces& surfaces, uint32_t instance_index, uint32_t primitive, bool whole)
        : AreaLight(surfaces, instance_index, primitive) {
        const Mesh& mesh = *geometry().mesh;
        const auto at = [&](float u, float v) { return instance().place(mesh.surface(primitive, u, v), 0); };
        const SurfacePoint first = at(0, 0), second = at(1, 0), third = at(0, 1);
        const SurfacePoint last = whole ? instance().place(mesh.surface(1, 0, 1), 0) : third;
        const Vec3 edge_u = second.position - first.position, edge_v = last.position - first.position;
        lamp_ = {.corner = first.position,
                 .edge_u = edge_u,
                 .edge_v = edge_v,
                 .normal = first.normal,
                 .centre = first.position + (edge_u + edge_v) / (whole ? 2 : 3),
                 // Points are summed in single precision here, and rounding may have bent a parallelogram.
                 .clearance = 3 * std::max({first.clearance, second.clearance, third.clearance, last.clearance}),
                 .area = float(Vec3d(edge_u).cross(Vec3d(edge_v)).length() * (whole ? 1 : 0.5)),
                 .near2 = std::max((edge_u + edge_v).length2(), (edge_u - edge_v).length2()),
                 .corner_count = whole ? 4 : 3,
                 .sides = two_sided ? 2 : 1,
                 .radiance = even_radiance()};
        plain = &lamp_;
    }

    LightSample sample(const Receiver& receiver, const Vec2& u) const override {
        if (!two_sided && !(dot(receiver.position - lamp_.corner, lamp_.normal) > 0)) return {};
        const auto [weights, pdf] = lamp_.pick(receiver.position, u);
        return seen_from(receiver, {lamp_.point_at(weights, receiver.time), weights}, pdf);
    }

    float pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const override {
        const float by_angle = lamp_.pdf_by_angle(receiver.position);
        return by_angle > 0 ? by_angle : AreaLight::pdf(receiver, point, direction);
    }

    LightBounds bounds() const override {
        Box3 box(lamp_.corner);
        for (const Vec3& edge :
             {lamp_.edge_u, lamp_.edge_v, lamp_.corner_count == 4 ? lamp_.edge_u + lamp_.edge_v : lamp_.edge_u})
            box.extendBy(lamp_.corner + edge);
        return {box, lamp_.normal, two_sided ? pi : 0, power() * inv_pi / sides()};
    }

private:
    Spot sample_area(const Vec2& u, float time) const override {
        const Vec2 weights = lamp_.weights_by_area(u);
        return {lamp_.point_at(weights, time), weights};
    }

    float area_at(const Anchor&) const override { return lamp_.area; }

    PolygonLamp lamp_;
};

}  // namespace

std::unique_ptr<Light> make_polygon_light(const Surfaces& surfaces, uint32_t instance, uint32_t primitive, bool whole) {
    return std::make_unique<PolygonLight>(surfaces, instance, primitive, whole);
}

}  // namespace kaustik
