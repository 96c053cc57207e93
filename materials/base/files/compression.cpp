#include "materials/base/files/compression.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <filesystem>

#include "materials/base/errors/limits.h"
#include "materials/base/files/text.h"

namespace kaustik {

std::string unpack(std::string_view& packed, const Location& file) {
    z_stream stream{};
    constexpr int either_header = MAX_WBITS + 32;
    if (inflateInit2(&stream, either_header) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    std::string bytes;
    for (int status = Z_OK; status != Z_STREAM_END;) {
        if (bytes.size() > limits::unpacked_bytes)
            file.fail(fmt::format("unpacks to more than the limit of {} bytes", limits::unpacked_bytes));
        const size_t used = bytes.size(), offered = std::min<size_t>(packed.size(), 1 << 30);
        bytes.resize(used + std::clamp<size_t>(used, 1 << 12, 1 << 24));
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
        stream.avail_in = uInt(offered);
        stream.next_out = reinterpret_cast<Bytef*>(bytes.data() + used);
        stream.avail_out = uInt(bytes.size() - used);
        status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status != Z_OK && status != Z_STREAM_END) file.fail("its compressed data is damaged or cut short");
        packed.remove_prefix(offered - stream.avail_in);
        bytes.resize(bytes.size() - stream.avail_out);
    }
    return bytes;
}

std::string format_extension(const std::string& path) {
    const std::filesystem::path name = lower_case(path);
    return (name.extension() == ".gz" ? name.stem() : name).extension().string();
}

std::string without_gzip(std::string bytes, const Location& file) {
    constexpr std::string_view signature = "\x1f\x8b";
    if (!bytes.starts_with(signature)) return bytes;
    std::string contents;
    // Parallel compressors write several streams in a row.
    for (std::string_view rest = bytes; rest.starts_with(signature);) {
        contents += unpack(rest, file);
        if (contents.size() > limits::unpacked_bytes)
            file.fail(fmt::format("unpacks to more than the limit of {} bytes", limits::unpacked_bytes));
    }
    return contents;
}

}  // namespace kaustik
