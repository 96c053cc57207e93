#pragma once

#include <bit>
#include <string>

namespace kaustik {

static_assert(std::endian::native == std::endian::little, "files are stored little-endian");

/// For a value with no padding.
template <class T>
void append(std::string& bytes, const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

}  // namespace kaustik
