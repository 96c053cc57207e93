#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace kaustik::radiosity {

/// Union-find. Each set is named by its lowest member.
class DisjointSets {
public:
    explicit DisjointSets(size_t count) : above_(count) { std::iota(above_.begin(), above_.end(), 0); }

    uint32_t find(uint32_t member) {
        while (above_[member] != member) member = above_[member] = above_[above_[member]];
        return member;
    }

    void join(uint32_t a, uint32_t b) {
        const uint32_t first = find(a), second = find(b);
        above_[std::max(first, second)] = std::min(first, second);
    }

private:
    std::vector<uint32_t> above_;
};

}  // namespace kaustik::radiosity
