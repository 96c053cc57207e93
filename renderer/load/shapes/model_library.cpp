#include "renderer/load/shapes/model_library.h"

#include <exception>
#include <filesystem>

#include "accel/machine/parallel.h"
#include "materials/base/parameters/validate.h"
#include "materials/surfaces/material_library.h"

namespace kaustik {

const std::string& ModelLibrary::identity(const std::string& path) {
    const auto [entry, fresh] = identities_.try_emplace(path, path);
    if (fresh) {
        // The folder alone is resolved: a link to a mesh finds its materials beside the link.
        std::error_code error;
        const std::filesystem::path whole = std::filesystem::absolute(path, error);
        const std::filesystem::path folder = std::filesystem::canonical(whole.parent_path(), error);
        if (!error) entry->second = (folder / whole.filename()).string();
    }
    return entry->second;
}

void ModelLibrary::load(const std::vector<Request>& requests) {
    std::vector<Request> fresh;
    std::map<std::string, size_t> places;
    for (const Request& request : requests) {
        if (models_.contains(identity(request.path))) continue;
        const auto [place, added] = places.try_emplace(identity(request.path), fresh.size());
        if (added) fresh.push_back(request);
        fresh[place->second].with_materials |= request.with_materials;
    }
    std::vector<Model> models(fresh.size());
    std::vector<std::exception_ptr> errors(fresh.size());
    parallel_for(fresh.size(), [&](size_t i) {
        try {
            models[i] = load_model(fresh[i].path, fresh[i].named_at, fresh[i].with_materials, context_);
            for (Value& material : models[i].materials) {
                material.locate(fresh[i].named_at);
                if (!material.is(Value::Kind::null)) validate(material, types::material());
            }
        } catch (...) {
            errors[i] = std::current_exception();
        }
    });
    for (size_t i = 0; i < fresh.size(); ++i) {
        if (errors[i]) std::rethrow_exception(errors[i]);
        models_[identity(fresh[i].path)] = std::move(models[i]);
    }
}

const Model& ModelLibrary::get(const Request& request) {
    if (!models_.contains(identity(request.path))) load({request});
    return models_.at(identity(request.path));
}

std::shared_ptr<Mesh> ModelLibrary::derived(const Mesh& mesh, const std::string& recipe,
                                            const std::function<std::shared_ptr<Mesh>()>& derive) {
    std::shared_ptr<Mesh>& result = derived_[{&mesh, recipe}];
    if (!result) result = derive();
    return result;
}

}  // namespace kaustik
