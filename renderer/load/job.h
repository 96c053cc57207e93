#pragma once

#include "materials/base/files/load_context.h"
#include "materials/base/image/display.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik {

/// A scene file, loaded and ready for a `Render`.
class Job {
public:
    /// Overrides take the form of `--set`. Warnings go to `context`, which must outlive the job. Throws InputError.
    Job(const std::string& path, const std::vector<std::string>& overrides, LoadContext& context);
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    /// A fresh integrator as the description sets it, for settings that may differ from the job's in their sampler.
    std::unique_ptr<Integrator> make_integrator(const RenderSettings& for_settings) const;
    std::string integrator_name() const;
    std::string accelerator_name() const;

    /// Of all that decides what each sample is, meshes and textures included. How many samples are taken, how they are
    /// displayed, which accelerator is used and where the files lie do not count.
    uint64_t fingerprint() const;

    Value description;  // validated
    RenderSettings settings;
    DisplaySettings display;
    std::unique_ptr<const Scene> scene;
    std::unique_ptr<Integrator> integrator;
    double load_seconds = 0, build_seconds = 0;

private:
    Parameters root() const;
    const Value& chosen_camera() const;
    uint64_t lighting_hash() const;

    LoadContext& context_;
    uint64_t scene_files_hash_ = 0;
};

}  // namespace kaustik
