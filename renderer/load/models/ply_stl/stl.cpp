#include <fmt/format.h>

#include <cstring>

#include "materials/base/files/text.h"
#include "renderer/load/models/ply_stl/assimp_mesh.h"
#include "renderer/load/models/statements.h"
#include "renderer/load/models/syntax.h"
#include "renderer/load/models/weld.h"

namespace kaustik {
namespace {

constexpr size_t stl_header_bytes = 84, stl_facet_bytes = 50;

/// What the header of a binary file promises.
size_t stl_facet_count(std::string_view bytes) {
    uint32_t count = 0;
    if (bytes.size() >= stl_header_bytes) std::memcpy(&count, &bytes[stl_header_bytes - sizeof(count)], sizeof(count));
    return count;
}

/// Binary files often start with "solid" too, but four letters of text would promise over 7 GB of facets.
bool is_binary_stl(std::string_view bytes) {
    const size_t count = stl_facet_count(bytes);
    if (count > 0 && bytes.size() >= stl_header_bytes + count * stl_facet_bytes) return true;
    const bool is_wide_text = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff") ||
                              bytes.substr(0, 10).find(std::string_view("o\0l\0", 4)) != std::string_view::npos;
    return !is_wide_text && bytes.substr(0, 512).find('\0') != std::string_view::npos;
}

std::string checked_binary_stl(ModelFile& file) {
    const size_t count = stl_facet_count(file.bytes), size = stl_header_bytes + count * stl_facet_bytes;
    if (file.bytes.size() < size)
        file.location().fail(fmt::format("is cut short, or is not STL: {} facets need {} bytes, and it has {}", count,
                                         size, file.bytes.size()));
    require_mesh_size(file, count, 3 * count);
    file.bytes.resize(size);
    return std::move(file.bytes);
}

/// The facets of all solids as one, in the one spelling that Assimp is sure to read. Stored normals add nothing.
std::string checked_text_stl(ModelFile& file) {
    const auto source = std::make_shared<Source>(Source{file.path, decode_text(std::move(file.bytes), file.path)});
    std::string plain = "solid s\n";
    size_t facets = 0, corners = 0;
    bool is_closed = false;
    StatementReader statement(source->text);
    const auto fail = [&](std::string_view message) { Location{source, statement.offset}.fail(message); };
    while (statement.next()) {
        is_closed = statement.is("endsolid") || statement.is("end");
        if (statement.is("vertex")) {
            const CheckedWords numbers = check_numbers(statement.arguments);
            if (!numbers.refused.empty() || numbers.count < 3) fail(not_a_number(numbers.refused));
            if (numbers.count > 3) fail("a vertex takes three numbers");
            if (corners++ == 0) plain += "facet normal 0 0 0\n";
            plain.append("vertex ").append(numbers.accepted) += '\n';
        } else if (statement.is("endfacet")) {
            if (corners != 3) fail(fmt::format("a facet needs 3 vertices, and this has {}", corners));
            corners = 0;
            ++facets;
        }
    }
    require_mesh_size(file, facets, 3 * facets);
    if (!is_closed || corners > 0) fail("the file is cut short: it should end with 'endfacet' and 'endsolid'");
    return plain + "endsolid s\n";
}

}  // namespace

Model read_stl(ModelFile file) {
    const bool is_binary = is_binary_stl(file.bytes);
    Mesh soup =
        read_with_assimp(is_binary ? checked_binary_stl(file) : checked_text_stl(file), "stl", file.location()).mesh;
    // Facets are flat, and exporters disagree on what the colour bits mean.
    Mesh mesh{std::move(soup.positions), std::move(soup.triangles)};
    check_and_tidy(mesh, file.location());
    weld_positions(mesh);
    Model model = single_mesh_model(std::move(mesh), {Value()});
    model.up = UpAxis::z;
    return model;
}

}  // namespace kaustik
