#pragma once

#include "renderer/render/film/film.h"
#include "renderer/render/loop/render_settings.h"

namespace kaustik {

class Value;

/// A shard is an EXR picture of its own samples. Further channels hold the film's sums, and metadata says which
/// render it is part of. `scene` is the validated description, whose "film" and "display" `merge` needs.
Image shard_image(const Film& film, const Shard& shard, uint64_t fingerprint, const Value& scene);

struct MergedShards {
    Image image;
    std::string display;            // the scene's "display" object, as JSON
    std::vector<uint32_t> missing;  // numbered from 1
    uint32_t count = 0;
};

/// Throws InputError for a file that is no shard, for a shard of another render, and for one given twice.
MergedShards merge_shards(const std::vector<std::string>& paths);

}  // namespace kaustik
