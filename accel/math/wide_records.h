#pragma once

#include "accel/math/wide.h"

// A record is a struct template over `Real` whose members are all numbers of 32 bits. In memory, paths and lights are
// records of `float`, so that each is in one place however they are sorted. For arithmetic, those of a vector's lanes
// are transposed into one record of `Floats`. That is several times quicker than a gather for each member.

namespace kaustik::wide::KAUSTIK_ISA {

template <class All>
inline constexpr size_t member_count = sizeof(All) / sizeof(Floats);

// A record's members by their number. Copying them one by one lets compilers keep them in registers.
[[gnu::always_inline]] inline Floats member(const auto& all, size_t i) {
    Floats value;
    std::memcpy(static_cast<void*>(&value), reinterpret_cast<const char*>(&all) + i * sizeof value, sizeof value);
    return value;
}
[[gnu::always_inline]] inline void set_member(auto& all, size_t i, const Floats& value) {
    std::memcpy(reinterpret_cast<char*>(&all) + i * sizeof value, &value, sizeof value);
}

/// Calls `visit(i)` for i from 0 up to `count`, without a loop.
template <size_t count>
[[gnu::always_inline]] inline void unrolled(const auto& visit) {
#pragma GCC unroll 32
    for (size_t i = 0; i < count; ++i) visit(i);
}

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
        const auto raw = [&](size_t i) { return (i < member_count<All> ? member(all, i) : Floats(0)).raw; };
        unrolled<quad_count>([&](size_t q) {
            hn::StoreInterleaved4(raw(4 * q), raw(4 * q + 1), raw(4 * q + 2), raw(4 * q + 3), Tag<float>(), quads_[q]);
        });
    }

    All all() const {
        All all;
        unrolled<quad_count>([&](size_t q) {
            Floats four[4];
            hn::LoadInterleaved4(Tag<float>(), quads_[q], four[0].raw, four[1].raw, four[2].raw, four[3].raw);
            for (size_t i = 0; i < 4 && 4 * q + i < member_count<All>; ++i) set_member(all, 4 * q + i, four[i]);
        });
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
    static constexpr size_t quad_count = (member_count<All> + 3) / 4;

    static constexpr size_t bytes_in(size_t quad) { return std::min<size_t>(16, sizeof(One) - 16 * quad); }

    alignas(Floats) float quads_[quad_count][4 * width];
};

/// Fills a vector with the four floats at `at(first)`, at `at(first + 4)`, and so on.
template <class Vector>
[[gnu::always_inline]] inline auto load_blocks(Vector tag, const auto& at, size_t first) {
    if constexpr (hn::MaxLanes(Vector()) <= 4) {
        return hn::LoadU(tag, at(first));
    } else {
        const hn::Half<Vector> half;
        return Combine(tag, load_blocks(half, at, first + hn::MaxLanes(half)), load_blocks(half, at, first));
    }
}

/// Four members of each lane's record, from `offset` bytes on. Each block of 16 bytes of a vector is transposed by
/// itself, which takes half the shuffles.
[[gnu::always_inline]] inline std::array<Floats, 4> load_quads(const std::array<const char*, width>& records,
                                                               size_t offset) {
    const auto at = [&](size_t lane) { return reinterpret_cast<const float*>(records[lane] + offset); };
#if HWY_TARGET == HWY_SCALAR
    std::array<float, 4> four;
    std::memcpy(&four, at(0), sizeof four);
    return {four[0], four[1], four[2], four[3]};
#else
    const Tag<float> all;
    const auto blocks = [&](size_t first) { return load_blocks(all, at, first); };
    const auto a = blocks(0), b = blocks(1), c = blocks(2), d = blocks(3);
    const auto ac_low = hn::InterleaveLower(all, a, c), ac_high = hn::InterleaveUpper(all, a, c);
    const auto bd_low = hn::InterleaveLower(all, b, d), bd_high = hn::InterleaveUpper(all, b, d);
    return {hn::InterleaveLower(all, ac_low, bd_low), hn::InterleaveUpper(all, ac_low, bd_low),
            hn::InterleaveLower(all, ac_high, bd_high), hn::InterleaveUpper(all, ac_high, bd_high)};
#endif
}

/// `record_of(lane)` gives each lane's record.
template <template <class> class Record, class Function>
[[gnu::always_inline]] inline Record<Floats> gather(const Function& record_of) {
    if constexpr (std::is_reference_v<decltype(record_of(0))> && sizeof(Record<float>) % 16 == 0) {
        std::array<const char*, width> records;
        for (size_t lane = 0; lane < width; ++lane) records[lane] = reinterpret_cast<const char*>(&record_of(lane));
        Record<Floats> all;
        for (size_t q = 0; q < sizeof(Record<float>) / 16; ++q) {
            const std::array<Floats, 4> four = load_quads(records, 16 * q);
            unrolled<4>([&](size_t i) { set_member(all, 4 * q + i, four[i]); });
        }
        return all;
    } else {
        Staged<Record> staged;
        for (size_t lane = 0; lane < width; ++lane) staged.set(lane, record_of(lane));
        return staged.all();
    }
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
    std::memcpy(values, static_cast<const void*>(&one), sizeof one);
    Record<Floats> all;
    unrolled<member_count<Record<Floats>>>([&](size_t i) { set_member(all, i, values[i]); });
    return all;
}

/// Writes the records of the first lanes to the places that `place_of(lane)` gives.
template <template <class> class Record, class Function>
void scatter(size_t count, const Record<Floats>& all, const Function& place_of) {
    const Staged<Record> staged(all);
    for (size_t lane = 0; lane < width && lane < count; ++lane) staged.get(lane, place_of(lane));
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
[[gnu::always_inline]] inline Record<Floats> select_records(Mask mask, const Record<Floats>& chosen,
                                                            const Record<Floats>& otherwise) {
    Record<Floats> result;
    unrolled<member_count<Record<Floats>>>(
        [&](size_t i) { set_member(result, i, select(mask, member(chosen, i), member(otherwise, i))); });
    return result;
}

/// Lanes where x is negative are skipped, and get the bracket from 0 to 1.
template <class T>
Bracket<Floats> bracket(const T* table, Ints first, int count, Floats x) {
    // A lane compares with its whole list at once. That is more work than halving it, but nothing has to wait.
    const Tag<T> tag;
    const auto firsts = first.lanes();
    const auto xs = x.lanes();
    std::array<int32_t, width> indices{};
    auto starts = Floats(0).lanes(), ends = Floats(1).lanes();
    for (uint32_t lanes = (x >= 0).bits(); lanes; lanes &= lanes - 1) {
        const size_t lane = std::countr_zero(lanes);
        const T* list = table + firsts[lane];
        const auto value = hn::Set(tag, T(xs[lane]));
        int32_t above = 0;
        if (size_t(count) < hn::Lanes(tag))
            above =
                int32_t(hn::CountTrue(tag, hn::And(hn::FirstN(tag, count), hn::Lt(value, hn::LoadU(tag, list + 1)))));
        else
            for (int i = 0; i < count; i += int(hn::Lanes(tag)))
                above += int32_t(hn::CountTrue(tag, hn::Lt(value, hn::LoadU(tag, list + 1 + i))));
        const int32_t index = indices[lane] = std::min(count - above, count - 1);
        starts[lane] = list[index];
        ends[lane] = list[index + 1];
    }
    return {Ints::load(indices.data()), Floats::load(starts.data()), Floats::load(ends.data())};
}

}  // namespace kaustik::wide::KAUSTIK_ISA
