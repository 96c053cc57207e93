#pragma once

#include <bit>

#include "integrators/shared/light_path.h"

namespace kaustik {

/// A unit vector in a few bytes, by the octahedral map (Meyer et al. 2010). The axes are exact.
template <int size>
class PackedDirection {
public:
    PackedDirection() = default;

    explicit PackedDirection(const Vec3& v) {
        const float scale = 1 / (std::abs(v.x) + std::abs(v.y) + std::abs(v.z));
        const Vec2 flat = v.z >= 0 ? Vec2(v.x, v.y) * scale : unfold(Vec2(v.x, v.y) * scale);
        const auto code = [](float x) { return uint32_t(x * steps + (steps + 0.5f)); };
        const uint32_t bits = code(flat.x) | code(flat.y) << width;
        for (int i = 0; i < size; ++i) bytes_[i] = uint8_t(bits >> (8 * i));
    }

    Vec3 unpack() const {
        uint32_t bits = 0;
        for (int i = 0; i < size; ++i) bits |= uint32_t(bytes_[i]) << (8 * i);
        const Vec2 flat = Vec2(float(bits % (1 << width)) - steps, float(bits >> width) - steps) * (1 / steps);
        const float z = 1 - std::abs(flat.x) - std::abs(flat.y), excess = std::max(-z, 0.f);
        return normalize({flat.x - std::copysign(excess, flat.x), flat.y - std::copysign(excess, flat.y), z});
    }

    bool operator==(const PackedDirection& other) const = default;

private:
    static constexpr int width = 4 * size;
    static constexpr float steps = (1 << (width - 1)) - 1;

    static Vec2 unfold(const Vec2& p) {
        return {std::copysign(1 - std::abs(p.y), p.x), std::copysign(1 - std::abs(p.x), p.y)};
    }

    uint8_t bytes_[size];
};

/// Light that has landed on a surface.
struct Photon {
    Vec3 position;
    Rgb power;
    PackedDirection<3> from;        // back along its path
    PackedDirection<2> normal;      // geometric, on the side that it landed on
    uint8_t clearance_exponent;     // of a float, rounded up
    uint16_t depth : 11;            // of its path before it landed; it saturates
    uint16_t dispersed : 1;         // its wavelength's tint is yet to be applied
    uint16_t at_rim : 1;            // for IrradianceMap
    uint16_t singular_caustic : 1;  // it came by specular bounces from a light that no ray can hit
    uint16_t split_axis : 2;        // for PhotonTree

    static Photon at(const Vertex& vertex, const Path& path, const Rgb& power) {
        return {vertex.point.position,
                power / opacity_at(path.scene(), vertex),
                PackedDirection<3>(vertex.wo),
                PackedDirection<2>(landing_side(vertex)),
                uint8_t((std::bit_cast<uint32_t>(vertex.point.clearance) >> 23) + 1),
                uint16_t(std::min(path.depth(), 2047u)),
                path.dispersed,
                false,
                false,
                0};
    }

    Anchor anchor(float time) const {
        return {position, normal.unpack(), std::bit_cast<float>(uint32_t(clearance_exponent) << 23), time};
    }

    static Vec3 landing_side(const Vertex& vertex) {
        return dot(vertex.wo, vertex.point.normal) < 0 ? -vertex.point.normal : vertex.point.normal;
    }
};

static_assert(sizeof(Photon) == 32);

/// A place where photons are gathered.
class GatherSite {
public:
    /// The normal is on the side that gathers.
    explicit GatherSite(const Anchor& anchor, bool two_sided = false)
        : point(anchor), packed_normal_(anchor.normal), two_sided_(two_sided) {}

    static GatherSite at(const Vertex& vertex) {
        Anchor anchor = vertex.point;
        anchor.normal = Photon::landing_side(vertex);
        return GatherSite(anchor, vertex.bsdf.lobes().transmits);
    }

    /// Whether a photon lies on this surface, and not on its back, around a corner, or on another above or below it.
    bool accepts(const Photon& photon) const {
        const Vec3 offset = photon.position - point.position;
        const float height = std::max(std::abs(dot(offset, point.normal)) - 4 * point.clearance, 0.f);
        if (4 * square(height) > offset.length2()) return false;
        if (photon.normal == packed_normal_) return true;
        const float alignment = dot(photon.normal.unpack(), point.normal);
        return (two_sided_ ? std::abs(alignment) : alignment) > 0.5f;
    }

    /// Whether nothing stands between here and a nearby point of the surface, as a thin wall does on a floor that runs
    /// under it.
    bool sees(const Scene& scene, const Anchor& other) const;
    bool sees(const Scene& scene, const Photon& photon) const { return sees(scene, photon.anchor(point.time)); }

    Anchor point;

private:
    PackedDirection<2> packed_normal_;
    bool two_sided_;
};

/// Picks one of a stream of items in proportion to its weight, by reservoir sampling from one number.
template <class Item>
class WeightedPick {
public:
    explicit WeightedPick(float u) : u_(u) {}

    void offer(const Item& item, float weight) {
        total_ += weight;
        // The pick is replaced once the sum passes a threshold drawn for it.
        if (!(total_ * u_ > picked_at_)) return;
        picked = &item;
        picked_at_ = total_;
        u_ = unit_float(mix_bits(std::bit_cast<uint32_t>(u_) + golden_gamma));
    }

    const Item* picked = nullptr;

private:
    float u_, total_ = 0, picked_at_ = 0;
};

/// Sums what photons give a site. Tracing a ray to each would cost too much, so one of them, picked in proportion to
/// its share, is tested for all; that is right on average.
class PhotonSum {
public:
    explicit PhotonSum(float u) : pick_(u) {}

    void add(const Photon& photon, const Rgb& contribution) {
        const float weight = contribution.x + contribution.y + contribution.z;
        if (!(weight > 0)) return;
        sum_ += contribution;
        pick_.offer(photon, weight);
    }

    Rgb seen_from(const Scene& scene, const GatherSite& site) const {
        return pick_.picked && site.sees(scene, *pick_.picked) ? sum_ : Rgb(0);
    }

private:
    Rgb sum_{0};
    WeightedPick<Photon> pick_;
};

/// Kernels with a mean of 1 over a disc. `share` is the squared distance over the squared radius.
inline float epanechnikov(float share) {
    return 2 * (1 - share);
}

inline float cone(float share) {
    return 3 * (1 - std::sqrt(share));
}

inline bool is_lambertian(const Vertex& vertex) {
    const Lobes lobes = vertex.bsdf.lobes();
    return lobes.diffuse && !lobes.glossy && !lobes.specular && !lobes.transmits;
}

/// The BSDF of a vertex for photons, with the shading normal's share of the cosine.
class PhotonReflector {
public:
    explicit PhotonReflector(const Vertex& vertex)
        : vertex_(vertex),
          even_(is_lambertian(vertex) && dot(vertex.bsdf.shading_normal(), vertex.point.normal) > 0.99999f),
          value_(even_ ? Rgb(vertex.bsdf.scattering.albedo().diffuse * inv_pi) : Rgb(0)),
          reverse_pdf_(vertex.cosine(vertex.wo) * inv_pi) {}

    Rgb operator()(const Photon& photon) const { return even_ ? value_ : eval(photon.from.unpack()).value; }

    BsdfEval eval(const Vec3& from) const {
        if (even_) return {value_, vertex_.cosine(from) * inv_pi};
        const BsdfEval bsdf = vertex_.bsdf.eval(from);
        return {bsdf.value / std::max(vertex_.cosine(from), 1e-3f), bsdf.pdf};
    }

    float reverse_pdf(const Vec3& from) const { return even_ ? reverse_pdf_ : vertex_.bsdf.reverse_pdf(from); }

private:
    const Vertex& vertex_;
    bool even_;  // the same for every direction, as most surfaces are, which spares asking for each photon
    Rgb value_;
    float reverse_pdf_;
};

/// Whether photons describe the light that a vertex reflects well: most of it is diffuse.
inline bool is_matte(const Vertex& vertex) {
    const Lobes lobes = vertex.bsdf.lobes();
    if (!lobes.diffuse || !(lobes.glossy || lobes.specular)) return lobes.diffuse;
    const Scattering::Albedo albedo = vertex.bsdf.scattering.albedo();
    return 2 * mean(albedo.diffuse) >= mean(albedo.total);
}

}  // namespace kaustik
