#pragma once

#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "accel/machine/parallel.h"
#include "accel/math/vector.h"

namespace kaustik {

/// Finds the records within a fixed radius of a point, by a hash grid that is quick to build again for each pass.
/// A record has a `position`. The order in which they are found does not depend on threads.
template <class Record>
class PhotonGrid {
public:
    using Chunks = std::vector<std::vector<Record>>;

    void build(const Chunks& chunks, const Vec3& centre, float radius) {
        centre_ = centre;
        radius_ = radius;
        cells_per_unit_ = 0.5f / radius;
        size_t count = 0;
        for (const std::vector<Record>& chunk : chunks) count += chunk.size();
        mask_ = uint32_t(std::bit_ceil(std::max(count, size_t{bands}))) - 1;
        records_.resize(count);
        starts_.resize(size_t(mask_) + 2);
        sort_bands(deal_into_bands(chunks));
    }

    /// Calls `visit(record, squared distance over squared radius)`.
    template <class Visit>
    void for_each_near(const Vec3& point, const Visit& visit) const {
        // Cells are as wide as the ball, so it touches two along each axis.
        const Cell low = cell_of(point - Vec3(radius_));
        const float inverse_radius2 = 1 / square(radius_);
        const uint32_t first = slot_of(low);
        uint32_t slots[8];
        for (uint32_t i = 0; i < 8; ++i)
            slots[i] = (first + (i & 1) + (i >> 1 & 1) * y_stride + (i >> 2) * z_stride) & mask_;

        // Most records are too far, at random, so they are sifted out without a branch.
        constexpr uint32_t batch = 64;
        uint32_t near[batch], count = 0;
        float shares[batch];
        const auto flush = [&] {
            for (uint32_t i = 0; i < count; ++i) visit(records_[near[i]], shares[i]);
            count = 0;
        };
        for (const uint32_t slot : slots)
            for (uint32_t k = starts_[slot], end = starts_[slot + 1]; k < end; ++k) {
                near[count] = k;
                shares[count] = (records_[k].position - point).length2() * inverse_radius2;
                count += shares[count] < 1;
                if (count == batch) flush();
            }
        flush();
    }

private:
    using Cell = Imath::Vec3<int64_t>;
    static constexpr uint32_t bands = 64;  // runs of slots that are sorted in parallel
    // Their lowest six bits keep the eight cells of a search in different slots, in the smallest table too.
    static constexpr uint32_t y_stride = 0x9e3779b3, z_stride = 0x85ebca6b;

    Cell cell_of(const Vec3& point) const {
        // The offset makes truncation round down.
        const auto along = [&](int axis) {
            return int64_t(std::clamp((double(point[axis]) - centre_[axis]) * cells_per_unit_, -0x1p39, 0x1p39) +
                           0x1p40);
        };
        return {along(0), along(1), along(2)};
    }

    /// Neighbours along x share a cache line of `starts_`.
    uint32_t slot_of(const Cell& cell) const {
        return (uint32_t(cell.x) + uint32_t(cell.y) * y_stride + uint32_t(cell.z) * z_stride) & mask_;
    }

    uint32_t band_size() const { return (mask_ + 1) / bands; }

    struct Entry {
        const Record* record;
        uint32_t slot;
    };

    /// Fills `entries_` band by band, and returns where each band starts.
    std::vector<uint32_t> deal_into_bands(const Chunks& chunks) {
        const int shift = std::countr_zero(band_size());
        std::vector<uint32_t> cursors(chunks.size() * bands, 0), band_starts(bands + 1, 0);
        const auto for_each_record = [&](const auto& use) {
            parallel_chunks(chunks.size(), 4, [&](size_t begin, size_t end) {
                for (size_t chunk = begin; chunk < end; ++chunk)
                    for (const Record& record : chunks[chunk]) {
                        const uint32_t slot = slot_of(cell_of(record.position));
                        use(cursors[chunk * bands + (slot >> shift)], Entry{&record, slot});
                    }
            });
        };
        for_each_record([](uint32_t& count, const Entry&) { ++count; });
        uint32_t total = 0;
        for (uint32_t band = 0; band < bands; ++band) {
            for (size_t chunk = 0; chunk < chunks.size(); ++chunk) {
                const uint32_t count = std::exchange(cursors[chunk * bands + band], total);
                total += count;
            }
            band_starts[band + 1] = total;
        }
        entries_.resize(total);
        for_each_record([&](uint32_t& cursor, const Entry& entry) { entries_[cursor++] = entry; });
        return band_starts;
    }

    void sort_bands(const std::vector<uint32_t>& band_starts) {
        parallel_for(bands, [&](size_t band) {
            const uint32_t first = band_starts[band], last = band_starts[band + 1];
            const auto slots = starts_.begin() + band * band_size();
            std::fill(slots, slots + band_size(), 0);
            for (uint32_t i = first; i < last; ++i) ++starts_[entries_[i].slot];
            std::inclusive_scan(slots, slots + band_size(), slots, std::plus(), first);
            for (uint32_t i = first; i < last; ++i) records_[--starts_[entries_[i].slot]] = *entries_[i].record;
        });
        starts_.back() = band_starts.back();
    }

    std::vector<Record> records_;
    std::vector<uint32_t> starts_;
    std::vector<Entry> entries_;
    Vec3 centre_{0};
    float radius_ = 0, cells_per_unit_ = 0;
    uint32_t mask_ = 0;
};

}  // namespace kaustik
