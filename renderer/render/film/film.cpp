#include "renderer/render/film/film.h"

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

// The places of a pixel's sums, which checkpoints and shards store. The second row is only for filters with negative
// lobes, and the third, counted from `geometry_offset_`, only for layers that need it. If such a filter meets the
// alpha layer, the weighted hits come last.
enum : size_t { count_at = 0, colour_at = 1, squares_at = 4, basic_sums = 7 };
enum : size_t { weight_at = 7, unweighted_at = 8, signed_sums = 11 };
enum : size_t {
    hits_at = 0,
    albedo_at = 1,
    normal_at = 4,
    position_at = 7,
    depth_at = 10,
    object_at = 11,
    geometry_sums
};

void add_three(double* sums, const Vec3d& values) {
    for (int i = 0; i < 3; ++i) sums[i] += values[i];
}

Vec3d three_at(const double* sums) {
    return {sums[0], sums[1], sums[2]};
}

/// As OpenEXR's conventions, compositors and Open Image Denoise name them.
std::vector<std::string> channel_names(Layer layer) {
    switch (layer) {
        case Layer::alpha:
            return {"A"};
        case Layer::albedo:
            return {"albedo.R", "albedo.G", "albedo.B"};
        case Layer::normal:
            return {"normal.X", "normal.Y", "normal.Z"};
        case Layer::depth:
            return {"Z"};
        case Layer::position:
            return {"position.X", "position.Y", "position.Z"};
        case Layer::object_id:
            return {"id"};
        case Layer::variance:
            return {"variance.R", "variance.G", "variance.B"};
        default:
            return {"sample_count.Y"};
    }
}

}  // namespace

Film::Film(FilmSettings settings)
    : settings_(std::move(settings)),
      geometry_offset_(settings_.filter.has_negative_lobes() ? size_t(signed_sums) : size_t(basic_sums)),
      weighs_hits_(settings_.filter.has_negative_lobes() && !settings_.layers.empty() &&
                   settings_.layers[0] == Layer::alpha),
      stride_(geometry_offset_ + (settings_.needs_geometry() ? size_t(geometry_sums) : 0) + size_t(weighs_hits_)),
      sums_(settings_.window.pixel_count() * stride_) {}

bool Film::add(size_t pixel, Rgb radiance, float filter_weight, const Rgb& splats) {
    const auto clamped = [&](const Rgb& c) {
        const float brightest = max_component(c);
        return brightest > settings_.clamp ? Rgb(c * (settings_.clamp / brightest)) : c;
    };
    const bool finite = is_finite(radiance);
    radiance = finite ? clamped(radiance) : Rgb(0);
    const Vec3d value = Vec3d(radiance) * double(filter_weight) + Vec3d(clamped(splats));
    double* sums = &sums_[pixel * stride_];
    ++sums[count_at];
    add_three(sums + colour_at, value);
    add_three(sums + squares_at, value * value);
    if (settings_.filter.has_negative_lobes()) {
        sums[weight_at] += filter_weight;
        add_three(sums + unweighted_at, Vec3d(radiance));
    }
    return finite;
}

void Film::add_geometry(size_t pixel, const FirstSurface& surface, uint32_t object, float filter_weight) {
    double* sums = &sums_[pixel * stride_ + geometry_offset_];
    sums[hits_at] += surface.found;
    add_three(sums + albedo_at, Vec3d(surface.albedo));
    add_three(sums + normal_at, Vec3d(surface.normal));
    add_three(sums + position_at, Vec3d(surface.position));
    sums[depth_at] += surface.depth;
    sums[object_at] += object;
    if (weighs_hits_ && surface.found) sums[geometry_sums] += filter_weight;
}

void Film::estimate_last_sum(std::span<double> sums) const {
    sums.back() = sums[geometry_offset_ + hits_at] * sums[weight_at] / std::max(sums[count_at], 1.0);
}

/// With the same weights and the same correction as `colour`, or the two would not fit along outlines.
float Film::alpha(size_t pixel) const {
    const double* sums = &sums_[pixel * stride_];
    const double n = std::max(sums[count_at], 1.0), share = sums[geometry_offset_ + hits_at] / n;
    if (!weighs_hits_) return float(share);
    return std::clamp(float(sums[stride_ - 1] / n - share * (sums[weight_at] / n - 1)), 0.f, 1.f);
}

double Film::mean_count() const {
    double total = 0;
    for (size_t i = 0; i < sums_.size(); i += stride_) total += sums_[i];
    return total / double(settings_.window.pixel_count());
}

uint32_t Film::largest_count() const {
    double largest = 0;
    for (size_t i = 0; i < sums_.size(); i += stride_) largest = std::max(largest, sums_[i]);
    return uint32_t(largest);
}

Rgb Film::colour(size_t pixel) const {
    const double* sums = &sums_[pixel * stride_];
    const double n = std::max(sums[count_at], 1.0);
    Vec3d value = three_at(sums + colour_at) / n;
    // Signed weights average to 1 only in the long run. Correcting for their excess keeps even areas even, as dividing
    // by their sum would, but cannot divide by zero.
    if (settings_.filter.has_negative_lobes()) value -= three_at(sums + unweighted_at) / n * (sums[weight_at] / n - 1);
    return Vec3(value);
}

Rgb Film::variance(size_t pixel) const {
    const double* sums = &sums_[pixel * stride_];
    const double n = sums[count_at];
    Rgb result(0);
    for (int i = 0; i < 3 && n > 1; ++i)
        result[i] =
            float(std::max(sums[squares_at + i] - sums[colour_at + i] * sums[colour_at + i] / n, 0.0) / (n * (n - 1)));
    return result;
}

void Film::develop(Layer layer, size_t pixel, float*& out) const {
    const auto put = [&](const Vec3& v) { out = std::copy_n(&v.x, 3, out); };
    if (layer == Layer::variance) return put(variance(pixel));
    if (layer == Layer::sample_count) {
        *out++ = float(count(pixel));
        return;
    }
    const double* sums = &sums_[pixel * stride_ + geometry_offset_];
    const double n = std::max(count(pixel), 1u), hits = std::max(sums[hits_at], 1.0);
    if (layer == Layer::alpha) *out++ = alpha(pixel);
    if (layer == Layer::albedo) put(Vec3(three_at(sums + albedo_at) / n));
    if (layer == Layer::normal) put(Vec3(three_at(sums + normal_at) / n));
    if (layer == Layer::depth) *out++ = float(sums[depth_at] / hits);
    if (layer == Layer::position) put(Vec3(three_at(sums + position_at) / hits));
    if (layer == Layer::object_id) *out++ = float(std::round(sums[object_at] / n));
}

Image Film::image(std::span<const Layer> layers) const {
    std::vector<std::string> channels{"R", "G", "B"};
    for (const Layer layer : layers)
        for (std::string& name : channel_names(layer)) channels.push_back(std::move(name));
    const Window& window = settings_.window;
    Image image(window.width, window.height, channels);
    if (window.width != settings_.width || window.height != settings_.height) {
        image.left = window.left;
        image.top = window.top;
        image.frame_width = settings_.width;
        image.frame_height = settings_.height;
    }
    parallel_chunks(image.pixel_count(), 1 << 16, [&](size_t begin, size_t end) {
        for (size_t pixel = begin; pixel < end; ++pixel) {
            image.set_rgb(pixel, colour(pixel));
            float* out = image.pixel(pixel) + 3;
            for (const Layer layer : layers) develop(layer, pixel, out);
        }
    });
    return image;
}

}  // namespace kaustik
