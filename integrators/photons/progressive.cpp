#include "integrators/photons/progressive.h"

namespace kaustik {

std::vector<Parameter> ShrinkingRadius::parameters(double default_alpha) {
    return {optional("radius", types::positive(), {}, "Of gathering in the first pass; by default a few pixels wide."),
            optional("alpha", types::positive(1), default_alpha,
                     "The radius shrinks as pass^((alpha − 1) / 2): lower is sharper and noisier.")};
}

ShrinkingRadius::ShrinkingRadius(const Parameters& integrator, const Scene& scene, float pixels, float share_of_view)
    : first_(integrator.has("radius")
                 ? integrator.number("radius")
                 // In a tiny picture, a few pixels would span whole objects.
                 : std::min(pixels * scene.survey.pixel_width, share_of_view * scene.survey.focus.radius)),
      alpha_(integrator.number("alpha")) {}

Parameter paths_per_pass_parameter(const std::string& key) {
    return optional(key, types::integer(1, most_photons / 10), {},
                    "Paths from the lights in each pass; by default one for each pixel.");
}

uint32_t read_paths_per_pass(const Parameters& integrator, const std::string& key, const Camera& camera, bool stored) {
    if (integrator.has(key)) return uint32_t(integrator.integer(key));
    const uint32_t pixels = uint32_t(camera.width()) * camera.height();
    return stored ? std::clamp(pixels, 1u << 11, 1u << 20) : pixels;
}

}  // namespace kaustik
