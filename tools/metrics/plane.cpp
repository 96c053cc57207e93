#include "tools/metrics/plane.h"

#include <numeric>

#include "accel/math/vector.h"

namespace kaustik {

double Plane::mean() const {
    return std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
}

FilterTaps gaussian_taps(float deviation, int radius) {
    FilterTaps taps;
    for (int x = -radius; x <= radius; ++x) taps.push_back(std::exp(-square(float(x) / deviation) / 2));
    const float sum = std::accumulate(taps.begin(), taps.end(), 0.f);
    for (float& tap : taps) tap /= sum;
    return taps;
}

Plane convolve(const Plane& plane, const FilterTaps& across, const FilterTaps& down) {
    const size_t width = plane.width, margin = across.size() / 2;
    const auto add_scaled = [width](float* sums, const float* row, float weight) {
        for (size_t x = 0; x < width; ++x) sums[x] += weight * row[x];
    };
    Plane result(plane.width, plane.height);
    parallel_chunks(plane.height, 32, [&](size_t begin, size_t end) {
        std::vector<float> padded;
        for (size_t y = begin; y < end; ++y) {
            padded.assign(width + 2 * margin, 0);
            for (size_t tap = 0; tap < down.size(); ++tap) {
                const int row = std::clamp(int(y + tap) - int(down.size() / 2), 0, plane.height - 1);
                add_scaled(&padded[margin], &plane.values[row * width], down[tap]);
            }
            std::fill_n(padded.begin(), margin, padded[margin]);
            std::fill_n(padded.rbegin(), margin, padded[margin + width - 1]);
            for (size_t tap = 0; tap < across.size(); ++tap) add_scaled(&result[y * width], &padded[tap], across[tap]);
        }
    });
    return result;
}

}  // namespace kaustik
