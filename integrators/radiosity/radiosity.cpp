#include <fmt/format.h>

#include "integrators/radiosity/display.h"
#include "integrators/radiosity/probe.h"
#include "integrators/radiosity/solver.h"
#include "integrators/shared/common.h"
#include "materials/base/files/load_context.h"

namespace kaustik::radiosity {
namespace {

/// Empty for a material that the elements hold exactly.
std::string approximation_of(const Material& material, Look look) {
    std::string how;
    if (material.lobes.diffuse && passes_light_on(material.lobes))
        how = "is split into a Lambertian part, which is solved, and the rest, which is ray traced";
    if (material.lobes.diffuse && material.perturbs_normals() && look != Look::gather)
        how += fmt::format("{}shows its bump or normal map in diffuse light only if 'display' is 'gather'",
                           how.empty() ? "" : ", and ");
    if (how.empty() && passes_light_on(material.lobes) && !material.invisible)
        how = "is ray traced, but the caustics that it casts are blurred to the size of the elements";
    return how;
}

void warn_of_approximations(const Parameters& parameters, const IntegratorContext& context) {
    const auto say = [&](std::string_view message) { warn(context, "radiosity", message); };
    const Scene& scene = context.scene;
    const auto has = [&](auto test) {
        return std::any_of(scene.surfaces.finishes.begin(), scene.surfaces.finishes.end(), test);
    };
    const bool any_diffuse = has([](const Finish& finish) { return finish.material->lobes.diffuse; });
    for (const Finish& finish : scene.surfaces.finishes)
        if (const std::string how = approximation_of(*finish.material, parameters.choice<Look>("display"));
            any_diffuse && !how.empty())
            say(fmt::format("the material '{}' {}", finish.material->name, how));
    if (scene.features.scattering_media)
        say("media and subsurface materials only dim the light; what they scatter is left out");
    if (scene.features.motion) say("motion blurs the picture, but the light is solved with all shapes at mid-shutter");
    if (scene.features.dispersion) say("dispersion is seen through glass, but its caustics have no rainbows");
    if (parameters.has("max_bounces") &&
        has([](const Finish& finish) { return passes_light_on(finish.material->lobes); }))
        say("'max_bounces' counts only diffuse bounces within the solution, not those at mirrors, glass or gloss");
    if (parameters.has("max_bounces") && has([](const Finish& finish) { return finish.material->counts_as_bounce; }))
        say("'counts_as_bounce' is left out");
    if (parameters.has("max_bounces") && parameters.sets("solver"))
        say("'solver' is not used, since 'max_bounces' needs the light passed on one bounce at a time");
    warn_of_ambient(context, "radiosity");
}

class Radiosity final : public CameraPathIntegrator {
public:
    Radiosity(const Parameters& parameters, const IntegratorContext& context)
        : scene_(context.scene),
          scene_hash_(context.lighting_hash),
          settings_(read_settings(parameters, context.settings.sampler.seed)),
          display_(parameters.choice<Look>("display"), parameters.flag("show_mesh"), read_max_bounces(parameters)),
          solution_(parameters.has("solution")
                        ? load(parameters, context)
                        : Solution{{scene_, settings_.coarseness, settings_.location}, settings_.bounces}) {
        warn_of_approximations(parameters, context);
        if (solution_.rough) solver_.emplace(solution_, settings_, context.loading.warnings);
        if (parameters.has("save_solution"))
            files_.push_back({parameters.path("save_solution"), [this] { return encode(solution_, scene_hash_); }});
        if (parameters.has("export_ply"))
            files_.push_back({parameters.path("export_ply"), [this] { return encode_ply(solution_); }});
    }

    bool prepare(const Control& control) override {
        if (solver_ && solver_->run(control)) solver_.reset();
        return !solver_;
    }

    Rgb radiance(PixelSample& sample) const override {
        return display_.radiance(solution_, sample.path, sample.sampler);
    }

    std::string save() const override {
        return solution_.rough ? encode(solver_->measurements, scene_hash_) : encode(solution_, scene_hash_);
    }

    void restore(std::string_view saved) override {
        if (saved.empty() || !solver_) return;
        if (holds_measurements(saved)) {
            solver_->measurements = decode_measurements(saved, scene_hash_);
            return;
        }
        Solution restored = decode_solution(saved, scene_, scene_hash_, settings_.location);
        solver_.reset();
        solution_ = std::move(restored);
    }

    std::vector<SideFile> side_files() const override { return files_; }

private:
    Solution load(const Parameters& parameters, const IntegratorContext& context) const {
        const std::string path = parameters.path("solution");
        const std::string bytes = context.loading.read(path, parameters.location("solution"));
        try {
            Solution solution = decode_solution(bytes, scene_, scene_hash_, settings_.location);
            if (solution.bounces != settings_.bounces)
                warn(context, "radiosity",
                     path + " keeps the number of bounces that it was solved for, whatever 'max_bounces' is now");
            return solution;
        } catch (const InputError& error) {
            parameters.fail("solution", fmt::format("{}: {}", path, error.what()));
        }
    }

    const Scene& scene_;
    uint64_t scene_hash_;
    Settings settings_;
    Display display_;
    Solution solution_;
    std::optional<Solver> solver_;  // until the solution is whole
    std::vector<SideFile> files_;
};

}  // namespace
}  // namespace kaustik::radiosity

namespace kaustik {

IntegratorTable::Entry radiosity_integrator() {
    return {radiosity::declaration(), construct<radiosity::Radiosity>};
}

}  // namespace kaustik
