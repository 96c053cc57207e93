// An input is an OBJ file, then a form feed and the file m.mtl.

#include <cctype>

#include "materials/base/files/text.h"
#include "materials/base/image/write_image.h"
#include "materials/base/parameters/validate.h"
#include "materials/surfaces/material_library.h"
#include "renderer/load/models/limits.h"
#include "renderer/load/models/model.h"
#include "renderer/load/models/statements.h"
#include "tests/fuzz/promises.h"
#include "tests/support/files.h"

namespace kaustik::test {
namespace {

/// The model lies one folder down, since textures are also sought in "../textures".
struct ObjFolder : ScratchFolder {
    ObjFolder() { write("model/maps/a.png", encode_image("png", Image(2, 2))); }
};

bool may_name_outside(const std::string& bytes) {
    const std::string text = decode_text(bytes, "fuzz");
    for (StatementReader statement(text); statement.next();) {
        if (statement.is("f")) continue;
        if (statement.arguments.find("..") != std::string_view::npos) return true;
        unsigned char previous = ' ';
        for (const char c : statement.arguments) {
            if ((c == '/' || c == '\\') && !std::isalnum(previous)) return true;
            previous = c;
        }
    }
    return false;
}

template <class T>
void expect_indices(const Mesh& mesh, const CornerValues<T>& attribute) {
    if (attribute.empty()) return;
    const std::vector<Triangle>& indices = attribute.indices.empty() ? mesh.triangles : attribute.indices;
    expect(indices.size() == mesh.triangles.size(), "each triangle has corner values");
    for (const Triangle& triangle : indices)
        for (const uint32_t index : triangle) expect(index < attribute.values.size(), "indices are in range");
}

void expect_sound(const Model& model) {
    const Mesh& mesh = *model.pieces.at(0).mesh;
    expect_indices(mesh, CornerValues<Vec3>{mesh.positions, {}});
    expect_indices(mesh, mesh.normals);
    expect_indices(mesh, mesh.uvs);
    expect_indices(mesh, mesh.colours);
    for (const Vec3& position : mesh.positions) expect(is_in_range(position), "positions are finite");
    for (const Vec3& normal : mesh.normals.values)
        expect(normal == Vec3(0) || std::abs(normal.length() - 1) < 1e-3f, "normals are of unit length or zero");
    for (uint32_t i = 0; i < mesh.triangles.size(); ++i)
        expect(mesh.material_slot(i) < model.pieces[0].materials.size(), "each triangle has a material");
    for (const Value& material : model.materials)
        if (!material.is(Value::Kind::null)) validate(material, types::material());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    static const ObjFolder folder;
    const std::string input(data, data + size);
    const size_t split = std::min(input.find('\f'), size);
    const std::string obj = input.substr(0, split), mtl = input.substr(std::min(split + 1, size));
    Model model;
    try {
        if (may_name_outside(obj) || may_name_outside(mtl)) return 0;
        folder.write("model/m.mtl", mtl);
        LoadContext context;
        model = load_model(folder.write("model/m.obj", obj), {}, true, context);
    } catch (const InputError&) {
        return 0;
    }
    expect_sound(model);
    return 0;
}

}  // namespace kaustik::test
