#pragma once

#include "tools/cli/render/render_options.h"

namespace kaustik {

/// Loads and renders one scene, and writes its files. Returns the exit status, or throws. `ranks` is 1 to work alone,
/// or else the size of the cluster, whose other ranks must assist.
int render_scene(const RenderOptions& options, const RenderFiles& files, int ranks);

}  // namespace kaustik
