#include "renderer/load/foreign/mitsuba/reader.h"
#include "renderer/load/models/statements.h"

namespace kaustik::mitsuba {
namespace {

void read_filter(const Node* filter, Value& film, Reader& reader) {
    film.set("filter", "gaussian");
    if (!filter) return;
    const std::string& type = filter->type;
    if (type == "gaussian") {
        film.set("filter_radius", 4 * filter->number("stddev", 0.5));
    } else if (type == "box" || type == "tent") {
        film.set("filter", type);
        if (const Setting* radius = filter->find("radius")) film.set("filter_radius", radius->number());
    } else if (type == "mitchell" || type == "catmullrom" || type == "lanczos") {
        film.set("filter", type == "lanczos" ? "lanczos" : "mitchell");
        if (type == "catmullrom") reader.approximate(*filter, "Mitchell's filter stands in");
        filter->ignore_if("lobes", 3);
    } else {
        return reader.leave_out(*filter, "the Gaussian one stands in");
    }
    reader.report_unread(*filter);
}

/// Returns its width over its height.
double read_film(const Node& film, Reader& reader) {
    const double width = film.number("width", 768), height = film.number("height", 576);
    Value keys = Value::object({{"width", width}, {"height", height}});
    read_filter(film.child("rfilter"), keys, reader);
    const double left = film.number("crop_offset_x", 0), top = film.number("crop_offset_y", 0);
    const double columns = film.number("crop_width", width), rows = film.number("crop_height", height);
    if (columns != width || rows != height) keys.set("crop", Value::list({left, top, columns, rows}));
    const std::string format = film.text("pixel_format", "rgb");
    if (format == "rgba") keys.set("layers", Value::list({"alpha"}));
    if ((format != "rgb" && format != "rgba") ||
        (film.type != "hdrfilm" && film.type != "ldrfilm" && film.type != "tiledhdrfilm"))
        reader.approximate(film, "the picture is RGB");
    reader.set_section("film", std::move(keys), film);

    if (film.type == "ldrfilm") {
        const char* curve = film.text("tonemap_method", "gamma") == "reinhard" ? "reinhard" : "clamp";
        reader.set_section("display", Value::object({{"exposure", film.number("exposure", 0)}, {"tonemap", curve}}),
                           film);
        for (const double as_srgb : {-1., 2.2}) film.ignore_if("gamma", as_srgb);
    }
    film.ignore({"file_format", "component_format", "banner", "attach_log", "sample_border", "high_quality_edges",
                 "compensate"});
    reader.report_unread(film);
    return height > 0 ? width / height : 1;
}

void read_field_of_view(const Node& sensor, Value& camera) {
    if (const Setting* fov = sensor.find("fov")) {
        const std::string axis = sensor.text("fov_axis", "x");
        camera.set("fov", fov->number());
        camera.set("fov_axis", axis == "x" ? "horizontal" : axis == "y" ? "vertical" : axis);
        return;
    }
    // That of a 36 × 24 mm film.
    const Setting* length = sensor.find("focal_length");
    const double millimetres =
        !length ? 50
        : length->texts.empty()
            ? length->number()
            : parse_real(trimmed(length->text().substr(0, length->text().find("mm"))), length->location);
    camera.set("fov", std::atan2(std::hypot(36, 24) / 2, millimetres) * 360 / std::numbers::pi);
    camera.set("fov_axis", "diagonal");
    sensor.ignore({"fov_axis"});
}

Value read_camera(const Node& sensor, double aspect, Reader& reader) {
    const std::string& type = sensor.type;
    const Matrix to_world = sensor.matrix("to_world");
    const Vec3d ahead(0, 0, 1), right(-1, 0, 0);
    if (type == "spherical") return camera_keys("panoramic", to_world, ahead, right);

    const bool parallel = type == "orthographic" || type == "telecentric";
    Value camera = camera_keys(parallel ? "orthographic" : "perspective", to_world, ahead, right);
    const auto scale_along = [&](const Vec3d& axis) { return moved_vector(axis, to_world).length(); };
    const double far = sensor.number("far_clip", 1e4);
    if (parallel) {
        camera.set("height", 2 * scale_along(right));
        camera.set("fov_axis", "horizontal");
        if (const double stretch = scale_along(right) / scale_along({0, 1, 0}); std::abs(stretch - 1) > 1e-5)
            camera.set("pixel_aspect", stretch);
    } else {
        read_field_of_view(sensor, camera);
        const double shift_right = sensor.number("principal_point_offset_x", 0),
                     shift_down = sensor.number("principal_point_offset_y", 0);
        if (shift_right != 0 || shift_down != 0) camera.set("shift", Value::list({shift_right * aspect, -shift_down}));
    }
    if (type == "thinlens") {
        camera.set("aperture_radius", sensor.require("aperture_radius").number());
        camera.set("focus_distance", sensor.number("focus_distance", far));
    }
    if (type != "perspective" && type != "thinlens" && type != "orthographic")
        reader.leave_out(sensor, parallel ? "an orthographic one stands in" : "a perspective one stands in");
    camera.set("near", sensor.number("near_clip", 1e-2) * scale_along(ahead));
    camera.set("far", std::min(far * scale_along(ahead), types::largest));
    return camera;
}

}  // namespace

void read_sensor(const Node& sensor, Reader& reader) {
    const Node* film = sensor.child("film");
    const double aspect = read_film(film ? *film : Node{"film", "hdrfilm", "", sensor.location}, reader);
    reader.set_section("camera", read_camera(sensor, aspect, reader), sensor);
    reader.camera_medium = read_medium(sensor.child("medium"), reader);

    // Whatever its type, Sobol points converge to the same picture sooner.
    const Node none{"sampler", "", "", sensor.location}, *given = sensor.child("sampler"),
                                                         &sampler = given ? *given : none;
    reader.set_section("sampler",
                       Value::object({{"spp", sampler.number("sample_count", 4)}, {"seed", sampler.number("seed", 0)}}),
                       sampler);
    sensor.ignore({"shutter_open", "shutter_close", "focus_distance"});
    reader.report_unread(sensor);
}

void read_integrator(const Node& integrator, Reader& reader) {
    static const std::map<std::string, const char*> ours{{"path", "path"},
                                                         {"volpath", "path"},
                                                         {"volpathmis", "path"},
                                                         {"volpath_simple", "path"},
                                                         {"prb", "path"},
                                                         {"prb_basic", "path"},
                                                         {"prbvolpath", "path"},
                                                         {"prb_projective", "path"},
                                                         {"direct", "path"},
                                                         {"direct_projective", "path"},
                                                         {"ptracer", "light"},
                                                         {"bdpt", "bdpt"},
                                                         {"photonmapper", "photon"},
                                                         {"ppm", "sppm"},
                                                         {"sppm", "sppm"},
                                                         {"ao", "ao"}};
    const std::string& type = integrator.type;
    if (const Node* inner = integrator.child("integrator")) {
        const Draft::Nested nested(reader, integrator);
        reader.leave_out(integrator, "the one inside it is used");
        return read_integrator(*inner, reader);
    }
    const auto found = ours.find(type);
    const char* name = found != ours.end()                                   ? found->second
                       : type == "mlt" || type == "pssmlt" || type == "erpt" ? "bdpt"
                                                                             : "path";
    if (found == ours.end()) reader.leave_out(integrator, std::string(name) + " stands in");

    Value keys = typed(name);
    // Mitsuba counts the edges of a path, which are one more than its bounces.
    const double depth = type.starts_with("direct") ? 2 : integrator.number("max_depth", -1);
    if (depth >= 0) keys.set("max_bounces", std::clamp(depth - 1, 0., 1e9));
    reader.counts_crossings = depth >= 0 && (reader.is_legacy || type.find("volpath") == std::string::npos);
    if (const double reach = type == "ao" ? integrator.number("ray_length", -1) : -1; reach > 0)
        keys.set("distance", reach);
    if (integrator.flag("hide_emitters", false))
        reader.approximate(integrator, "'hide_emitters' is not read, so lights show");
    // Its other settings trade noise for time.
    reader.set_section("integrator", std::move(keys), integrator);
}

}  // namespace kaustik::mitsuba
