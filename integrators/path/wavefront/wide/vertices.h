#pragma once

#include "integrators/path/wavefront/wave.h"
#include "integrators/path/wavefront/wide/queues.h"
#include "materials/surfaces/wide_scattering.h"
#include "renderer/render/transport/direct_light.h"

namespace kaustik::wide::KAUSTIK_ISA {

/// The twin of `Vertex`: the arrivals of one vector, with their BSDFs. Sorting makes most vectors hold one material.
class Vertices {
public:
    /// From this place in the wave's `order` on. Lanes past its end repeat the last.
    Vertices(wavefront::Wave& wave, size_t first) : wave_(wave), first_(first) {
        const size_t count = std::min(width, wave.order.size() - first);
        for (size_t lane = 0; lane < width; ++lane) members_[lane] = wave.order[first + std::min(lane, count - 1)];
        present = Mask::first(count);
        const auto arrival = own(wave.arrivals);
        const auto has = [&](wavefront::Trait trait) { return present && (arrival.traits & trait) != 0; };
        point = arrival.point;
        const Vec3s wo = -own(wave.paths.rays).direction;
        diffuse = has(wavefront::diffuse);
        smooth = diffuse || has(wavefront::glossy);
        transmits = has(wavefront::transmits);
        glossy = has(wavefront::glossy);
        specular = has(wavefront::specular);
        on_surface = !has(wavefront::in_medium);
        careful_ = present && arrival.group == 0;
        space_ = ShadingSpace<Floats>::at(point.normal, point.shading_normal, wo);
        space_.fold(space_.wo, space_.wo_height);
        for (Mask left = present && !careful_; any_lane(left);) {
            const int32_t group = wave.arrivals[members_[std::countr_zero(left.bits())]].group;
            add_part(*wave.plan.materials[group], left && arrival.group == group, arrival.uv);
            left = left && arrival.group != group;
        }
    }

    /// Their records among those that the wave has for each path.
    template <template <class> class Record>
    Record<Floats> own(const wavefront::Pile<Record<float>>& records) const {
        return gather<Record>([&](size_t lane) -> const Record<float>& { return records[members_[lane]]; });
    }

    Vec3s facing_normal() const { return select(space_.wo_height < 0, -point.shading_normal, point.shading_normal); }
    ReceiverOf<Floats> receiver() const {
        return {point.position, select(on_surface && !transmits, facing_normal(), Vec3s(0)), point.time};
    }
    Mask seen_from_back() const { return space_.wo_height < 0; }

    /// Turns the shading frames toward a tangent, but not those of anisotropic materials. Returns where it did.
    Mask align(const Vec3& tangent, Mask wanted) {
        uint32_t done = 0;
        each_lane(wanted && careful_, [&](size_t lane) {
            Vertex& vertex = careful(lane).vertex;
            if (vertex.finish->material->anisotropic) return;
            vertex.bsdf.align(tangent);
            done |= 1u << lane;
        });
        wanted = wanted && !careful_ && !anisotropic_;
        space_.align(Vec3s(tangent), wanted);
        return wanted || Mask::from_bits(done);
    }

    struct Lit {
        BsdfEvals bsdf;
        Mask behind_facet;  // then the density is 0
    };

    /// For light from a direction. What the facet itself hides is included, as by `Bsdf::eval_behind_facet`.
    Lit eval(const Vec3s& direction, Mask wanted) const {
        const Vec3s wi = space_.frame.to_local(direction);
        Lit lit{{}, space_.behind_facet(direction, space_.frame.z) && !careful_};
        Floats eta = 1;
        for (const Part& part : parts()) {
            if (no_lane(part.lanes && wanted)) continue;
            lit.bsdf = select_records(part.lanes, part.model.eval(space_.wo, wi), lit.bsdf);
            eta = select(part.lanes, part.model.eta, eta);
        }
        const Floats scale = correction(wi.z, dot(direction, point.normal), space_.eta_toward(wi, eta));
        lit.bsdf.value *= select(lit.behind_facet, Floats(1), scale);
        if (any_lane(wanted && careful_)) eval_carefully(direction, wanted && careful_, lit);
        lit.bsdf.pdf = select(lit.behind_facet, Floats(0), lit.bsdf.pdf);
        return lit;
    }

    BsdfSamples sample(const Vec2s& u, const Floats& u_lobe, Mask wanted) const {
        BsdfSamples drawn;
        for (const Part& part : parts())
            if (any_lane(part.lanes && wanted))
                drawn = select_records(part.lanes, part.model.sample(space_.wo, u, u_lobe), drawn);
        const Floats wi_z = drawn.direction.z;
        drawn.direction = space_.frame.to_world(drawn.direction);
        drawn.weight *= correction(wi_z, space_.keep_above_facet(drawn, wi_z), drawn.eta);
        if (no_lane(wanted && careful_)) return drawn;
        const Staged<Sample4Of> numbers({u, u_lobe, 0});
        const auto one = [&](size_t lane) {
            return careful(lane).vertex.bsdf.sample(numbers[lane].xy, numbers[lane].z);
        };
        return select_records(careful_, gather<BsdfSampleOf>(wanted && careful_, one), drawn);
    }

    /// Where `sample` would draw from a diffuse lobe. The answer does not depend on the numbers that a guide may warp.
    Mask picks_diffuse(const Floats& u_lobe, Mask wanted) const {
        Mask picked = false;
        for (const Part& part : parts())
            if (any_lane(part.lanes && wanted))
                picked = picked || (part.lanes && part.model.picks_diffuse(space_.wo, u_lobe));
        if (const Mask unsure = wanted && careful_; any_lane(unsure))
            picked = picked || (unsure && sample({0.4f, 0.6f}, u_lobe, unsure).lobe == Lobe::diffuse);
        return wanted && picked;
    }

    /// The mirror direction, then the refracted one. Only for careful vertices.
    std::array<BsdfSamples, 2> specular_pair(Mask wanted) const {
        auto reflected = Staged<BsdfSampleOf>::zeros(), refracted = reflected;
        each_lane(wanted, [&](size_t lane) {
            const SpecularPair pair = careful(lane).vertex.bsdf.specular();
            reflected.set(lane, pair[0]);
            refracted.set(lane, pair[1]);
        });
        return {reflected.all(), refracted.all()};
    }

    /// The contexts of paths that leave in these directions.
    Ints context_toward(const Vec3s& direction, Ints context, Mask wanted) const {
        wanted = wanted && careful_ && transmits && on_surface;
        if (no_lane(wanted)) return context;
        const Staged<Imath::Vec3> directions(direction);
        auto contexts = context.lanes();
        each_lane(wanted, [&](size_t lane) {
            const auto& [path, vertex] = careful(lane);
            contexts[lane] =
                wave_.context_for(path.nesting_toward(vertex, directions[lane]), path.dispersed, contexts[lane]);
        });
        return Ints::load(contexts.data());
    }

    /// Where shadow rays start.
    AnchorOf<Floats> shadow_start(Mask behind_facet) const {
        if (no_lane(behind_facet)) return point;
        const auto lifted = [&](size_t lane) {
            const int32_t path = members_[lane];
            return start_above_facets(wave_.scene.surfaces.world, wave_.hits[path], wave_.arrivals[path].point,
                                      -wave_.paths.rays[path].direction);
        };
        return select_records<AnchorOf>(behind_facet, gather<AnchorOf>(behind_facet, lifted), point);
    }

    Mask present;
    SurfacePointOf<Floats> point;
    Mask diffuse, glossy, specular, smooth, transmits, on_surface;

private:
    struct Part {
        Mask lanes;
        Scatterings model;
    };

    std::span<const Part> parts() const { return {parts_, part_count_}; }
    wavefront::CarefulVertex& careful(size_t lane) const { return wave_.careful[first_ + lane]; }

    Floats correction(Floats wi_z, Floats wi_height, Floats eta) const {
        return select(space_.is_consistent(wi_z, wi_height), 1 / square(eta), 0);
    }

    const TexturePoint& texture_point(size_t lane) {
        std::optional<TexturePoint>& known = texture_points_[lane];
        if (const int32_t path = members_[lane]; !known)
            known = wave_.scene.surfaces.texture_point(wave_.hits[path], wave_.arrivals[path].point,
                                                       wave_.paths.rays[path].direction,
                                                       wave_.paths.cargo[path].beam.width);
        return *known;
    }

    void add_part(const Material& material, Mask lanes, const Vec2s& uv) {
        Part& part = parts_[part_count_++];
        part.lanes = lanes;
        const std::function<const TexturePoint&(size_t)> point_of = [this](size_t lane) -> const TexturePoint& {
            return texture_point(lane);
        };
        part.model.make(material, {lanes, uv, point_of});
        if (!material.anisotropic) return;
        anisotropic_ = anisotropic_ || lanes;
        space_.align(gather<Imath::Vec3>(lanes, [&](size_t lane) { return texture_point(lane).dp_du; }), lanes);
    }

    void eval_carefully(const Vec3s& direction, Mask lanes, Lit& lit) const {
        const Staged<Imath::Vec3> directions(direction);
        uint32_t behind = 0;
        const auto one = [&](size_t lane) {
            const Bsdf& bsdf = careful(lane).vertex.bsdf;
            if (!bsdf.behind_facet(directions[lane])) return bsdf.eval(directions[lane]);
            behind |= 1u << lane;
            return BsdfEval{bsdf.eval_behind_facet(directions[lane])};
        };
        lit.bsdf = select_records(lanes, gather<BsdfEvalOf>(lanes, one), lit.bsdf);
        lit.behind_facet = lit.behind_facet || Mask::from_bits(behind);
    }

    wavefront::Wave& wave_;
    size_t first_;
    int32_t members_[width];
    Mask careful_, anisotropic_ = false;
    ShadingSpace<Floats> space_;
    size_t part_count_ = 0;
    Part parts_[width];
    std::optional<TexturePoint> texture_points_[width];
};

/// The twin of `Path::scatter` and `Emitters::leave`, but for the ray and the context.
inline PathStates scattered(PathStates path, const Vertices& vertex, const BsdfSamples& drawn) {
    path.throughput *= drawn.weight;
    path.from_normal = vertex.receiver().normal;
    path.bsdf_pdf = drawn.pdf;
    path.bounces += 1;
    path.surface_bounces += select(vertex.on_surface, Ints(1), 0);
    path.eta2 *= square(drawn.eta);
    path.beam = select_records(drawn.specular(), path.beam, {});
    return path;
}

}  // namespace kaustik::wide::KAUSTIK_ISA
