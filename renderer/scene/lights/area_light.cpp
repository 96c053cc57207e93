#include "renderer/scene/lights/area_light.h"

#include "accel/shapes/csg/csg.h"
#include "materials/optics/warp.h"
#include "renderer/scene/lights/aim.h"
#include "renderer/scene/lights/plain_lamps.h"
#include "renderer/scene/surfaces/flush_faces.h"

namespace kaustik {

AreaLight::AreaLight(const Surfaces& surfaces, uint32_t instance, uint32_t primitive)
    : surfaces_(surfaces),
      finish_(surfaces.finish(instance, primitive)),
      radiance_(finish_.emission.average() * finish_.material->opacity.average().x),
      instance_(instance),
      primitive_(primitive),
      csg_(dynamic_cast<const Csg*>(geometry().shape.get())) {
    two_sided = finish_.material->emits_from_back;
    if (!csg_) return;
    // A part that seems to be all cut away may have a speck left, so it keeps some power.
    const uint32_t count = std::clamp(16384 / csg_->part_count(), 2u, 256u);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; ++i)
        kept += csg_->keeps(csg_->sample(fibonacci_point(i, count), primitive), primitive);
    kept_share_ = std::max(float(kept), 0.1f) / float(count);
}

Vec2 fibonacci_point(uint32_t index, uint32_t count) {
    return {float(std::fmod((index + 0.5) * std::numbers::phi, 1)), (float(index) + 0.5f) / float(count)};
}

AreaLight::Spot AreaLight::sample_area(const Vec2& u, float time) const {
    if (geometry().shape) {
        const SurfacePoint point = geometry().shape->sample(u, primitive_);
        return {instance().place(point, time), Vec2(0), !csg_ || csg_->keeps(point, primitive_)};
    }
    const Vec2 weights = sample_triangle(u);
    return {instance().place(geometry().mesh->surface(primitive_, weights.x, weights.y), time), weights};
}

float AreaLight::area_at(const Anchor& point) const {
    const Affine to_world = instance().transformed ? instance().pose_at(point.time).to_world : Affine();
    const Vec3 local_normal = to_world.pull_normal(point.normal);
    float area = 0;
    if (geometry().shape) {
        area = geometry().shape->area(local_normal.normalized(), primitive_);
    } else {
        const auto corners = geometry().mesh->corners(primitive_);
        area = float(Vec3d(corners[1] - corners[0]).cross(Vec3d(corners[2] - corners[0])).length() / 2);
    }
    return instance().transformed ? area * std::abs(to_world.determinant()) / local_normal.length() : area;
}

float AreaLight::typical_area() const {
    return area_at(sample_area(Vec2(0.3f), 0.5f).point);
}

Rgb AreaLight::textured_radiance(const Spot& spot) const {
    const Hit hit{0, spot.weights.x, spot.weights.y, primitive_, instance_};
    const TexturePoint at = surfaces_.texture_point(hit, spot.point);
    return finish_.emission.colour(at) * std::clamp(finish_.material->opacity.scalar(at), 0.f, 1.f);
}

float AreaLight::uncover(Spot& spot, const Vec3& direction) const {
    if (!flush_) return 1;
    return flush_->uncover({0, spot.weights.x, spot.weights.y, primitive_, instance_}, spot.point, direction);
}

LightSample AreaLight::seen_from(const Receiver& receiver, Spot spot, float pdf) const {
    LightSample sight = sight_of(spot.point, receiver.position, two_sided, pdf, [&] { return area_at(spot.point); });
    if (sight.pdf == 0) return {};
    sight.radiance = radiance_at(spot) * uncover(spot, -sight.direction);
    sight.point.clearance = spot.point.clearance;
    return sight;
}

void AreaLight::settle_among(const FlushFaces& faces) {
    if (faces.touches(instance_)) flush_ = &faces;
    if (flush_ || finish_.textured) plain = {};
}

LightSample AreaLight::sample(const Receiver& receiver, const Vec2& u) const {
    return seen_from(receiver, sample_area(u, receiver.time));
}

float AreaLight::pdf(const Receiver& receiver, const Anchor& point, const Vec3& direction) const {
    const float projected_area = std::abs(dot(direction, point.normal)) * area_at(point);
    return projected_area > 0 ? (point.position - receiver.position).length2() / projected_area : 0;
}

EmissionSample AreaLight::emit(const Vec2& u_position, const Vec2& u_direction, float time, const Aim* aim) const {
    Spot spot = sample_area(u_position, time);
    const Rgb intensity = radiance_at(spot) * area_at(spot.point);
    const auto leaving = [&](const Vec3& direction, float cosine_over_pdf) {
        const float open = uncover(spot, direction);
        if (two_sided && dot(direction, spot.point.normal) < 0) spot.point.normal.negate();
        return EmissionSample{spot.point, direction, intensity * (cosine_over_pdf * open)};
    };
    if (aim) {
        const Aim::Shot shot = aim->direction_from(spot.point.position, u_direction);
        const float cosine = dot(shot.value, spot.point.normal);
        return leaving(shot.value, (two_sided ? std::abs(cosine) : std::max(cosine, 0.f)) / shot.pdf);
    }
    const Vec3 side = two_sided && u_direction.x >= 0.5f ? -spot.point.normal : spot.point.normal;
    const Vec2 u(two_sided ? fraction_of(2 * u_direction.x) : u_direction.x, u_direction.y);
    return leaving(Frame::about(side).to_world(sample_cosine_hemisphere(u)), pi * sides());
}

float AreaLight::emit_pdf(const Anchor& point, const Vec3& direction) const {
    const float cosine = dot(direction, point.normal);
    return (two_sided ? std::abs(cosine) / 2 : std::max(cosine, 0.f)) * inv_pi / area_at(point);
}

float AreaLight::power() const {
    return pi * mean(radiance_) * typical_area() * kept_share_ * sides();
}

LightBounds AreaLight::bounds() const {
    Box3 box;
    if (geometry().shape)
        box = geometry().shape->bounds();
    else
        for (const Vec3& corner : geometry().mesh->corners(primitive_)) box.extendBy(corner);
    return {.box = instance().place(box), .intensity = power() * (inv_pi / 4)};
}

}  // namespace kaustik
