#include "materials/base/image/write_image.h"
#include "tests/renderer/foreign/foreign_scene.h"

namespace kaustik::test {
namespace {

/// By default the camera looks from the origin along +z, with x to the right. `world` starts on line 2.
std::string pbrt_scene(const std::string& world, const std::string& camera = R"(Camera "perspective")") {
    return R"(Film "rgb" "integer xresolution" 2 "integer yresolution" [2] PixelFilter "box" Sampler "halton" "integer pixelsamples" 64 )" +
           camera + " WorldBegin\n" + world;
}

/// It fills the view, and faces the camera.
const std::string wall =
    R"( Shape "trianglemesh" "point3 P" [-9 -9 1  -9 9 1  9 9 1  9 -9 1] "integer indices" [0 1 2 0 2 3] )";
const std::string glowing = R"( Material "diffuse" "rgb reflectance" [0 0 0] AreaLightSource "diffuse" )";

TEST_CASE_FIXTURE(ForeignScene, "pbrt's camera is left-handed, unless the scene mirrors it") {
    const std::string top_right = glowing + R"(Shape "bilinearmesh" "point3 P" [0 0 1  0 9 1  9 0 1  9 9 1])";
    for (const char* integrator : {"path", "raster"}) {
        const std::vector<std::string> settings{std::string("integrator.type=") + integrator};
        const Image plain = render("s.pbrt", pbrt_scene(top_right), settings);
        check_colour(plain.rgb(1, 0), Rgb(1));
        check_colour(plain.rgb(0, 0) + plain.rgb(1, 1), Rgb(0));
        check_colour(
            render("s.pbrt", pbrt_scene(top_right, R"(Scale -1 1 1 Camera "perspective")"), settings).rgb(0, 0),
            Rgb(1));
    }
    const Image from_behind =
        render("s.pbrt", pbrt_scene(glowing + R"("bool twosided" true )" + top_right.substr(glowing.size()),
                                    R"(LookAt 0 0 2  0 0 0  0 1 0 Camera "perspective")"));
    check_colour(from_behind.rgb(0, 0), Rgb(1));
}

TEST_CASE_FIXTURE(ForeignScene, "pbrt's field of view is that of the smaller side, at any resolution") {
    for (const auto& [width, height] : {std::pair(8, 2), std::pair(2, 8)}) {
        load("s.pbrt", pbrt_scene(""), {fmt::format("film.width={}", width), fmt::format("film.height={}", height)});
        const Vec3 corner = job->scene->camera.ray({0, 0}, Vec2(0.5f), 0).ray.direction;
        CHECK(-corner.x / corner.z == doctest::Approx(width / 2.));
        CHECK(corner.y / corner.z == doctest::Approx(height / 2.));
    }
}

TEST_CASE_FIXTURE(ForeignScene,
                  "the front of a pbrt mesh follows its normals and ReverseOrientation, and survives mirroring") {
    const std::string away = R"("normal N" [0 0 1 0 0 1 0 0 1 0 0 1])";
    const auto seen = [&](const std::string& world) {
        return mean_colour(render("s.pbrt", pbrt_scene(glowing + world)));
    };
    check_colour(seen(wall), Rgb(1));
    check_colour(seen("Scale -1 1 1" + wall), Rgb(1));
    check_colour(seen("ReverseOrientation" + wall), Rgb(0));
    check_colour(seen(wall + away), Rgb(0));
    check_colour(seen("ReverseOrientation" + wall + away), Rgb(1));
}

TEST_CASE_FIXTURE(ForeignScene, "pbrt's graphics state nests, and names may come before their definitions") {
    write("moves.pbrt.gz", packed("Translate 0 10 0", true));
    write("ball.pbrt", R"(Scale 5 5 5 Shape "sphere" "float radius" 0.2)");
    load("s.pbrt", pbrt_scene(R"(
        AttributeBegin Translate 100 0 0 CoordinateSystem "far" Material "dielectric" AttributeEnd
        NamedMaterial "later" Attribute "shape" "float radius" 2
        ObjectBegin "pair" Shape "sphere" ObjectEnd
        Include "moves.pbrt.gz" Import "ball.pbrt" ObjectInstance "pair"
        CoordSysTransform "far" Rotate 90 0 0 1 Translate 0 1 0 Shape "sphere" "float radius" 0.5
        MakeNamedMaterial "later" "string type" "conductor" "spectrum eta" "metal-Au-eta" "spectrum k" "metal-Au-k" "float roughness" 0.0016)"));
    CHECK(warnings().empty());
    CHECK(job->scene->box.min.equalWithAbsError({-2, -0.5f, -2}, 1e-3f));
    CHECK(job->scene->box.max.equalWithAbsError({99.5f, 12, 2}, 1e-3f));
    CHECK(at({"materials"}).children().size() == 1);
    CHECK(at({"materials", "later", "extinction", "0"}).number() == doctest::Approx(3.983));
    CHECK(at({"materials", "later", "roughness"}).number() == doctest::Approx(0.2));
    CHECK(at({"integrator", "max_bounces"}).number() == 5);
}

TEST_CASE_FIXTURE(ForeignScene, "pbrt's skies lie as each version has them") {
    // Each texel holds its own place in the image.
    Image map(64, 64);
    for (int i = 0; i < 64 * 64; ++i) map.set_rgb(i, Rgb(float(i % 64) + 0.5f, float(i >> 6) + 0.5f, 0) / 64.f);
    write("map.exr", encode_image("exr", map));
    const auto place_of = [&](const Vec3& direction) {
        return job->scene->lights.distant().at(0)->radiance(direction.normalized());
    };

    load("s.pbrt", pbrt_scene(R"(LightSource "infinite" "string filename" "map.exr")"));
    check_colour(place_of({0, 0, 1}), {0.5f, 0.5f, 0}, 0.03f);
    // Half the sphere lies within the diamond, whose sides are the equator.
    check_colour(place_of({1, 1, 0}), {0.75f, 0.75f, 0}, 0.02f);
    check_colour(place_of({-std::sqrt(3.f), 0, 1}), {0.5f - std::sqrt(0.5f) / 2, 0.5f, 0}, 0.02f);
    check_colour(place_of({std::sqrt(1.5f), -std::sqrt(1.5f), -1}), {1 - std::sqrt(0.5f) / 4, std::sqrt(0.5f) / 4, 0},
                 0.02f);

    load("s.pbrt", pbrt_scene(R"(LightSource "infinite" "string mapname" "map.exr" WorldEnd)"));
    check_colour(place_of({0, 1, 1}), {0.25f, 0.25f, 0});
    check_colour(place_of({-1, 0, 0}), {0.5f, 0.5f, 0});
}

TEST_CASE_FIXTURE(ForeignScene, "pbrt's spectra become colours") {
    const auto emitted = [&](const std::string& spectrum, const char* ending = "") {
        load("s.pbrt", pbrt_scene(R"(LightSource "infinite" )" + spectrum + ending));
        return Rgb(Vec3(at({"lights", "0", "radiance"}).vector()));
    };
    // The CIE's illuminant A is a black body, and E has the same power at each wavelength.
    const Rgb tungsten_lamp(1.845f, 0.826f, 0.233f), flat(1.205f, 0.948f, 0.909f);
    check_colour(emitted(R"("blackbody L" 2856 "float scale" 3)"), tungsten_lamp * 3);
    check_colour(emitted(R"("spectrum L" "stdillum-A")"), tungsten_lamp);
    check_colour(emitted(R"("spectrum L" [300 7 900 7])"), flat);
    write("flat.spd", "# nanometres, power\n300 7\n900 7\n");
    check_colour(emitted(R"("spectrum L" "flat.spd")", " WorldEnd"), flat * 7);
}

TEST_CASE_FIXTURE(ForeignScene, "pbrt's coated diffuse reflects what its layers add up to") {
    // Head on, 4% is reflected. Of the light under a flat coat of index 1.5, 59.6% is sent back down.
    const std::string world =
        R"(LightSource "infinite" Material "coateddiffuse" "float thickness" 0 "rgb reflectance" [0.2 0.5 0.8])" + wall;
    const auto expected = [](float pigment) {
        return 0.04f + 0.96f * pigment * (1 - 0.5963f) / (1 - pigment * 0.5963f);
    };
    check_colour(mean_colour(render("s.pbrt", pbrt_scene(world), {"camera.fov=1", "sampler.spp=1024"})),
                 {expected(0.2f), expected(0.5f), expected(0.8f)});
}

TEST_CASE_FIXTURE(ForeignScene, "pbrt's large, partial and subdivided shapes have their areas") {
    // A lamp of radiance 1 gives π times its area.
    const auto area_of = [&](const std::string& shape) {
        double power = 0;
        for (const auto& light : load("s.pbrt", pbrt_scene(glowing + shape)).scene->lights.all())
            power += light->power();
        return power / pi;
    };
    CHECK(area_of(R"(Shape "disk" "float innerradius" 0.5 "float phimax" 90)") ==
          doctest::Approx(0.75 * pi / 4).epsilon(1e-3));
    CHECK(area_of(R"(Shape "cylinder" "float radius" 2 "float zmin" 0)") == doctest::Approx(4 * pi).epsilon(1e-3));
    CHECK(area_of(R"(Shape "cone" "float radius" 3 "float height" 4)") == doctest::Approx(15 * pi).epsilon(1e-3));

    // Loop's limit rule moves a vertex of valence 4 to 24/55 of its distance from the mean of its neighbours.
    load("s.pbrt",
         pbrt_scene(R"(Shape "loopsubdiv" "integer levels" 2 "point3 P" [0 0 1 1 0 0 0 1 0 -1 0 0 0 -1 0 0 0 -1]
        "integer indices" [0 1 2 0 2 3 0 3 4 0 4 1 5 2 1 5 3 2 5 4 3 5 1 4])"));
    CHECK(job->scene->surfaces.world.triangle_count() == 8 * 16);
    CHECK(job->scene->box.max.z == doctest::Approx(24. / 55).epsilon(1e-4));
}

TEST_CASE_FIXTURE(ForeignScene, "broken pbrt scenes are refused with their line") {
    std::string deep;
    for (int i = 0; i < 300; ++i) deep += "AttributeBegin ";
    const std::pair<std::string, const char*> faults[]{
        {"Shaep \"sphere\"", "unknown directive 'Shaep'"},
        {"Translate 1 2 Shape", "not a number"},
        {R"(Shape "sphere" "float radius" [1)", "not closed"},
        {R"(Shape "sphere)", "closing quote"},
        {R"(Shape "sphere" "radius" 1)", "a type and a name"},
        {R"(NamedMaterial "none such" Shape "sphere")", "unknown material 'none such'"},
        {R"(Material "diffuse" "texture reflectance" "lost" Shape "sphere")", "unknown texture 'lost'"},
        {R"(Shape "trianglemesh" "point3 P" [0 0 0 1 0 0 0 1 0] "integer indices" [0 1 3])", "an index"},
        {R"(Include "s.pbrt")", "cycle"},
        {"AttributeEnd", "closes nothing"},
        {deep, "limit of 256"}};
    for (const auto& [world, complaint] : faults) {
        const std::string message = refused("s.pbrt", pbrt_scene(world));
        CHECK_HOLDS(message, "s.pbrt:2: ");
        CHECK_HOLDS(message, complaint);
    }
    CHECK_HOLDS(refused("s.pbrt", ""), "no WorldBegin");
}

}  // namespace
}  // namespace kaustik::test
