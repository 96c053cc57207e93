#pragma once

#include <optional>

#include "integrators/raster/cube_map.h"
#include "renderer/scene/lights/light_set.h"

namespace kaustik::raster {

/// The distant lights that have a size, each split in two: its brightest part, which becomes a lamp that casts shadows,
/// and a soft remainder, which is looked up.
class Sky {
public:
    explicit Sky(const LightSet& lights);

    /// The light from a small cone.
    struct Sun {
        Vec3 axis;
        Rgb irradiance{0};
        std::vector<Vec3> directions;  // toward it, from its middle outwards
        Distribution brightness;
    };
    const std::vector<Sun>& suns() const { return suns_; }
    bool has_remainder() const { return remainder_.has_value(); }

    Rgb radiance(const Vec3& direction) const;
    Rgb remainder(const Vec3& direction) const;
    Rgb blurred_remainder(const Vec3& direction, float solid_angle) const {
        return remainder_ ? remainder_->at(direction, solid_angle) : Rgb(0);
    }
    /// From the remainder, by nine spherical harmonics (Ramamoorthi and Hanrahan 2001).
    Rgb irradiance(const Vec3& normal) const;

private:
    void split(const DistantLight& light);

    struct Part {
        const DistantLight* light;
        Vec3 sun_axis;  // zero if it has no sun
    };

    std::vector<Part> parts_;
    std::vector<Sun> suns_;
    std::array<Rgb, 9> harmonics_;
    std::optional<BlurredCubeMap> remainder_;
};

}  // namespace kaustik::raster
