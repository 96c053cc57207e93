#include "tools/cli/render/checkpoint_file.h"

#include <fmt/format.h>

#include "materials/base/files/atomic_file.h"
#include "renderer/render/loop/checkpoint.h"

namespace kaustik {
namespace {

/// Gives each pixel the sum that a checkpoint may lack.
void complete_sums(Checkpoint& saved, const Film& film) {
    const size_t pixels = film.settings().window.pixel_count(), stride = film.stride();
    if (saved.stride == stride || saved.stride != film.least_stride() || saved.sums.size() != pixels * saved.stride)
        return;
    std::vector<double> sums(pixels * stride);
    for (size_t pixel = 0; pixel < pixels; ++pixel) {
        std::copy_n(&saved.sums[pixel * saved.stride], saved.stride, &sums[pixel * stride]);
        film.estimate_last_sum(std::span(sums).subspan(pixel * stride, stride));
    }
    saved.sums = std::move(sums);
    saved.stride = uint32_t(stride);
}

}  // namespace

void resume_from(const std::string& path, Job& job, Render& render) {
    const std::optional<std::string> bytes = read_output(path);
    if (!bytes) return;
    Checkpoint saved = decode_checkpoint(*bytes, path);
    complete_sums(saved, render.film());
    const bool fits = saved.sums.empty() ||
                      (saved.sums.size() == render.film().sums().size() && saved.stride == render.film().stride());
    if (saved.fingerprint != job.fingerprint() || !fits)
        throw InputError(
            fmt::format("{}: this checkpoint is of another scene, or of other settings or files than these; "
                        "name another checkpoint, or remove it to start again",
                        path));
    const Shard& shard = job.settings.shard;
    if (saved.shard.index != shard.index || saved.shard.count != shard.count)
        throw InputError(fmt::format("{}: this checkpoint is of shard {}/{}, not {}/{}", path, saved.shard.index + 1,
                                     saved.shard.count, shard.index + 1, shard.count));
    try {
        if (!saved.integrator_state.empty()) job.integrator->restore(saved.integrator_state);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path, error.what()));
    }
    render.resume(saved.sums, saved.passes);
}

void save_checkpoint(const std::string& path, const Job& job, const Render& render) {
    Checkpoint checkpoint{.fingerprint = job.fingerprint(),
                          .shard = job.settings.shard,
                          .stride = uint32_t(render.film().stride()),
                          .integrator_state = job.integrator->save()};
    if (!render.provisional()) {
        checkpoint.passes = render.passes();
        checkpoint.sums.assign(render.film().sums().begin(), render.film().sums().end());
    }
    replace_file(path, encode_checkpoint(checkpoint));
}

}  // namespace kaustik
