#include "materials/base/image/write_image.h"

#include <fmt/format.h>

#include "materials/base/files/atomic_file.h"
#include "materials/base/files/text.h"
#include "materials/base/image/alpha.h"
#include "materials/base/image/codecs.h"
#include "materials/base/image/plain_writers.h"

namespace kaustik {
namespace {

struct ImageFormat {
    enum class Content { layers, floats, shared_exponent, display };

    const char* extension;
    Content content;
    bool has_alpha;
    const char* compression;
};

constexpr ImageFormat image_formats[] = {{"exr", ImageFormat::Content::layers, true, "zip"},
                                         {"tif", ImageFormat::Content::floats, true, "zip"},
                                         {"tiff", ImageFormat::Content::floats, true, "zip"},
                                         {"hdr", ImageFormat::Content::shared_exponent, false, "rle"},
                                         {"png", ImageFormat::Content::display, true, "zip"},
                                         {"jpg", ImageFormat::Content::display, false, "jpeg:95"},
                                         {"jpeg", ImageFormat::Content::display, false, "jpeg:95"}};

const ImageFormat& format_of(const std::string& path) {
    const std::string extension = lower_case(path.substr(path.rfind('.') + 1));
    for (const ImageFormat& format : image_formats)
        if (extension == format.extension) return format;
    throw InputError(path + ": unknown image format; the name must end in .exr, .hdr, .tif, .png or .jpg");
}

std::vector<float> colour_values(const Image& image, bool with_alpha) {
    std::vector<float> values;
    values.reserve(image.pixel_count() * (with_alpha ? 4 : 3));
    const int alpha = image.find_channel("A");
    for (size_t index = 0; index < image.pixel_count(); ++index) {
        values.insert(values.end(), image.pixel(index), image.pixel(index) + 3);
        if (with_alpha) values.push_back(image.pixel(index)[alpha]);
    }
    return values;
}

std::string encode_as(const ImageFormat& format, const Image& image, const DisplaySettings& display) {
    const bool is_display = format.content == ImageFormat::Content::display;
    if (format.has_alpha && image.find_channel("A") >= 0 && image.straight_alpha != is_display)
        return encode_as(format, is_display ? with_straight_alpha(image) : with_multiplied_alpha(image, false),
                         display);
    const auto encode = [&](int channels, const void* values, const Image* layers = nullptr) {
        const PixelsToStore pixels{image.width, image.height, channels, is_display, values, layers};
        if (std::optional<std::string> bytes = layers ? encode_plain_exr(*layers) : std::nullopt)
            return std::move(*bytes);
        return format.extension == std::string_view("png")
                   ? encode_png(pixels)
                   : image_codecs().encode(format.extension, format.compression, pixels);
    };
    if (format.content == ImageFormat::Content::layers)
        return encode(int(image.channels.size()), image.values.data(), &image);
    const bool with_alpha = format.has_alpha && image.find_channel("A") >= 0;
    const int channels = with_alpha ? 4 : 3;
    if (is_display) return encode(channels, to_display(image, display, with_alpha).data());
    std::vector<float> values = colour_values(image, with_alpha);
    if (format.content == ImageFormat::Content::shared_exponent)  // it has no sign, NaN or infinity
        for (float& value : values) value = value > 0 ? std::min(value, 1e38f) : 0;
    return encode(channels, values.data());
}

}  // namespace

void require_image_path(const std::string& path) {
    format_of(path.find('.') == std::string::npos ? "./" + path : path);
    require_writable(path);
}

void require_image_size(const std::string& path, int width, int height) {
    constexpr int longest_jpeg_side = 65500;  // libjpeg's limit
    if (std::string_view(format_of(path).extension).starts_with("jp") && std::max(width, height) > longest_jpeg_side)
        throw InputError(fmt::format("{}: a JPEG file cannot hold {}x{} pixels; its longest side is {}", path, width,
                                     height, longest_jpeg_side));
}

bool holds_layers(const std::string& path) {
    return format_of(path).content == ImageFormat::Content::layers;
}

bool needs_codecs(const std::string& path) {
    return !holds_layers(path) && format_of(path).extension != std::string_view("png");
}

bool is_display_format(const std::string& path) {
    return format_of(path).content == ImageFormat::Content::display;
}

std::string encode_image(const std::string& path_or_extension, const Image& image, const DisplaySettings& display) {
    try {
        return encode_as(format_of(path_or_extension), image, display);
    } catch (const ImageFault& fault) {
        throw SystemError(fmt::format("{}: cannot encode: {}", path_or_extension, fault.what()));
    }
}

void write_image(const std::string& path, const Image& image, const DisplaySettings& display) {
    replace_file(path, encode_image(path, image, display));
}

}  // namespace kaustik
