#pragma once

#include <string>

#include "materials/base/image/image.h"
#include "tools/metrics/plane.h"

namespace kaustik {

// All take two images of the same size, and look at R, G and B alone.

/// What relMSE divides a squared error by; the constant keeps black pixels from taking over.
inline double relative_scale(double reference) {
    return reference * reference + 0.01;
}

/// Of linear values.
struct PixelErrors {
    double mae = 0, rmse = 0, relmse = 0, max_error = 0;
};
PixelErrors pixel_errors(const Image& image, const Image& reference);

/// Of what an sRGB display shows, with values clamped to [0, 1].
struct DisplayErrors {
    double psnr;     // in dB; infinite for equal images
    double ssim;     // of luma
    double delta_e;  // the mean CIE 1976 distance
};
DisplayErrors display_errors(const Image& image, const Image& reference);

/// The terms of relMSE.
Plane relative_squared_errors(const Image& image, const Image& reference);

/// "2 pixels are NaN or infinite, the first at x 3, y 4", or empty if none are.
std::string locate_non_finite(const Image& image);

}  // namespace kaustik
