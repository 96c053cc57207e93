#pragma once

#include "accel/shapes/disk.h"

namespace kaustik {

/// A cone that may be cut short, or a cylinder if its radii are equal. Its parts are the side and, with caps, the base
/// and any top. On the side, u goes round and v from the base to the top. Only with caps is it fit for CSG.
class Cone final : public Solid {
public:
    /// The radius of the base is positive.
    Cone(const Vec3d& base, const Vec3d& top, double radius, double top_radius, bool capped);

    Box3 bounds() const override;
    bool is_closed() const override { return capped_; }
    uint32_t part_count() const override { return !capped_ ? 1 : top_radius_ > 0 ? 3 : 2; }
    SurfacePoint surface(const Vec3& near, uint32_t part) const override;
    SurfaceCoordinates coordinates(const Vec3& near, uint32_t part) const override;
    SurfacePoint sample(const Vec2& u, uint32_t part) const override;
    float area(const Vec3& normal, uint32_t part) const override;
    Mesh tessellate(int detail, const Box3& region) const override;
    void add_crossings(const Line& line, Crossings& crossings) const override;
    double distance(const Vec3d& point) const override;

private:
    Disk cap(uint32_t part) const;
    Vec2d slant() const { return {top_radius_ - radius_, length_}; }
    /// The v of the side's nearest point.
    double share_at(const Vec2d& profile) const;
    Meridian meridian(double v) const;

    Axis axis_;
    double length_, radius_, top_radius_;
    bool capped_;
};

}  // namespace kaustik
