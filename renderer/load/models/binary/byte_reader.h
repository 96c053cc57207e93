#pragma once

#include <fmt/format.h>

#include <cstring>

#include "materials/base/errors/errors.h"

namespace kaustik {

/// Takes little-endian values from the front of some bytes, and refuses to read past their end.
class ByteReader {
public:
    ByteReader(std::string_view bytes, Location file) : rest(bytes), file_(std::move(file)) {}

    /// To be called before memory is taken for `count` items.
    void require(uint64_t count, size_t bytes_each) const {
        if (count > rest.size() / bytes_each)
            file_.fail(fmt::format("is damaged or cut short: {} bytes are left for {} items of {}", rest.size(), count,
                                   bytes_each));
    }

    template <class T>
    T take() {
        require(1, sizeof(T));
        T value;
        std::memcpy(&value, rest.data(), sizeof(T));
        rest.remove_prefix(sizeof(T));
        return value;
    }

    /// An Imath vector, stored as numbers of this type.
    template <class Vector, class Number = float>
    Vector take_vector() {
        Vector vector;
        for (int i = 0; i < int(Vector::dimensions()); ++i) vector[i] = float(take<Number>());
        return vector;
    }

    std::string_view rest;

private:
    Location file_;
};

}  // namespace kaustik
