#pragma once

#include <map>

#include "integrators/raster/shadow_map.h"
#include "integrators/raster/sky.h"
#include "renderer/sampling/sampler.h"

namespace kaustik::raster {

/// A light as one pass shows it, with one shadow map.
struct Lamp {
    /// A piece of an emitting shape.
    struct Spot {
        Vec3 position, normal;
        Rgb intensity;  // along the normal
        float blur;     // added to the squared distance, as if it were a disk
    };

    // It is a light from one point, or parallel light, or spots.
    const Light* point = nullptr;
    Vec3 toward{0};
    Rgb strength{0};  // the irradiance of parallel light, or a factor for a point
    std::vector<Spot> spots;
    std::shared_ptr<const ShadowMap> shadows;  // may be null

    /// Calls `receive(direction, irradiance)`, for a surface that faces the direction.
    template <class Receive>
    void shine_on(const Vec3& position, const Receive& receive) const {
        if (point) {
            const LightSample sample = point->sample({position}, Vec2(0.5f));
            if (!sample.failed()) receive(sample.direction, Rgb(sample.radiance * strength / sample.pdf));
        } else if (spots.empty()) {
            receive(toward, strength);
        }
        for (const Spot& spot : spots) {
            const Vec3 span = spot.position - position;
            if (!(dot(span, spot.normal) < 0)) continue;
            const Vec3 direction = normalize(span);
            receive(direction, Rgb(spot.intensity * (-dot(direction, spot.normal) / (span.length2() + spot.blur))));
        }
    }
};

/// Makes the lamps of each pass. Lights that have a size move from pass to pass, so that their shadows become soft.
class LampMaker {
public:
    /// A pass has no more; of a scene with more, each pass picks that many by power.
    static constexpr size_t most_lamps = 32;

    /// With a `shadow_side` of 0 there are no shadows.
    LampMaker(const Stage& stage, const Sky& sky, int shadow_side);

    /// The middle of the unit square gives the middle of each light.
    std::vector<Lamp> make(const Sample4& u, float time);

private:
    /// A light from one point, or those of one instance that lie together.
    struct Source {
        std::vector<const Light*> lights;
        Distribution powers;
        std::optional<uint32_t> instance;
    };

    void add_emitters(std::vector<const Light*> lights, uint32_t instance, int splits_left);
    Lamp local_lamp(const Source& source, float weight, const Sample4& u, float time);
    Lamp parallel_lamp(const Light* fixed, const Vec3& toward, const Rgb& irradiance, float time);
    /// The map of a `fixed` light is kept for later passes, if nothing moves.
    std::shared_ptr<const ShadowMap> shadows(const Light* fixed, const std::function<ShadowMap()>& draw);

    const Stage& stage_;
    const Sky& sky_;
    int shadow_side_;
    std::vector<Source> sources_;
    Distribution powers_;
    uint32_t spots_each_;
    std::map<const Light*, std::shared_ptr<const ShadowMap>> kept_;
};

}  // namespace kaustik::raster
