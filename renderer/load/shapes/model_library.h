#pragma once

#include <functional>
#include <map>
#include <tuple>

#include "materials/textures/texture_library.h"
#include "renderer/load/models/model.h"
#include "renderer/load/models/normals.h"

namespace kaustik {

/// The mesh files of one scene, each read once.
class ModelLibrary {
public:
    explicit ModelLibrary(LoadContext& context) : context_(context), textures_(context) {}

    struct Request {
        std::string path;
        Location named_at;
        bool with_materials;
    };

    /// Reads the files in parallel. Of several errors, the first request's is thrown.
    void load(const std::vector<Request>& requests);
    const Model& get(const Request& request);

    /// What `derive` makes of a mesh of this library, shared by all who give the same `recipe`.
    std::shared_ptr<Mesh> derived(const Mesh& mesh, const std::string& recipe,
                                  const std::function<std::shared_ptr<Mesh>()>& derive);

    LoadContext& context() const { return context_; }
    /// For displacement maps.
    TextureLibrary& textures() { return textures_; }

private:
    const std::string& identity(const std::string& path);

    LoadContext& context_;
    TextureLibrary textures_;
    std::map<std::string, std::string> identities_;
    std::map<std::string, Model> models_;
    std::map<std::pair<const Mesh*, std::string>, std::shared_ptr<Mesh>> derived_;
};

}  // namespace kaustik
