#pragma once

#include "renderer/render/loop/render_settings.h"
#include "tools/cli/shared/display_options.h"

namespace kaustik {

struct RenderOptions {
    std::vector<std::string> scenes, outputs, assignments, definitions;
    std::string integrator, accelerator, resolution, crop, layers, camera, checkpoint, shard_text, stats;
    std::optional<int64_t> spp, seed, threads;
    std::optional<double> seconds, checkpoint_interval;
    bool quiet = false, strict = false;
    DisplayOptions display;

    std::vector<Option> options();

    /// All that changes the scene, in the form of --set.
    std::vector<std::string> overrides() const;
    Shard shard() const;
};

/// The files of one scene of a batch. Those that are not wanted are empty.
struct RenderFiles {
    std::string scene;
    std::vector<std::string> images;
    std::string checkpoint, stats;
};

/// Fills in {name} and {index}, and refuses two outputs with one path.
std::vector<RenderFiles> plan_files(const RenderOptions& options);

}  // namespace kaustik
