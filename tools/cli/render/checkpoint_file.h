#pragma once

#include "renderer/load/job.h"
#include "renderer/render/loop/render.h"

namespace kaustik {

/// Continues a render from the file, if that exists. Throws InputError if it is of another render or damaged.
void resume_from(const std::string& path, Job& job, Render& render);

void save_checkpoint(const std::string& path, const Job& job, const Render& render);

}  // namespace kaustik
