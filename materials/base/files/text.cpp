#include "materials/base/files/text.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>

namespace kaustik {
namespace {

using namespace std::string_view_literals;

/// Empty if the bytes are not valid in that encoding.
std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<intptr_t>(converter) == -1)
        throw SystemError(std::string("the C library cannot decode ") + encoding);
    const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
    std::string text;
    char* in = const_cast<char*>(bytes.data());
    for (size_t in_left = bytes.size(); in_left > 0;) {
        char block[4096];
        char* out = block;
        size_t out_left = sizeof(block);
        iconv(converter, &in, &in_left, &out, &out_left);
        if (out == block) return std::nullopt;
        text.append(block, out);
    }
    return text;
}

/// Told by the byte-order mark, or else by the zero bytes of two leading ASCII characters. Null for 8-bit text.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
    if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
    if (bytes.size() < 4) return nullptr;
    if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return "UTF-16LE";
    if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return "UTF-16BE";
    return nullptr;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& path) {
    if (const char* encoding = wide_encoding(bytes)) {
        std::optional<std::string> text = convert_to_utf8(bytes, encoding);
        if (!text) throw InputError(path + ": starts as " + encoding + " text, but is damaged or cut short");
        bytes = std::move(*text);
    }
    constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
    if (bytes.starts_with(byte_order_mark)) bytes.erase(0, byte_order_mark.size());
    if (bytes.ends_with('\x1a')) bytes.pop_back();  // the end-of-file mark of DOS
    for (size_t at = bytes.find('\r'); at != std::string::npos; at = bytes.find('\r', at + 1))
        if (bytes[at + 1] != '\n') bytes[at] = '\n';
    return bytes;
}

std::string as_utf8(std::string_view text) {
    if (std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; })) return std::string(text);
    for (const char* encoding : {"UTF-8", "WINDOWS-1252"})
        if (std::optional<std::string> converted = convert_to_utf8(text, encoding)) return std::move(*converted);
    return convert_to_utf8(text, "ISO-8859-1").value_or("");  // gives every byte a meaning
}

std::shared_ptr<const Source> text_source(std::string bytes, const std::string& path) {
    return std::make_shared<Source>(Source{path, as_utf8(decode_text(std::move(bytes), path))});
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    return lower;
}

std::string without_case_or_accents(std::string_view name) {
    const std::string text = lower_case(as_utf8(name));
    std::string loose;
    for (size_t i = 0; i < text.size(); ++i) {
        const auto lead = uint8_t(text[i]);
        const bool is_accented = lead >= 0xc3 && lead <= 0xc5, is_mark = lead == 0xcc && !loose.empty();
        if (is_mark && uint8_t(loose.back()) < 0x80)
            loose.back() = '?';
        else if (is_accented)
            loose += '?';
        else
            loose.append(text, i, is_mark ? 2 : 1);
        i += is_accented || is_mark;
    }
    return loose;
}

}  // namespace kaustik
