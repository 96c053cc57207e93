#pragma once

#include "tools/cli/render/render_options.h"

namespace kaustik {

/// Loads and renders one scene, and writes its files. Returns the exit status, or throws.
int render_scene(const RenderOptions& options, const RenderFiles& files);

}  // namespace kaustik
