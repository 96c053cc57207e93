#pragma once

#include "integrators/raster/frame.h"

namespace kaustik::raster {

/// What a lamp sees (Williams 1978). Glass casts no shadow, and a cut-out does where it is more than half opaque.
class ShadowMap {
public:
    /// Six faces around a point, each of half the `side`. What emits of one instance may be left out.
    static ShadowMap around(const Stage& stage, const Vec3& position, int side, float time,
                            std::optional<uint32_t> emitter);
    /// One face for what is in view and, if the scene is much larger, one for all the rest.
    static ShadowMap along(const Stage& stage, const Vec3& travel, int side, float time);

    /// The share of the light that reaches a point whose geometric normal is on the lit side.
    float visibility(const Vec3& point, const Vec3& normal) const;

private:
    struct Face {
        View view;
        std::vector<float> nearness;

        /// Filtered over the four nearest samples (Reeves et al. 1987); negative if the point is outside.
        float visibility(const Vec3& point) const;
    };

    void add_face(const Stage& stage, const View& view, const FrameSettings& settings);

    std::vector<Face> faces_;
    Vec3 centre_{0};
};

}  // namespace kaustik::raster
