#include "renderer/load/models/ply_stl/assimp_mesh.h"

#include <assimp/Importer.hpp>
#include <assimp/scene.h>

namespace kaustik {
namespace {

Vec3 from_assimp(const aiVector3D& v) {
    return {v.x, v.y, v.z};
}

void append_mesh(const aiMesh& part, AssimpMesh& result) {
    Mesh& mesh = result.mesh;
    const uint32_t base = mesh.positions.size();
    for (unsigned i = 0; i < part.mNumVertices; ++i) {
        mesh.positions.push_back(from_assimp(part.mVertices[i]));
        if (part.mNormals) mesh.normals.values.push_back(from_assimp(part.mNormals[i]));
        if (const aiVector3D* uvs = part.mTextureCoords[0]) mesh.uvs.values.emplace_back(uvs[i].x, uvs[i].y);
        if (const aiColor4D* c = part.mColors[0]) mesh.colours.values.emplace_back(c[i].r, c[i].g, c[i].b);
    }
    for (unsigned i = 0; part.mFaces && i < part.mNumFaces; ++i) {
        const unsigned count = part.mFaces[i].mNumIndices, *corners = part.mFaces[i].mIndices;
        if (count > 3) result.fans.push_back({uint32_t(mesh.triangles.size()), count});
        for (unsigned k = 2; k < count; ++k)
            mesh.triangles.push_back({base + corners[0], base + corners[k - 1], base + corners[k]});
    }
}

}  // namespace

AssimpMesh read_with_assimp(std::string_view bytes, const char* extension, const Location& file) {
    Assimp::Importer importer;
    const aiScene* scene = importer.ReadFileFromMemory(bytes.data(), bytes.size(), 0, extension);
    if (!scene) {
        const std::string reason = importer.GetErrorString();
        if (reason.find("bad_alloc") != std::string::npos) throw std::bad_alloc();
        file.fail("cannot be read: " + reason);
    }
    AssimpMesh result;
    for (unsigned i = 0; i < scene->mNumMeshes; ++i) append_mesh(*scene->mMeshes[i], result);
    return result;
}

}  // namespace kaustik
