#include "materials/base/image/plain_writers.h"

#include <OpenEXR/ImfChannelList.h>
#include <OpenEXR/ImfFrameBuffer.h>
#include <OpenEXR/ImfHeader.h>
#include <OpenEXR/ImfOutputFile.h>
#include <OpenEXR/ImfStdIO.h>
#include <OpenEXR/ImfStringAttribute.h>
#include <OpenEXR/ImfThreading.h>
#include <png.h>

#include <set>

#include "accel/machine/parallel.h"

namespace kaustik {
namespace {

Imf::Header exr_header(const Image& image) {
    const bool is_crop = image.frame_width > 0;
    const Imath::V2i corner = is_crop ? Imath::V2i(image.left, image.top) : Imath::V2i(0),
                     size(image.width, image.height);
    const Imath::V2i frame = is_crop ? Imath::V2i(image.frame_width, image.frame_height) : size;
    Imf::Header header(Imath::Box2i({0, 0}, frame - Imath::V2i(1)),
                       Imath::Box2i(corner, corner + size - Imath::V2i(1)));
    header.compression() = Imf::ZIP_COMPRESSION;
    for (const std::string& name : image.channels) header.channels().insert(name, Imf::Channel(Imf::FLOAT));
    for (const auto& [name, text] : image.metadata) header.insert(name, Imf::StringAttribute(text));
    header.insert("capDate",
                  Imf::StringAttribute("1970:01:01 00:00:00"));  // so that the bytes do not depend on the day
    return header;
}

}  // namespace

std::optional<std::string> encode_plain_exr(const Image& image) {
    const std::set<std::string> names(image.channels.begin(), image.channels.end());
    if (names.size() < image.channels.size() || names.contains("")) return {};
    for (const auto& entry : image.metadata)
        if (!entry.first.starts_with("kaustik")) return {};
    try {
        // OpenEXR has one pool for the process, and a host program may have set its size.
        if (thread_count() > 1 && Imf::globalThreadCount() == 0) Imf::setGlobalThreadCount(thread_count());
        const Imf::Header header = exr_header(image);
        Imf::FrameBuffer frame;
        const size_t stride = image.channels.size() * sizeof(float);
        for (size_t i = 0; i < image.channels.size(); ++i)
            frame.insert(image.channels[i], Imf::Slice::Make(Imf::FLOAT, image.values.data() + i, header.dataWindow(),
                                                             stride, stride * image.width));
        Imf::StdOSStream memory;
        {
            Imf::OutputFile file(memory, header);
            file.setFrameBuffer(frame);
            file.writePixels(image.height);
        }
        return memory.str();
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        throw ImageFault(error.what());
    }
}

std::string encode_png(const PixelsToStore& pixels) {
    png_image png{.version = PNG_IMAGE_VERSION,
                  .width = png_uint_32(pixels.width),
                  .height = png_uint_32(pixels.height),
                  .format = png_uint_32(pixels.channels == 4 ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB)};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string bytes(size, '\0');
    if (!png_image_write_to_memory(&png, bytes.data(), &size, 0, pixels.values, 0, nullptr))
        throw ImageFault(png.message);
    bytes.resize(size);
    return bytes;
}

}  // namespace kaustik
