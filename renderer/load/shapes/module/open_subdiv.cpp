#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <memory>

#include "renderer/load/shapes/loop_subdivision.h"

namespace kaustik {
namespace {

namespace Far = OpenSubdiv::Far;
namespace Sdc = OpenSubdiv::Sdc;

/// A vector with the two members that OpenSubdiv calls.
template <class Vector>
struct Weighted {
    Vector value{0};

    void Clear() { value = Vector(0); }
    void AddWithWeight(const Weighted& other, float weight) { value += other.value * weight; }
};

template <class Vector>
std::vector<Weighted<Vector>> weighted(const std::vector<Vector>& values) {
    std::vector<Weighted<Vector>> result;
    result.reserve(values.size());
    for (const Vector& value : values) result.push_back({value});
    return result;
}

Triangle as_triangle(const Far::ConstIndexArray& corners) {
    return {uint32_t(corners[0]), uint32_t(corners[1]), uint32_t(corners[2])};
}

template <class Vector>
CornerValues<Vector> refined_channel(const Far::TopologyRefiner& refiner, const CornerValues<Vector>& coarse,
                                     int channel) {
    std::vector<Weighted<Vector>> values = weighted(coarse.values);
    for (int level = 1; level <= refiner.GetMaxLevel(); ++level) {
        std::vector<Weighted<Vector>> finer(refiner.GetLevel(level).GetNumFVarValues(channel));
        Far::PrimvarRefiner(refiner).InterpolateFaceVarying(level, values, finer, channel);
        values = std::move(finer);
    }
    CornerValues<Vector> fine;
    for (const Weighted<Vector>& one : values) fine.values.push_back(one.value);
    const Far::TopologyLevel& last = refiner.GetLevel(refiner.GetMaxLevel());
    for (int face = 0; face < last.GetNumFaces(); ++face)
        fine.indices.push_back(as_triangle(last.GetFaceFVarValues(face, channel)));
    return fine;
}

void place_on_limit(const Far::TopologyRefiner& refiner, const Mesh& coarse, Mesh& fine) {
    const Far::PrimvarRefiner interpolator(refiner);
    std::vector<Weighted<Vec3>> points = weighted(coarse.positions);
    fine.material_slots = coarse.material_slots;
    for (int level = 1; level <= refiner.GetMaxLevel(); ++level) {
        std::vector<Weighted<Vec3>> finer(refiner.GetLevel(level).GetNumVertices());
        interpolator.Interpolate(level, points, finer);
        points = std::move(finer);
        if (fine.material_slots.empty()) continue;
        std::vector<uint32_t> slots(refiner.GetLevel(level).GetNumFaces());
        interpolator.InterpolateFaceUniform(level, fine.material_slots, slots);
        fine.material_slots = std::move(slots);
    }
    std::vector<Weighted<Vec3>> limit(points.size()), along(points.size()), across(points.size());
    interpolator.Limit(points, limit, along, across);
    for (size_t i = 0; i < points.size(); ++i) {
        fine.positions.push_back(limit[i].value);
        fine.normals.values.emplace_back(Vec3d(along[i].value).cross(Vec3d(across[i].value)).normalized());
    }
}

bool subdivide_by_loop(const Mesh& coarse, int levels, Mesh& fine) {
    const auto as_indices = [](const std::vector<Triangle>& triangles) {
        return reinterpret_cast<const Far::Index*>(triangles.data());
    };
    std::vector<Far::TopologyDescriptor::FVarChannel> channels;
    const auto add_channel = [&](const auto& attribute) {
        if (attribute.empty()) return;
        channels.emplace_back().numValues = int(attribute.values.size());
        channels.back().valueIndices = as_indices(attribute.indices);
    };
    add_channel(coarse.uvs);
    add_channel(coarse.colours);

    const std::vector<int> corner_counts(coarse.triangles.size(), 3);
    Far::TopologyDescriptor topology;
    topology.numVertices = int(coarse.positions.size());
    topology.numFaces = int(coarse.triangles.size());
    topology.numVertsPerFace = corner_counts.data();
    topology.vertIndicesPerFace = as_indices(coarse.triangles);
    topology.numFVarChannels = int(channels.size());
    topology.fvarChannels = channels.data();

    Sdc::Options rules;
    rules.SetVtxBoundaryInterpolation(Sdc::Options::VTX_BOUNDARY_EDGE_ONLY);
    rules.SetFVarLinearInterpolation(Sdc::Options::FVAR_LINEAR_ALL);
    using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
    const std::unique_ptr<Far::TopologyRefiner> refiner(
        Factory::Create(topology, Factory::Options(Sdc::SCHEME_LOOP, rules)));
    if (!refiner) return false;
    Far::TopologyRefiner::UniformOptions depth(levels);
    depth.fullTopologyInLastLevel = true;  // the limit needs it
    refiner->RefineUniform(depth);

    place_on_limit(*refiner, coarse, fine);
    const Far::TopologyLevel& last = refiner->GetLevel(levels);
    for (int face = 0; face < last.GetNumFaces(); ++face)
        fine.triangles.push_back(as_triangle(last.GetFaceVertices(face)));
    if (!coarse.uvs.empty()) fine.uvs = refined_channel(*refiner, coarse.uvs, 0);
    if (!coarse.colours.empty()) fine.colours = refined_channel(*refiner, coarse.colours, int(channels.size()) - 1);
    return true;
}

}  // namespace

extern "C" const Subdivider kaustik_subdivision{subdivide_by_loop};

}  // namespace kaustik
