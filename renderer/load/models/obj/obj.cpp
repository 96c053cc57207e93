#include <charconv>

#include "accel/machine/parallel.h"
#include "materials/base/files/text.h"
#include "renderer/load/models/formats.h"
#include "renderer/load/models/material_values.h"
#include "renderer/load/models/normals.h"
#include "renderer/load/models/obj/assign_materials.h"
#include "renderer/load/models/obj/chunk.h"
#include "renderer/load/models/statements.h"

namespace kaustik {
namespace {

std::vector<ObjChunk> split_into_chunks(std::string_view text) {
    constexpr size_t chunk_bytes = 256 << 10;
    std::vector<ObjChunk> chunks;
    for (size_t begin = 0; begin < text.size(); begin = chunks.back().end)
        chunks.push_back({.begin = begin, .end = next_statement_start(text, begin + chunk_bytes)});
    return chunks;
}

/// Tells each chunk what lies before it, and returns the totals.
ObjCounts accumulate_counts(std::vector<ObjChunk>& chunks) {
    ObjCounts total;
    for (ObjChunk& chunk : chunks) {
        chunk.before = total;
        total.positions += chunk.counts.positions;
        total.uvs += chunk.counts.uvs;
        total.normals += chunk.counts.normals;
        total.triangles += chunk.counts.triangles;
    }
    return total;
}

template <class T>
void allocate_corner_values(CornerValues<T>& attribute, size_t value_count, size_t triangle_count) {
    if (value_count == 0) return;
    attribute.values.assign(value_count + 1, T(0));
    attribute.indices.resize(triangle_count);
}

Mesh allocate_mesh(const ObjCounts& total, bool has_colours) {
    Mesh mesh;
    mesh.positions.resize(total.positions);
    mesh.triangles.resize(total.triangles);
    allocate_corner_values(mesh.uvs, total.uvs, total.triangles);
    allocate_corner_values(mesh.normals, total.normals, total.triangles);
    if (has_colours) mesh.colours.values.assign(total.positions, Vec3(1));
    return mesh;
}

std::vector<ObjChunk::Setting> gather(const std::vector<ObjChunk>& chunks,
                                      std::vector<ObjChunk::Setting> ObjChunk::*kind) {
    std::vector<ObjChunk::Setting> settings;
    for (const ObjChunk& chunk : chunks)
        for (const ObjChunk::Setting& setting : chunk.*kind)
            settings.push_back({chunk.before.triangles + setting.first_triangle, setting.text, setting.offset});
    return settings;
}

uint32_t smoothing_group(std::string_view arguments) {
    const std::string word = lower_case(without_comment(arguments));
    uint32_t group = word == "on";
    std::from_chars(word.data(), word.data() + word.size(), group);
    return group;
}

/// Written normals take precedence over a smoothing group.
void apply_smoothing_groups(Mesh& mesh, const std::vector<ObjChunk::Setting>& settings) {
    const auto lacks_normals = [&](size_t triangle) {
        return mesh.normals.empty() || mesh.normals.values[mesh.normals.indices[triangle][0]] == Vec3(0);
    };
    std::vector<uint32_t> groups;
    for (size_t i = 0; i < settings.size(); ++i) {
        const uint32_t group = smoothing_group(settings[i].text);
        const size_t end = i + 1 < settings.size() ? settings[i + 1].first_triangle : mesh.triangles.size();
        for (size_t triangle = settings[i].first_triangle; group != 0 && triangle < end; ++triangle) {
            if (!lacks_normals(triangle)) continue;
            groups.resize(mesh.triangles.size());
            groups[triangle] = group;
        }
    }
    if (!groups.empty()) smooth_by_groups(mesh, groups);
}

void report_warnings(const std::vector<ObjChunk>& chunks, const std::shared_ptr<const Source>& source,
                     Warnings& warnings) {
    ObjChunk whole;
    for (const ObjChunk& chunk : chunks)
        for (const auto& [offset, message] : chunk.warnings) whole.warn(offset, message);
    for (const auto& [offset, message] : whole.warnings) warnings.add(Location{source, offset}.brief(message));
}

}  // namespace

Model read_obj(ModelFile file) {
    const std::shared_ptr<const Source> source =
        std::make_shared<Source>(Source{file.path, decode_text(std::move(file.bytes), file.path)});
    const std::string_view text = source->text;
    std::vector<ObjChunk> chunks = split_into_chunks(text);
    parallel_for(chunks.size(), [&](size_t i) { survey_chunk(text, chunks[i]); });

    const ObjCounts total = accumulate_counts(chunks);
    require_mesh_size(file, total.triangles, std::max({total.positions, total.uvs, total.normals}));
    const auto has_colours = [](const ObjChunk& chunk) { return chunk.has_colours; };
    Mesh mesh = allocate_mesh(total, std::any_of(chunks.begin(), chunks.end(), has_colours));
    parallel_for(chunks.size(), [&](size_t i) { read_chunk(text, chunks[i], total, mesh); });
    for (const ObjChunk& chunk : chunks)
        for (const auto& [offset, message] : chunk.errors) Location{source, offset}.fail(message);
    report_warnings(chunks, source, file.context.warnings);

    parallel_for(chunks.size(), [&](size_t i) { retriangulate_concave(mesh, chunks[i].fans); });
    apply_smoothing_groups(mesh, gather(chunks, &ObjChunk::smoothing));
    for (auto* indices : {&mesh.normals.indices, &mesh.uvs.indices})
        if (*indices == mesh.triangles) *indices = std::vector<Triangle>();
    decode_vertex_colours(mesh.colours.values);

    std::vector<Value> materials(1);
    if (file.with_materials)
        materials = assign_materials(mesh, source, gather(chunks, &ObjChunk::libraries),
                                     gather(chunks, &ObjChunk::materials), file.context);
    return single_mesh_model(std::move(mesh), std::move(materials));
}

}  // namespace kaustik
