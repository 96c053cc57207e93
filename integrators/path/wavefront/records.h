#pragma once

#include <cstring>
#include <new>

#include "integrators/path/guiding/region.h"
#include "renderer/render/transport/path.h"

// What the stages of a wave hand to one another. Each is a record: see accel/math/wide_records.h.

namespace kaustik::wavefront {

/// Whose light a path or a shadow ray carries.
template <class Real>
struct AccountOf {
    IntOf<Real> sample;   // in the batch
    IntOf<Real> tally;    // in training, where else it counts: see `Journal`
    IntOf<Real> context;  // among the wave's
};
using Account = AccountOf<float>;

/// The bits of `PathState::branch`, for ray trees.
enum Branch : int32_t {
    like_shadow_ray = 1,  // since a glossy bounce it has only refracted, as shadow rays from there did
    last = 2              // it only looks for emitters
};

/// A path between two vertices, but for its ray.
template <class Real>
struct PathStateOf {
    RgbOf<Real> throughput{1};
    Real share = 1;  // multiplies what it finds, which undoes the guide's choices
    // Of the latest bounce, as `Emitters` needs them.
    Vec3Of<Real> from_normal{0};
    Real bsdf_pdf = 0;

    SamplerPlaceOf<Real> numbers;
    AccountOf<Real> account;
    BeamOf<Real> beam;
    // As in `Path`.
    IntOf<Real> bounces = 0, surface_bounces = 0, counted_crossings = 0;
    Real eta2 = 1;

    /// Of a unit of throughput, in the units of `Advice`. It is 0 if the guide does not know this pixel, and negative
    /// until the guide has been asked.
    Real importance = -1;
    /// Its `Branch` bits, and above them `spare_branches` in fixed point.
    IntOf<Real> branch = 0;

    /// The most extra paths that may split off from here on, so that no pixel can stall.
    Real spare_branches() const { return to_real(branch >> 2) * 0x1p-16f; }
    void set_spare_branches(const Real& count) { branch = (branch & 3) | to_int(count * 0x1p16f) << 2; }

    IntOf<Real> depth() const { return bounces + counted_crossings; }
};
using PathState = PathStateOf<float>;

/// The bits of `Arrival::traits`. All but the last are as in `Lobes`.
enum Trait : int32_t { diffuse = 1, glossy = 2, specular = 4, transmits = 8, in_medium = 16 };

/// A vertex that waits to be shaded.
template <class Real>
struct ArrivalOf {
    SurfacePointOf<Real> point;
    Vec2Of<Real> uv;  // if its material has textures
    IntOf<Real> traits;
    IntOf<Real> group;  // 0 if it is among the wave's `careful`; else its material's
};
using Arrival = ArrivalOf<float>;

/// A light sample that waits for its shadow ray.
template <class Real>
struct ShadowOf {
    RgbOf<Real> value;
    IntOf<Real> depth;  // of the path
    AccountOf<Real> account;
    IntOf<Real> unlit = 0;       // 1 if the value still lacks the radiance of the sky map
    Real gain_behind_glass = 1;  // in a ray tree, it multiplies the value if the ray goes through glass
};
using Shadow = ShadowOf<float>;

/// An array that grows without filling in what it gains, and that vectors may write a little past the end of.
template <class Record>
class Pile {
public:
    Pile() = default;
    Pile(Pile&& other) noexcept { *this = std::move(other); }
    Pile& operator=(Pile&& other) noexcept {
        std::swap(records_, other.records_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
        return *this;
    }

    Record* data() const { return records_.get(); }
    size_t size() const { return size_; }
    Record& operator[](size_t i) const { return data()[i]; }
    std::span<Record> all() const { return {data(), size_}; }

    void clear() { size_ = 0; }
    void resize(size_t size) {
        if (size + slack > capacity_) grow(2 * size + slack);
        size_ = size;
    }
    /// Returns the first of the new ones.
    Record* extend(size_t count) {
        resize(size_ + count);
        return data() + size_ - count;
    }
    void append(const Pile& other) {
        if (other.size_ > 0) copy(other, extend(other.size_));
    }

private:
    static constexpr size_t slack = 1;
    static constexpr std::align_val_t cache_line{64};
    struct Release {
        void operator()(Record* records) const { ::operator delete(records, cache_line); }
    };

    /// Records are plain numbers, though Imath's vectors do not say so.
    static void copy(const Pile& from, void* to) {
        std::memcpy(to, static_cast<const void*>(from.data()), from.size_ * sizeof(Record));
    }

    [[gnu::noinline]] void grow(size_t capacity) {
        std::unique_ptr<Record, Release> larger(
            static_cast<Record*>(::operator new(capacity * sizeof(Record), cache_line)));
        if (size_ > 0) copy(*this, larger.get());
        records_ = std::move(larger);
        capacity_ = capacity;
    }

    std::unique_ptr<Record, Release> records_;
    size_t size_ = 0, capacity_ = 0;
};

/// Rays, each with what it carries.
template <class Cargo>
struct Queue {
    Pile<Ray> rays;
    Pile<Cargo> cargo;

    size_t size() const { return rays.size(); }
    void clear() {
        rays.clear();
        cargo.clear();
    }
};

/// A queue for the first sample of each vertex, one for the second, and so on. Joined in that order, the branches of a
/// path keep an order among themselves that no other path and no width of vector can change. So neither does the sum.
template <class Cargo>
struct RankedQueues {
    std::array<Queue<Cargo>, guiding::Advice::most_splits> by_rank;

    Queue<Cargo>& joined() {
        for (Queue<Cargo>& later : std::span(by_rank).subspan(1)) {
            by_rank[0].rays.append(later.rays);
            by_rank[0].cargo.append(later.cargo);
            later.clear();
        }
        return by_rank[0];
    }
};

}  // namespace kaustik::wavefront
