#include "materials/base/image/plain_jpeg.h"

#include <turbojpeg.h>

namespace kaustik {

std::optional<StoredImage> decode_plain_jpeg(std::string_view bytes) {
    // Larger ones are left to the checks of size that all formats go through.
    constexpr size_t most_pixels = size_t{1} << 27;
    const std::unique_ptr<void, int (*)(tjhandle)> decoder(tjInitDecompress(), tjDestroy);
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    StoredImage stored{.has_integers = true};
    Image& header = stored.header;
    int subsampling = 0, space = 0;
    if (!decoder || tjDecompressHeader3(decoder.get(), data, bytes.size(), &header.width, &header.height, &subsampling,
                                        &space) != 0)
        return {};
    if ((space != TJCS_YCbCr && space != TJCS_GRAY) || header.width < 1 || header.height < 1 ||
        header.pixel_count() > most_pixels)
        return {};

    header.channels = {"R", "G", "B"};
    stored.codes = std::make_unique_for_overwrite<uint8_t[]>(3 * header.pixel_count());
    if (tjDecompress2(decoder.get(), data, bytes.size(), stored.codes.get(), header.width, 0, header.height, TJPF_RGB,
                      TJFLAG_ACCURATEDCT | TJFLAG_STOPONWARNING) != 0)
        return {};
    return stored;
}

}  // namespace kaustik
