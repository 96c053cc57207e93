#include "renderer/load/models/formats.h"
#include "tests/fuzz/promises.h"

namespace kaustik::test {

/// An input is read as a wo3 file, and as a serialized one.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    for (const auto read : {read_wo3, read_serialized}) {
        try {
            LoadContext context;
            for (const Model::Piece& piece : read({"fuzz", {data, data + size}, true, context}).pieces)
                for (uint32_t i = 0; i < piece.mesh->triangles.size(); ++i) {
                    expect(is_finite(piece.mesh->surface(i, 0.3f, 0.3f).position), "positions are finite");
                    expect(piece.mesh->material_slot(i) < piece.materials.size(), "each slot has a material");
                }
        } catch (const InputError&) {
            continue;
        }
    }
    return 0;
}

}  // namespace kaustik::test
