#include "renderer/render/loop/checkpoint.h"

#include <fmt/format.h>

#include <bit>
#include <cstring>

#include "materials/base/errors/limits.h"
#include "materials/base/files/load_context.h"

namespace kaustik {
namespace {

static_assert(std::endian::native == std::endian::little, "checkpoints are stored little-endian");

constexpr std::string_view checkpoint_magic = "KAUSTIK-CKPT";
constexpr uint32_t checkpoint_version = 1;

struct CheckpointHeader {
    char magic[12];
    uint32_t version;
    uint64_t fingerprint;
    uint32_t shard_index, shard_count, passes, stride;
    uint64_t sum_count, state_bytes;
};
static_assert(sizeof(CheckpointHeader) == 56);

template <class T>
void append_bytes(std::string& bytes, const T* data, size_t count) {
    if (count > 0) bytes.append(reinterpret_cast<const char*>(data), count * sizeof(T));
}

bool holds_sound_sums(const Checkpoint& checkpoint) {
    for (size_t i = 0; i < checkpoint.sums.size(); ++i) {
        const double sum = checkpoint.sums[i];
        const bool is_count = i % checkpoint.stride == 0;
        if (is_count ? !(sum >= 0 && sum <= limits::samples_per_pixel && sum == std::floor(sum)) : !std::isfinite(sum))
            return false;
    }
    return true;
}

}  // namespace

std::string encode_checkpoint(const Checkpoint& checkpoint) {
    CheckpointHeader header{{},
                            checkpoint_version,
                            checkpoint.fingerprint,
                            checkpoint.shard.index,
                            checkpoint.shard.count,
                            checkpoint.passes,
                            checkpoint.stride,
                            checkpoint.sums.size(),
                            checkpoint.integrator_state.size()};
    checkpoint_magic.copy(header.magic, sizeof header.magic);
    std::string bytes;
    bytes.reserve(sizeof header + (header.sum_count + 1) * sizeof(double) + header.state_bytes);
    append_bytes(bytes, &header, 1);
    append_bytes(bytes, checkpoint.sums.data(), checkpoint.sums.size());
    bytes += checkpoint.integrator_state;
    const uint64_t checksum = hash_bytes(bytes);
    append_bytes(bytes, &checksum, 1);
    return bytes;
}

Checkpoint decode_checkpoint(std::string_view bytes, const std::string& path) {
    const auto refusal = [&](std::string_view why) { return InputError(fmt::format("{}: {}", path, why)); };
    constexpr std::string_view damaged = "the checkpoint is damaged; remove it to start again";
    if (!bytes.starts_with(checkpoint_magic)) throw refusal("this is not a checkpoint");
    CheckpointHeader header{};
    uint64_t checksum = 0;
    if (bytes.size() < sizeof header + sizeof checksum) throw refusal(damaged);
    std::memcpy(&header, bytes.data(), sizeof header);
    if (header.version != checkpoint_version)
        throw refusal(fmt::format("the checkpoint has format version {}, and this release reads version {}",
                                  header.version, checkpoint_version));
    std::memcpy(&checksum, &bytes[bytes.size() - sizeof checksum], sizeof checksum);
    bytes.remove_suffix(sizeof checksum);
    if (checksum != hash_bytes(bytes)) throw refusal(damaged);
    bytes.remove_prefix(sizeof header);
    if (header.sum_count > bytes.size() / sizeof(double) ||
        header.state_bytes != bytes.size() - header.sum_count * sizeof(double) || header.stride == 0 ||
        header.shard_index >= header.shard_count || header.passes > limits::samples_per_pixel ||
        (header.sum_count == 0 && header.passes > 0))
        throw refusal(damaged);

    Checkpoint checkpoint{header.fingerprint, {header.shard_index, header.shard_count}, header.passes, header.stride};
    checkpoint.sums.resize(header.sum_count);
    if (header.sum_count > 0) std::memcpy(checkpoint.sums.data(), bytes.data(), header.sum_count * sizeof(double));
    checkpoint.integrator_state = bytes.substr(header.sum_count * sizeof(double));
    if (!holds_sound_sums(checkpoint)) throw refusal(damaged);
    return checkpoint;
}

}  // namespace kaustik
