#pragma once

#include <optional>
#include <vector>

#include "materials/base/image/image.h"

namespace kaustik {

/// The means of blocks 1, 2, 4, ... pixels wide, up to one block for the whole image. Blocks at the right and bottom
/// may be cut short.
std::vector<Image> block_means(const Image& image);

/// The mean of independent renders, and how far it may be off. The spread between whole renders is the one measure
/// of noise that holds for stratified samples, photon maps and splats alike.
struct Estimate {
    Image mean;
    std::vector<Image> variances;  // of each of `block_means(mean)`
    int replicates = 0;
};

class EstimateBuilder {
public:
    void add(const Image& replicate);
    /// Needs at least two replicates.
    Estimate finish() const;

private:
    struct Moments {
        double mean = 0, squared_deviations = 0;
    };

    std::vector<Image> shapes_;
    std::vector<std::vector<Moments>> moments_;
    int count_ = 0;
};

/// The relMSE that the estimate is expected to have against the true image.
double expected_relmse(const Estimate& estimate);

/// As layers and metadata for an EXR file. Variances are rounded up by less than 1%, to compress well.
Image pack_estimate(const Estimate& estimate);

/// None for an ordinary image. Throws InputError, naming `path`, for a format version that is not known.
std::optional<Estimate> unpack_estimate(const Image& image, const std::string& path);

}  // namespace kaustik
