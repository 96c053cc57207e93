#pragma once

#include <fstream>
#include <string>

namespace kaustik {

/// Of this process. Not from getrusage, whose figure starts at the size of the program that started this one.
inline double peak_memory_bytes() {
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word;)
        if (word == "VmHWM:") status >> kilobytes;
    return kilobytes * 1024;
}

}  // namespace kaustik
