#include "renderer/load/models/obj/chunk.h"

#include <fmt/format.h>
#include <tiny_obj_loader.h>

#include <istream>

#include "renderer/load/models/limits.h"
#include "renderer/load/models/statements.h"
#include "renderer/load/models/syntax.h"

namespace kaustik {
namespace {

/// Stands on both sides of tinyobjloader, which takes any word for a number and any number for an index. As a stream it
/// hands over one checked statement at a time, so the callbacks that check the values know the line.
class ChunkReader : public std::streambuf {
public:
    ChunkReader(std::string_view text, ObjChunk& chunk, const ObjCounts& total, Mesh& mesh)
        : statement_(text.substr(chunk.begin, chunk.end - chunk.begin)),
          chunk_(chunk),
          total_(total),
          next_(chunk.before),
          mesh_(mesh) {}

    void read() {
        tinyobj::callback_t callbacks;
        callbacks.vertex_cb = [](void* self, float x, float y, float z, float) { of(self).add_position({x, y, z}); };
        callbacks.normal_cb = [](void* self, float x, float y, float z) { of(self).add_normal({x, y, z}); };
        callbacks.texcoord_cb = [](void* self, float u, float v, float) { of(self).add_uv({u, v, 0}); };
        callbacks.index_cb = [](void* self, tinyobj::index_t* corners, int n) { of(self).add_face(corners, n); };
        std::istream stream(this);
        stream.exceptions(std::ios::badbit);
        tinyobj::LoadObjWithCallback(stream, callbacks, this);
    }

private:
    static ChunkReader& of(void* self) { return *static_cast<ChunkReader*>(self); }

    size_t offset() const { return chunk_.begin + statement_.offset; }

    void fail(std::string message) {
        if (chunk_.errors.empty()) chunk_.errors.push_back({offset(), std::move(message)});
    }

    int_type underflow() override {
        line_.clear();
        while (line_.empty() && chunk_.errors.empty() && statement_.next()) {
            if (statement_.is("v")) pass_position();
            if (statement_.is("f")) pass_face();
            if (statement_.is("vn")) pass_attribute("vn ", 3);
            if (statement_.is("vt")) pass_attribute("vt ", 1);
        }
        if (line_.empty()) return traits_type::eof();
        line_ += '\n';
        setg(line_.data(), line_.data(), line_.data() + line_.size());
        return line_[0];
    }

    void pass(std::string_view keyword, std::string_view arguments) { line_.append(keyword).append(arguments); }

    void pass_position() {
        const CheckedWords numbers = check_numbers(statement_.arguments);
        if (!numbers.refused.empty() || numbers.count < 3) return fail(not_a_number(numbers.refused));
        pass("v ", numbers.accepted);
        if (numbers.count < 6) return;
        // The callback has no room for a colour.
        std::string_view rest = numbers.accepted;
        for (int axis = 0; axis < 3; ++axis) take_word(rest);
        for (int channel = 0; channel < 3; ++channel)
            mesh_.colours.values[next_.positions][channel] = parse_number(take_word(rest)).value_or(0);
    }

    /// Exporters write "nan" or "1.#IND" for the normals and UVs of degenerate faces; the shape is right without them.
    void pass_attribute(std::string_view keyword, size_t least_count) {
        const CheckedWords numbers = check_numbers(statement_.arguments);
        if (spells_non_finite(numbers.refused)) {
            chunk_.warn(offset(), "normals and texture coordinates that are not finite are taken as zero");
            return pass(keyword, "0 0 0");
        }
        if (!numbers.refused.empty() || numbers.count < least_count) return fail(not_a_number(numbers.refused));
        pass(keyword, numbers.accepted);
    }

    void pass_face() {
        const CheckedWords corners = check_corners(statement_.arguments);
        if (!corners.refused.empty())
            return fail(fmt::format("'{}' is not a corner: expected v, v/vt, v//vn or v/vt/vn, with indices up to {}",
                                    printable(corners.refused), max_mesh_elements));
        if (corners.count > max_polygon_corners)
            return fail(
                fmt::format("a face of {} corners is over the limit of {}", corners.count, max_polygon_corners));
        if (corners.count < 3) return chunk_.warn(offset(), "faces with fewer than three corners are left out");
        if (!corners.has_open_slash) return pass("f ", corners.accepted);
        // tinyobjloader would fill the gap from the next corner.
        line_ += 'f';
        for (std::string_view rest = corners.accepted; !rest.empty();) {
            pass(" ", take_word(rest));
            if (line_.back() == '/') line_ += '0';
        }
    }

    const Vec3& in_range(const Vec3& v) {
        if (!is_in_range(v)) fail(fmt::format("a number is beyond ±{}", max_coordinate));
        return v;
    }

    void add_position(const Vec3& position) { mesh_.positions[next_.positions++] = in_range(position); }
    void add_normal(const Vec3& normal) { mesh_.normals.values[next_.normals++] = in_range(normal).normalized(); }
    void add_uv(const Vec3& uv) { mesh_.uvs.values[next_.uvs++] = {in_range(uv).x, uv.y}; }

    /// Negative indices count back from the values so far.
    uint32_t resolve(int written, size_t so_far, size_t total, const char* noun) {
        const int64_t index = written < 0 ? int64_t(so_far) + written : int64_t(written) - 1;
        if (index >= 0 && size_t(index) < total) return index;
        fail(fmt::format("there is no {} {}: {} {}, numbered from 1", noun, written,
                         written < 0 ? "the lines before have" : "the file has", written < 0 ? so_far : total));
        return 0;
    }

    /// Some exporters number normals and UVs that they do not write at all.
    uint32_t resolve_optional(int written, size_t so_far, size_t total, const char* noun) {
        if (written != 0 && total == 0)
            chunk_.warn(offset(), fmt::format("faces name a {}, but the file has none; they do without", noun));
        return written == 0 || total == 0 ? total : resolve(written, so_far, total, noun);
    }

    void add_face(const tinyobj::index_t* corners, int count) {
        if (count > 3) chunk_.fans.push_back({uint32_t(next_.triangles), uint32_t(count)});
        Triangle positions{}, uvs{}, normals{};
        for (int i = 0; i < count; ++i) {
            const int k = std::min(i, 2);
            positions[k] = resolve(corners[i].vertex_index, next_.positions, total_.positions, "vertex");
            uvs[k] = resolve_optional(corners[i].texcoord_index, next_.uvs, total_.uvs, "texture coordinate");
            normals[k] = resolve_optional(corners[i].normal_index, next_.normals, total_.normals, "normal");
            if (i < 2) continue;
            if (total_.uvs > 0) mesh_.uvs.indices[next_.triangles] = uvs;
            if (total_.normals > 0) mesh_.normals.indices[next_.triangles] = normals;
            mesh_.triangles[next_.triangles++] = positions;
            for (Triangle* triangle : {&positions, &uvs, &normals}) (*triangle)[1] = (*triangle)[2];
        }
    }

    StatementReader statement_;
    ObjChunk& chunk_;
    const ObjCounts& total_;
    ObjCounts next_;
    Mesh& mesh_;
    std::string line_;
};

}  // namespace

void read_chunk(std::string_view text, ObjChunk& chunk, const ObjCounts& total, Mesh& mesh) {
    ChunkReader(text, chunk, total, mesh).read();
}

}  // namespace kaustik
