#include "integrators/radiosity/settings.h"

#include "renderer/render/loop/integrator.h"

namespace kaustik::radiosity {

Declaration declaration() {
    return {
        "radiosity",
        "Finite-element radiosity: solves the diffuse light once for all views, and shows it through mirrors and "
        "glass.",
        {optional("display", types::one_of({"flat", "interpolated", "gather"}), "interpolated",
                  "One colour for each element, a blend of its corners, or a last bounce traced for each pixel."),
         optional("show_mesh", types::boolean(), false, "Draws the edges of the elements."),
         optional("solver", types::one_of({"progressive", "gauss_seidel"}), "progressive",
                  "Shoots from the patch with the most unshot power, or iterates on the full matrix."),
         optional("residual", types::number(1e-6, 1), 0.001, "Stops when this share of the light is left unshot."),
         optional("resolution", types::integer(1, finest_resolution), 32,
                  "Elements along the scene's diagonal before subdivision; there are more near small shapes."),
         optional("element_size", types::positive(), {}, "No element has a longer edge, in scene units."),
         optional("subdivisions", types::integer(0, 8), 4, "How often an edge may be halved where the light changes."),
         optional("contrast", types::positive(10), 0.15, "The relative change across an element that splits it."),
         optional("max_elements", types::integer(1, most_elements), 1'000'000,
                  "Subdivision by contrast stops once it has added this many elements."),
         optional(
             "light_samples", types::integer(4, 65536), 128,
             "Shadow rays for each vertex: a half or a quarter as many where the light is even, twice in a penumbra."),
         optional("rays", types::integer(16, 65536), 256,
                  "Form-factor rays for each vertex of full size; a patch gets twice as many."),
         optional("caustic_rays", types::integer(0, 1e8), 500'000,
                  "Rays from the lights toward mirrors, glass and glossy surfaces."),
         optional("save_solution", types::text(), {}, "A file to write the solution to."),
         optional("solution", types::text(), {}, "A saved solution of the same scene, to show in place of solving."),
         optional("export_ply", types::text(), {}, "A PLY file to write the lit mesh to, with vertex colours.")}};
}

Settings read_settings(const Parameters& integrator, uint64_t seed) {
    const auto count = [&](std::string_view key) { return uint32_t(integrator.integer(key)); };
    uint32_t bounces = read_max_bounces(integrator);
    // Gathering adds a bounce of its own.
    if (integrator.has("max_bounces") && bounces > 0 && integrator.choice<Look>("display") == Look::gather) --bounces;
    return {{count("resolution"), integrator.has("element_size") ? integrator.number("element_size") : infinity},
            integrator.has("max_bounces") ? Method::progressive : integrator.choice<Method>("solver"),
            integrator.number("residual"),
            integrator.number("contrast"),
            count("subdivisions"),
            count("max_elements"),
            count("light_samples"),
            count("rays"),
            count("caustic_rays"),
            bounces,
            seed,
            integrator.object().location};
}

}  // namespace kaustik::radiosity
