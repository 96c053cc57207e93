#include "renderer/load/foreign/pbrt/reader.h"

namespace kaustik::pbrt {
namespace {

const std::vector<double>* four_numbers(const Node& node, const char* name) {
    const Setting* setting = node.find(name);
    if (setting && setting->numbers.size() != 4) setting->fail("four numbers");
    return setting ? &setting->numbers : nullptr;
}

void read_filter(const Node& filter, Value& film, Reader& reader) {
    struct Kind {
        const char* ours;
        double radius;
    };
    static const std::map<std::string, Kind> kinds{{"box", {"box", 0.5}},
                                                   {"triangle", {"tent", 2}},
                                                   {"gaussian", {"gaussian", 2}},
                                                   {"mitchell", {"mitchell", 2}},
                                                   {"sinc", {"lanczos", 4}}};
    const auto found = kinds.find(filter.type);
    if (found == kinds.end()) return reader.leave_out(filter, "the box stands in");
    const auto radius_along = [&](const std::string& axis) {
        return filter.number(axis + "radius", filter.number(axis + "width", found->second.radius));
    };
    double radius = radius_along("x");
    if (radius != radius_along("y")) reader.approximate(filter, "it is as high as it is wide");
    if (filter.type == "gaussian") {
        // Ours ends at 4σ. Version 3 gives α = 1 / 2σ² instead.
        const double sigma = filter.number("sigma", std::sqrt(0.5 / std::max(filter.number("alpha", 2), 1e-3)));
        if (radius < 2.9 * sigma) reader.approximate(filter, "it is not cut off at its radius");
        radius = 4 * sigma;
    }
    film.set("filter", found->second.ours);
    film.set("filter_radius", radius);
    filter.ignore_if("tau", 3);
    reader.report_unread(filter);
}

Imath::V2d read_film(const Node& film, const Node& filter, Reader& reader) {
    const double width = film.number("xresolution", 1280), height = film.number("yresolution", 720);
    Value keys = Value::object({{"width", width}, {"height", height}});
    read_filter(filter, keys, reader);
    std::vector<double> edges{0, width, 0, height};  // left, right, top, bottom
    if (const std::vector<double>* shares = four_numbers(film, "cropwindow"))
        for (size_t i = 0; i < 4; ++i)
            edges[i] = std::ceil((i < 2 ? width : height) * std::clamp((*shares)[i], 0., 1.));
    if (const std::vector<double>* pixels = four_numbers(film, "pixelbounds")) edges = *pixels;
    if (edges != std::vector<double>{0, width, 0, height})
        keys.set("crop", Value::list({edges[0], edges[2], edges[1] - edges[0], edges[3] - edges[2]}));

    reader.exposure = film.number("iso", 100) / 100 * film.number("scale", 1);
    if (const Setting* clamp = film.find_any({"maxcomponentvalue", "maxsampleluminance"}))
        keys.set("clamp", clamp->number() * (reader.is_version_3 ? reader.exposure : 1));
    if (film.type != "rgb" && film.type != "image") reader.approximate(film, "the picture is RGB");
    if (const std::string sensor = film.text("sensor", "cie1931"); sensor != "cie1931")
        reader.approximate(film, "its 'sensor' is the CIE's observer");
    film.ignore({"filename", "diagonal", "savefp16"});
    film.ignore_if("whitebalance", 0);
    reader.set_section("film", std::move(keys), film);
    reader.report_unread(film);
    return {width, height};
}

/// The screen is the plane on which the field of view reaches from −1 to 1. Returns the frame's extent there, along the
/// "fov_axis" that it sets.
double fit_screen_window(const Node& camera, const Imath::V2d& film, Value& keys) {
    const std::vector<double>* given = four_numbers(camera, "screenwindow");
    if (!given && !camera.find("frameaspectratio")) {
        keys.set("fov_axis", "smaller");
        return 2;
    }
    const double aspect = camera.number("frameaspectratio", 1), right = std::max(aspect, 1.),
                 top = std::max(1 / aspect, 1.);
    const std::vector<double> window = given ? *given : std::vector{-right, right, -top, top};
    const double width = window[1] - window[0], height = window[3] - window[2];
    if (!(width > 0 && height > 0)) camera.location.fail("the 'screenwindow' has no area");
    if (const double stretch = width / film.x / (height / film.y); std::abs(stretch - 1) > 1e-5)
        keys.set("pixel_aspect", stretch);
    keys.set("shift", Value::list({(window[0] + window[1]) / 2 / height, (window[2] + window[3]) / 2 / height}));
    return height;
}

Value read_camera(const Placed& placement, const Imath::V2d& film, Reader& reader) {
    const Node& camera = *placement.node;
    const std::string& type = camera.type;
    if (determinant(placement.state.start) == 0) camera.location.fail("the camera's transform flattens space");
    const Matrix to_world = placement.state.start.inverse();
    if (placement.state.start != placement.state.end) reader.approximate(camera, "it does not move");
    const double exposure_time = camera.number("shutterclose", 1) - camera.number("shutteropen", 0);
    if (!reader.is_version_3) reader.exposure *= std::abs(exposure_time);

    if (type == "spherical" || type == "environment") {
        if (type == "spherical" && camera.text("mapping", "equalarea") != "equirectangular")
            reader.approximate(camera, "the picture is a lat-long map");
        return camera_keys("panoramic", to_world, {-1, 0, 0}, {0, 0, -1});
    }
    // Its x points right, so its space is left-handed unless the scene mirrors it.
    Value keys = camera_keys(type == "orthographic" ? "orthographic" : "perspective", to_world, {0, 0, 1}, {1, 0, 0});
    const double extent = fit_screen_window(camera, film, keys), scale = moved_vector({0, 1, 0}, to_world).length();
    if (type == "orthographic") {
        keys.set("height", extent * scale);
        camera.ignore_if("lensradius", 0);
        return keys;
    }
    if (type != "perspective") reader.leave_out(camera, "a perspective one stands in");
    constexpr double half_degree = std::numbers::pi / 360;
    const double fov = camera.number("fov", 2 * camera.number("halffov", type == "perspective" ? 45 : 20));
    keys.set("fov", extent == 2 ? fov : std::atan(std::tan(fov * half_degree) * extent / 2) / half_degree);
    if (const double radius = camera.number("lensradius", 0); radius > 0) {
        keys.set("aperture_radius", radius * scale);
        keys.set("focus_distance", camera.number("focaldistance", 1e6) * scale);
    }
    camera.ignore({"focaldistance"});
    return keys;
}

Value read_integrator(const Node& integrator, Reader& reader) {
    static const std::map<std::string, const char*> ours{
        {"path", "path"},       {"volpath", "path"},           {"simplepath", "path"},    {"simplevolpath", "path"},
        {"randomwalk", "path"}, {"lightpath", "light"},        {"bdpt", "bdpt"},          {"sppm", "sppm"},
        {"whitted", "whitted"}, {"directlighting", "whitted"}, {"ambientocclusion", "ao"}};
    const auto found = ours.find(integrator.type);
    const char* name = found != ours.end() ? found->second : integrator.type == "mlt" ? "bdpt" : "path";
    if (found == ours.end()) reader.leave_out(integrator, std::string(name) + " stands in");
    if (integrator.flag("regularize", false)) reader.approximate(integrator, "nothing is regularised");
    // Its other settings trade noise for time.
    Value keys = typed(name, {{"max_bounces", std::clamp(integrator.number("maxdepth", 5), 0.,
                                                         name == std::string("whitted") ? 1000 : 1e9)}});
    if (integrator.type == "ambientocclusion") keys.set("distance", integrator.number("maxdistance", types::largest));
    return keys;
}

}  // namespace

void read_options(const Location& whole_file, Reader& reader) {
    const auto option = [&](const char* family, const char* fallback) -> const Node& {
        const auto found = reader.options.find(family);
        return found != reader.options.end() ? *found->second : reader.new_node({family, fallback, "", whole_file});
    };
    const Imath::V2d size =
        read_film(option("film", "rgb"), option("filter", reader.is_version_3 ? "box" : "gaussian"), reader);
    const Placed camera = reader.camera ? *reader.camera : Placed{&option("camera", "perspective")};
    reader.set_section("camera", read_camera(camera, size, reader), *camera.node);
    reader.report_unread(*camera.node);
    reader.camera_medium = read_medium(camera.state.outside, reader);

    const Node &integrator = option("integrator", "volpath"), &sampler = option("sampler", "zsobol");
    reader.set_section("integrator", read_integrator(integrator, reader), integrator);
    // Whatever its type, Sobol points converge to the same picture.
    double samples = sampler.number("pixelsamples", sampler.number("xsamples", 4) * sampler.number("ysamples", 4));
    if (integrator.type == "mlt") samples = integrator.number("mutationsperpixel", 100);
    if (integrator.type == "sppm" && reader.is_version_3)
        samples = integrator.number("iterations", integrator.number("numiterations", 64));
    reader.set_section("sampler", Value::object({{"spp", samples}, {"seed", std::abs(sampler.number("seed", 0))}}),
                       sampler);
}

}  // namespace kaustik::pbrt
