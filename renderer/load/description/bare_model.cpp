#include "renderer/load/description/bare_model.h"

#include <filesystem>
#include <set>

#include "materials/base/image/write_image.h"
#include "materials/base/parameters/validate.h"
#include "renderer/load/description/framing.h"
#include "renderer/load/shapes/model_library.h"
#include "renderer/render/film/film_settings.h"
#include "renderer/scene/placement/transforms.h"

namespace kaustik {
namespace {

const Declaration& model_settings_declaration() {
    static const Declaration declaration{"the settings",
                                         "",
                                         {optional("view", types::record(view_declaration), Value::object(), ""),
                                          optional("film", types::record(film_declaration), Value::object(), "")}};
    return declaration;
}

Vec3 direction_from(float azimuth_degrees, float elevation_degrees) {
    const float azimuth = radians(azimuth_degrees), elevation = radians(elevation_degrees);
    return {std::sin(azimuth) * std::cos(elevation), std::sin(elevation), std::cos(azimuth) * std::cos(elevation)};
}

/// The transform that brings an axis to y.
Value upright_steps(UpAxis up) {
    if (up == UpAxis::y) return Value::list();
    const Vec3 axis = up == UpAxis::z ? Vec3(-1, 0, 0) : Vec3(0, 0, 1);
    return Value::list({Value::object({{"rotate", Value::object({{"axis", axis}, {"degrees", 90}})}})});
}

/// Neutral, so that colours stay true: bright overhead, and dark below as a backdrop for a camera that looks down.
std::string studio_sky() {
    constexpr float ground = 0.07f, zenith = 0.8f;
    Image sky(4, 64);
    for (int row = 0; row < sky.height; ++row) {
        const float height = std::cos(pi * (float(row) + 0.5f) / float(sky.height));
        const float rise = std::clamp((height + 0.35f) / 0.85f, 0.f, 1.f);
        for (int column = 0; column < sky.width; ++column)
            sky.set_rgb(row * sky.width + column, Rgb(std::lerp(ground, zenith, rise * rise * (3 - 2 * rise))));
    }
    return encode_image("exr", sky);
}

/// With a sun over the camera's left shoulder, they bring a white surface to about 1.
Value studio_lights(const std::string& model_path, float view_azimuth, LoadContext& context) {
    const std::string sky_path = std::filesystem::absolute(model_path).string() + "#sky.exr";
    context.embed(sky_path, studio_sky());
    return Value::list(
        {Value::object({{"type", "environment"}, {"file", sky_path}}),
         Value::object(
             {{"type", "directional"}, {"direction", -direction_from(view_azimuth - 45, 40)}, {"irradiance", 1.3}})});
}

/// By name, for --camera; those without a name of their own get a number.
Value named_cameras(const std::vector<Value>& cameras) {
    Value named = Value::object();
    std::set<std::string> taken{""};
    for (Value camera : cameras) {
        while (!taken.insert(camera.key).second) camera.key += std::to_string(named.children().size() + 1);
        named.edit_children().push_back(std::move(camera));
    }
    return named;
}

}  // namespace

const Declaration& view_declaration() {
    static const Declaration declaration{
        "view",
        "How a mesh file is shown when it is rendered by itself; only for --set.",
        {optional("up", types::one_of({"x", "y", "z"}), {}, "The model's axis that points up; by default a guess."),
         optional("azimuth", types::number(-360, 360), 30, "Of the camera, in degrees to the right of the front."),
         optional("elevation", types::number(-89, 89), 20, "Of the camera, in degrees above the horizon."),
         optional("fov", types::number(1, 120), 30, "The full vertical angle, in degrees.")}};
    return declaration;
}

Value scene_for_model(const std::string& path, const Value& settings, ModelLibrary& models) {
    validate(settings, types::record(model_settings_declaration));
    const Parameters given(settings, model_settings_declaration());
    const Parameters view = given.record("view"), film = given.record("film");
    const Model& model = models.get({path, {}, true});

    const UpAxis up = view.has("up") ? view.choice<UpAxis>("up") : guess_up_axis(model);
    Value steps = upright_steps(up);
    const Matrix upright = read_transform(steps);
    const std::string file = std::filesystem::path(path).filename();
    Value scene = Value::object(
        {{"film", film.object()},
         {"shapes",
          Value::list({Value::object({{"type", "mesh"}, {"file", file}, {"transform", std::move(steps)}})})}});

    float azimuth = view.number("azimuth");
    if (model.cameras.empty() || given.has("view")) {
        const Viewpoint viewpoint{direction_from(azimuth, view.number("elevation")), view.number("fov"),
                                  film.number("width") / film.number("height")};
        scene.set("camera", framing_camera(model, upright, viewpoint));
    } else {
        const Value& first = scene.set("cameras", named_cameras(model.cameras)).children()[0];
        const Vec3d backward = first.find("position")->vector() - first.find("look_at")->vector();
        azimuth = float(std::atan2(backward.x, backward.z)) * 180 / pi;
        if (!film.has("height") && model.aspect_ratio > 0)
            scene.find("film")->set("height",
                                    std::round(film.number("width") / std::clamp(model.aspect_ratio, 0.1, 10.)));
    }

    if (model.lights.empty() || up != UpAxis::y) {
        scene.set("lights", studio_lights(path, azimuth, models.context()));
    } else {
        // Real candelas give pixels of any size.
        scene.set("lights", Value::list(model.lights));
        scene.set("display", Value::object({{"exposure", "auto"}}));
    }
    scene.locate({std::make_shared<Source>(Source{path, ""})});
    return scene;
}

}  // namespace kaustik
