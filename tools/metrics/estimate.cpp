#include "tools/metrics/estimate.h"

#include <fmt/format.h>

#include <bit>

#include "materials/base/errors/errors.h"
#include "tools/metrics/errors.h"

namespace kaustik {
namespace {

constexpr const char* estimate_version_key = "kaustik:reference_version";
constexpr const char* estimate_version = "1";
constexpr const char* replicates_key = "kaustik:replicates";
const char* const variance_channels[] = {"variance.R",       "variance.G",       "variance.B",
                                         "block_variance.R", "block_variance.G", "block_variance.B"};

Image colours_of(const Image& image) {
    Image colours(image.width, image.height);
    for (size_t index = 0; index < image.pixel_count(); ++index) colours.set_rgb(index, image.rgb(index));
    return colours;
}

/// From blocks `size` pixels wide to blocks twice as wide, weighting each by the pixels of `whole` that it covers.
Image merge_blocks(const Image& blocks, int size, const Image& whole) {
    Image merged((blocks.width + 1) / 2, (blocks.height + 1) / 2);
    const auto share = [size](int block, int extent) {
        return float(std::min(size, extent - block * size)) / float(std::min(2 * size, extent - block / 2 * 2 * size));
    };
    for (int y = 0; y < blocks.height; ++y)
        for (int x = 0; x < blocks.width; ++x) {
            const size_t index = size_t(y / 2) * merged.width + x / 2;
            merged.set_rgb(index,
                           merged.rgb(index) + blocks.rgb(x, y) * (share(x, whole.width) * share(y, whole.height)));
        }
    return merged;
}

/// Calls `visit(variance, stored)` for each variance and its place in a packed image. Pixels' variances fill one layer.
/// Those of blocks, from small to large, are the start of another. In an image that is a pixel or two thin they
/// might not fit, and then the smallest blocks are left out and count as infinitely uncertain.
template <class Levels, class Packed, class Visit>
void visit_variances(Levels& levels, Packed& packed, Visit visit) {
    size_t next_block = 0, blocks_left = 0;
    for (size_t level = 1; level < levels.size(); ++level) blocks_left += levels[level].pixel_count();
    for (size_t level = 0; level < levels.size(); ++level) {
        const size_t count = levels[level].pixel_count();
        const bool fits = level == 0 || next_block + blocks_left <= packed.pixel_count();
        if (level > 0) blocks_left -= count;
        if (!fits) continue;
        for (int channel = 0; channel < 3; ++channel) {
            const int layer = packed.find_channel(variance_channels[level == 0 ? channel : 3 + channel]);
            for (size_t index = 0; index < count; ++index)
                visit(levels[level].pixel(index)[channel], packed.pixel(next_block + index)[layer]);
        }
        if (level > 0) next_block += count;
    }
}

}  // namespace

std::vector<Image> block_means(const Image& image) {
    std::vector<Image> levels{colours_of(image)};
    for (int size = 1; levels.back().pixel_count() > 1; size *= 2)
        levels.push_back(merge_blocks(levels.back(), size, image));
    return levels;
}

void EstimateBuilder::add(const Image& replicate) {
    shapes_ = block_means(replicate);
    moments_.resize(shapes_.size());
    ++count_;
    for (size_t level = 0; level < shapes_.size(); ++level) {
        const std::vector<float>& values = shapes_[level].values;
        moments_[level].resize(values.size());
        for (size_t index = 0; index < values.size(); ++index) {  // Welford's update
            Moments& moments = moments_[level][index];
            const double deviation = values[index] - moments.mean;
            moments.mean += deviation / count_;
            moments.squared_deviations += deviation * (values[index] - moments.mean);
        }
    }
}

Estimate EstimateBuilder::finish() const {
    Estimate estimate{shapes_[0], shapes_, count_};
    for (size_t index = 0; index < moments_[0].size(); ++index)
        estimate.mean.values[index] = float(moments_[0][index].mean);
    for (size_t level = 0; level < moments_.size(); ++level)
        for (size_t index = 0; index < moments_[level].size(); ++index)
            estimate.variances[level].values[index] =
                float(moments_[level][index].squared_deviations / (count_ - 1) / count_);
    return estimate;
}

double expected_relmse(const Estimate& estimate) {
    double sum = 0;
    for (size_t index = 0; index < estimate.mean.values.size(); ++index)
        sum += estimate.variances[0].values[index] / relative_scale(estimate.mean.values[index]);
    return sum / double(estimate.mean.values.size());
}

Image pack_estimate(const Estimate& estimate) {
    std::vector<std::string> channels = estimate.mean.channels;
    channels.insert(channels.end(), std::begin(variance_channels), std::end(variance_channels));
    Image packed(estimate.mean.width, estimate.mean.height, channels);
    packed.metadata = {{estimate_version_key, estimate_version}, {replicates_key, std::to_string(estimate.replicates)}};
    for (size_t index = 0; index < packed.pixel_count(); ++index) packed.set_rgb(index, estimate.mean.rgb(index));
    visit_variances(estimate.variances, packed, [](float variance, float& stored) {
        stored = std::bit_cast<float>((std::bit_cast<uint32_t>(variance) + 0xffff) & 0xffff0000);
    });
    return packed;
}

std::optional<Estimate> unpack_estimate(const Image& image, const std::string& path) {
    const auto version = image.metadata.find(estimate_version_key), replicates = image.metadata.find(replicates_key);
    if (version == image.metadata.end()) return std::nullopt;
    if (version->second != estimate_version)
        throw InputError(fmt::format("{}: the reference has format version {}, and this program reads version {}", path,
                                     version->second, estimate_version));
    Estimate estimate{colours_of(image), block_means(image)};
    if (replicates != image.metadata.end())
        estimate.replicates = int(std::strtol(replicates->second.c_str(), nullptr, 10));
    bool intact = estimate.replicates >= 2;
    for (const char* name : variance_channels) intact &= image.find_channel(name) >= 0;
    for (Image& level : estimate.variances) std::fill(level.values.begin(), level.values.end(), infinity);
    if (intact)
        visit_variances(estimate.variances, image, [&](float& variance, float stored) {
            variance = stored;
            intact &= stored >= 0;
        });
    if (!intact) throw InputError(path + ": the reference's variance is missing or damaged");
    return estimate;
}

}  // namespace kaustik
