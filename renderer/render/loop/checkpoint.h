#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "renderer/render/loop/render_settings.h"

namespace kaustik {

/// The state of a stopped render. docs/long-renders.md gives the file's layout.
struct Checkpoint {
    uint64_t fingerprint = 0;  // of the Job
    Shard shard;
    uint32_t passes = 0;
    uint32_t stride = 1;
    std::vector<double> sums;  // the film's; empty if it has no samples
    std::string integrator_state;
};

std::string encode_checkpoint(const Checkpoint& checkpoint);

/// Throws InputError, naming `path`, for bytes that are damaged, from a newer release, or no checkpoint at all.
Checkpoint decode_checkpoint(std::string_view bytes, const std::string& path);

}  // namespace kaustik
