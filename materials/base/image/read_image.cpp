#include "materials/base/image/read_image.h"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <filesystem>

#include "accel/machine/huge_pages.h"
#include "materials/base/image/codecs.h"
#include "materials/base/image/picture_layer.h"
#include "materials/base/image/plain_jpeg.h"

namespace kaustik {
namespace {

/// By its first bytes where they tell, since embedded images have no extension and others may have the wrong one.
std::string image_format(const std::string& path, std::string_view bytes) {
    using namespace std::string_view_literals;
    constexpr std::array<std::pair<std::string_view, const char*>, 7> signatures{{{"\x89PNG"sv, "png"},
                                                                                  {"\xff\xd8\xff"sv, "jpg"},
                                                                                  {"v/1\x01"sv, "exr"},
                                                                                  {"#?R"sv, "hdr"},
                                                                                  {"II*\0"sv, "tif"},
                                                                                  {"MM\0*"sv, "tif"},
                                                                                  {"RIFF"sv, "webp"}}};
    for (const auto& [signature, format] : signatures)
        if (bytes.starts_with(signature)) return format;
    std::string extension = std::filesystem::path(path).extension().string();
    for (char& letter : extension) letter = char(std::tolower(static_cast<unsigned char>(letter)));
    return extension.erase(0, 1);
}

/// Which of the file's channels goes in each place: R, G and B, then alpha and the others in their own order.
std::vector<int> channel_order(const Image& header) {
    const std::string layer = find_picture_layer(header.channels).prefix;
    std::vector<int> order{header.find_channel(layer + "R"), header.find_channel(layer + "G"),
                           header.find_channel(layer + "B")};
    if (*std::min_element(order.begin(), order.end()) < 0) {
        const int luma = header.find_channel("Y");
        if (header.channels.size() >= 3 && luma != 0)
            order = {0, 1, 2};
        else
            order.assign(3, std::max(luma, 0));
    }
    for (int channel = 0; channel < int(header.channels.size()); ++channel)
        if (std::find(order.begin(), order.end(), channel) == order.end()) order.push_back(channel);
    return order;
}

int alpha_channel(const StoredImage& stored) {
    const std::string layer = find_picture_layer(stored.header.channels).prefix;
    const int own = stored.header.find_channel(layer + "A");
    return own >= 0 || !layer.empty() ? own : stored.alpha_channel;
}

Image arrange_channels(const StoredImage& stored) {
    const Image& header = stored.header;
    const std::vector<int> order = channel_order(header);
    const int alpha = alpha_channel(stored);
    Image image = header;
    image.channels = {"R", "G", "B"};
    if (const std::string& red = header.channels[order[0]]; red.find('.') != std::string::npos)
        image.chosen_layer = red.substr(0, red.rfind('.'));
    for (size_t place = 3; place < order.size(); ++place)
        image.channels.push_back(order[place] == alpha ? "A" : header.channels[order[place]]);
    image.values.resize(image.pixel_count() * order.size());
    float* target = image.values.data();
    for (size_t index = 0; index < image.pixel_count(); ++index)
        for (const int channel : order) {
            const size_t place = index * header.channels.size() + channel;
            *target++ = stored.codes ? float(stored.codes[place]) * (1.f / 255) : stored.values[place];
        }
    return image;
}

void make_linear(Image& image, ColourSpace space, bool has_8_bits) {
    std::array<float, 256> table{};
    for (size_t code = 0; code < table.size(); ++code) table[code] = decoded(float(code) / 255, space);
    for (size_t index = 0; index < image.pixel_count(); ++index)
        for (int channel = 0; channel < 3; ++channel) {
            float& value = image.pixel(index)[channel];
            value = has_8_bits ? table[std::lrint(value * 255)] : decoded(value, space);
        }
}

ColourSpace space_of(const StoredImage& stored, ColourSpace asked) {
    return asked != ColourSpace::automatic ? asked : stored.has_integers ? ColourSpace::srgb : ColourSpace::linear;
}

Image linear_image(const StoredImage& stored, ColourSpace asked) {
    Image image = arrange_channels(stored);
    image.display_referred = stored.has_integers;
    if (const ColourSpace space = space_of(stored, asked); space != ColourSpace::linear)
        make_linear(image, space, stored.codes != nullptr);
    return image;
}

ByteImage byte_image(const StoredImage& stored, ColourSpace asked) {
    const Image& header = stored.header;
    const std::vector<int> order = channel_order(header);
    const int red = order[0], green = order[1], blue = order[2], alpha = alpha_channel(stored);
    const bool has_alpha = std::find(order.begin() + 3, order.end(), alpha) != order.end();
    ByteImage image{header.width, header.height, space_of(stored, asked)};
    reserve_in_huge_pages(image.texels, header.pixel_count());
    image.texels.resize(header.pixel_count());
    const uint8_t* codes = stored.codes.get();
    const size_t stride = header.channels.size();
    for (ByteImage::Texel& texel : image.texels) {
        texel = {codes[red], codes[green], codes[blue], has_alpha ? codes[alpha] : uint8_t{255}};
        codes += stride;
    }
    return image;
}

StoredImage decode_image(const std::string& path, std::string_view bytes, const Location& named_at) {
    try {
        if (bytes.empty()) throw ImageFault("it is empty");
        const std::string format = image_format(path, bytes);
        std::optional<StoredImage> plain = format == "jpg" ? decode_plain_jpeg(bytes) : std::nullopt;
        return plain ? std::move(*plain) : image_codecs().decode(path, format, bytes);
    } catch (const ImageFault& fault) {
        std::string reason = fault.what();
        reason.erase(reason.find_last_not_of(" \n") + 1);
        if (!named_at.source) throw InputError(fmt::format("{}: cannot read the image: {}", path, reason));
        named_at.fail(fmt::format("cannot read the image '{}': {}", path, reason));
    }
}

}  // namespace

Image read_image(const std::string& path, ColourSpace space) {
    return linear_image(decode_image(path, read_file(path), {}), space);
}

Image read_image(const std::string& path, ColourSpace space, LoadContext& context, const Location& named_at) {
    return linear_image(decode_image(path, context.read(path, named_at), named_at), space);
}

std::variant<ByteImage, Image> read_texels(const std::string& path, ColourSpace space, LoadContext& context,
                                           const Location& named_at) {
    const StoredImage stored = decode_image(path, context.read(path, named_at), named_at);
    if (stored.codes) return byte_image(stored, space);
    return linear_image(stored, space);
}

}  // namespace kaustik
