#pragma once

#include <string>
#include <string_view>

namespace kaustik {

/// All use of MPI. One thread at a time may call it, and a failure ends every rank.
struct Messenger {
    /// Returns false if the library lets only the main thread call it.
    bool (*start)(int& rank, int& size);
    void (*finish)();
    void (*send)(int to, int tag, std::string_view bytes);
    /// Returns false at once if no message has come.
    bool (*receive)(int& from, int& tag, std::string& bytes);
};

}  // namespace kaustik
