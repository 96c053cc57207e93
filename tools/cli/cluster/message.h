#pragma once

#include <string>
#include <type_traits>

namespace kaustik {

/// Values on their way between ranks, to be taken in the order in which they were put. All ranks run one release, so
/// the layout needs no version.
class Message {
public:
    template <class... Values>
    static Message of(const Values&... values) {
        Message message;
        (message.put(values), ...);
        return message;
    }

    template <class T>
    void put(const T& value) {
        if constexpr (is_sequence<T>) {
            put(value.size());
            append(value.data(), value.size());
        } else {
            append(&value, 1);
        }
    }

    template <class T>
    T take() {
        T value{};
        if constexpr (is_sequence<T>) {
            value.resize(take<size_t>());
            extract(value.data(), value.size());
        } else {
            extract(&value, 1);
        }
        return value;
    }

    std::string bytes;

private:
    template <class T>
    static constexpr bool is_sequence = requires(T value) {
        value.data();
    };

    template <class T>
    void append(const T* values, size_t count) {
        static_assert(std::is_trivially_copyable_v<T>);
        bytes.append(reinterpret_cast<const char*>(values), count * sizeof(T));
    }

    template <class T>
    void extract(T* values, size_t count) {
        taken_ += bytes.copy(reinterpret_cast<char*>(values), count * sizeof(T), taken_);
    }

    size_t taken_ = 0;
};

}  // namespace kaustik
