#pragma once

#include "accel/math/wide.h"

// A record is a struct template over `Real` whose members are all numbers of 32 bits. In memory, paths and lights are
// records of `float`, so that each is in one place however they are sorted. For arithmetic, those of a vector's lanes
// are transposed into one record of `Floats`. That is several times quicker than a gather for each member.

namespace kaustik::wide::inline KAUSTIK_ISA {

/// The records of all lanes, as scalar code reads and writes them.
template <template <class> class Record>
class Staged {
public:
    using One = Record<float>;
    using All = Record<Floats>;

    /// All bits are zero.
    static Staged zeros() {
        Staged staged;
        std::memset(staged.quads_, 0, sizeof staged.quads_);
        return staged;
    }

    Staged() = default;

    explicit Staged(const All& all) {
        const auto* members = reinterpret_cast<const Floats*>(&all);
        const auto member = [&](size_t i) {
            Floats value = 0;
            if (i < member_count) std::memcpy(static_cast<void*>(&value), members + i, sizeof value);
            return value.raw;
        };
        for (size_t q = 0; q < quad_count; ++q)
            hn::StoreInterleaved4(member(4 * q), member(4 * q + 1), member(4 * q + 2), member(4 * q + 3), Tag<float>(),
                                  quads_[q]);
    }

    All all() const {
        Floats members[4 * quad_count];
        for (size_t q = 0; q < quad_count; ++q) {
            Floats* four = members + 4 * q;
            hn::LoadInterleaved4(Tag<float>(), quads_[q], four[0].raw, four[1].raw, four[2].raw, four[3].raw);
        }
        All all;
        std::memcpy(static_cast<void*>(&all), members, sizeof all);
        return all;
    }

    void set(size_t lane, const One& one) {
        for (size_t q = 0; q < quad_count; ++q)
            std::memcpy(quads_[q] + 4 * lane, reinterpret_cast<const char*>(&one) + 16 * q, bytes_in(q));
    }

    void get(size_t lane, One& one) const {
        for (size_t q = 0; q < quad_count; ++q)
            std::memcpy(reinterpret_cast<char*>(&one) + 16 * q, quads_[q] + 4 * lane, bytes_in(q));
    }

    One operator[](size_t lane) const {
        One one;
        get(lane, one);
        return one;
    }

private:
    static_assert(sizeof(All) == sizeof(One) * width);
    static constexpr size_t member_count = sizeof(One) / sizeof(float), quad_count = (member_count + 3) / 4;

    static constexpr size_t bytes_in(size_t quad) { return std::min<size_t>(16, sizeof(One) - 16 * quad); }

    alignas(Floats) float quads_[quad_count][4 * width];
};

/// `record_of(lane)` gives each lane's record.
template <template <class> class Record, class Function>
Record<Floats> gather(const Function& record_of) {
    Staged<Record> staged;
    for (size_t lane = 0; lane < width; ++lane) staged.set(lane, record_of(lane));
    return staged.all();
}

/// The same for some lanes. The others are zero.
template <template <class> class Record, class Function>
Record<Floats> gather(Mask mask, const Function& record_of) {
    auto staged = Staged<Record>::zeros();
    each_lane(mask, [&](size_t lane) { staged.set(lane, record_of(lane)); });
    return staged.all();
}

template <template <class> class Record>
Record<Floats> gather(const Record<float>* table, Ints indices) {
    const std::array<int32_t, width> places = indices.lanes();
    return gather<Record>([&](size_t lane) -> const Record<float>& { return table[places[lane]]; });
}

/// The same record in every lane.
template <template <class> class Record>
Record<Floats> broadcast(const Record<float>& one) {
    float values[sizeof one / sizeof(float)];
    std::memcpy(values, &one, sizeof one);
    Floats members[std::size(values)];
    std::copy(std::begin(values), std::end(values), members);
    Record<Floats> all;
    std::memcpy(static_cast<void*>(&all), members, sizeof all);
    return all;
}

/// Writes the records of some lanes side by side. It may write one more after them.
template <template <class> class Record>
void pack(Mask mask, const Record<Floats>& all, Record<float>* out) {
    const Staged<Record> staged(all);
    const uint32_t bits = mask.bits();
    for (size_t lane = 0; lane < width; ++lane) {
        staged.get(lane, *out);
        out += bits >> lane & 1;
    }
}

/// `select`, member by member.
template <template <class> class Record>
Record<Floats> select_records(Mask mask, const Record<Floats>& chosen, const Record<Floats>& otherwise) {
    Floats a[sizeof chosen / sizeof(Floats)], b[sizeof chosen / sizeof(Floats)];
    std::memcpy(static_cast<void*>(a), &chosen, sizeof a);
    std::memcpy(static_cast<void*>(b), &otherwise, sizeof b);
    for (size_t i = 0; i < std::size(a); ++i) a[i] = select(mask, a[i], b[i]);
    Record<Floats> result;
    std::memcpy(static_cast<void*>(&result), a, sizeof a);
    return result;
}

}  // namespace kaustik::wide::inline KAUSTIK_ISA
