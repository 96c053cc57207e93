#include "renderer/load/foreign/shared/daylight.h"
#include "tests/renderer/foreign/foreign_scene.h"

namespace kaustik::test {
namespace {

/// The camera looks from z = 1 at the square from −1 to 1, with x to the right. `parts` start on line 2.
std::string mitsuba_scene(const std::string& parts, const std::string& version = "3.0.0") {
    return R"(<scene version=")" + version +
           R"("><sensor type="perspective"><float name="fov" value="90"/>)"
           R"(<transform name="to_world"><lookat origin="0, 0, 1" target="0, 0, 0" up="0, 1, 0"/></transform>)"
           R"(<sampler type="independent"><integer name="sample_count" value="64"/></sampler><film type="hdrfilm">)"
           R"(<integer name="width" value="2"/><integer name="height" value="2"/><rfilter type="box"/></film></sensor>)"
           "\n" +
           parts + "</scene>";
}

const std::string white_sky = R"(<emitter type="constant"/>)";

TEST_CASE_FIXTURE(ForeignScene, "Mitsuba's opaque surfaces are black from behind, unless they are two-sided") {
    const std::string paint = R"(<bsdf type="diffuse"><rgb name="reflectance" value="0.2, 0.4, 0.8"/></bsdf>)";
    const auto card = [&](const std::string& bsdf, const char* flip, const char* integrator) {
        const std::string shape =
            fmt::format(R"(<shape type="rectangle">{}<boolean name="flip_normals" value="{}"/></shape>)", bsdf, flip);
        const std::string sun = R"(<emitter type="directional"><vector name="direction" z="-1"/></emitter>)";
        return mean_colour(
                   render("s.xml", mitsuba_scene(shape + sun), {std::string("integrator.type=") + integrator})) *
               pi;
    };
    for (const char* integrator : {"path", "whitted", "bdpt", "raster", "radiosity"}) {
        CAPTURE(integrator);
        check_colour(card(paint, "false", integrator), {0.2f, 0.4f, 0.8f}, 0.05f);
        check_colour(card(paint, "true", integrator), Rgb(0));
        check_colour(card(R"(<bsdf type="twosided">)" + paint + "</bsdf>", "true", integrator), {0.2f, 0.4f, 0.8f},
                     0.05f);
    }
}

TEST_CASE_FIXTURE(ForeignScene, "Mitsuba's v runs down an image, but for the uvs of OBJ files") {
    write("rows.ppm", "P3 1 2 255 255 0 0 0 0 255\n");
    write("card.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n");
    std::string body, file = "\x1c\x04\x04";
    append_bytes<uint32_t>(body, {0x1002});
    body += '\0';
    append_bytes<uint64_t>(body, {4, 2});
    append_bytes<float>(body, {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0, 0, 0, 1, 0, 1, 1, 0, 1});
    append_bytes<uint32_t>(body, {0, 1, 2, 0, 2, 3});
    file += '\0' + packed(body, false);
    append_bytes<uint32_t>(file, {0, 0, 1});
    write("card.serialized", file);

    const auto top_of = [&](const std::string& type) {
        const std::string name = type == "rectangle" ? "" : R"(<string name="filename" value="card.)" + type + R"("/>)";
        return render("s.xml", mitsuba_scene(R"(<shape type=")" + type + R"(">)" + name + R"(<emitter type="area">
            <texture name="radiance" type="bitmap"><string name="filename" value="rows.ppm"/>
            <string name="filter_type" value="nearest"/></texture></emitter></shape>)"))
            .rgb(0, 0);
    };
    check_colour(top_of("obj"), {1, 0, 0});
    check_colour(top_of("rectangle"), {0, 0, 1});
    check_colour(top_of("serialized"), {0, 0, 1});

    write("card.serialized", file.substr(0, 30) + file.substr(file.size() - 4));
    CHECK_HOLDS(refusal([&] { top_of("serialized"); }), "card.serialized: its compressed data is damaged");
}

TEST_CASE_FIXTURE(ForeignScene, "Mitsuba's defaults, definitions, includes and references are resolved") {
    write(
        "parts/more.xml",
        R"(<scene version="3.0.0"><shape type="sphere"><float name="radius" value="$r2"/><ref id="late"/></shape></scene>)");
    const std::string scene = mitsuba_scene(R"(<default name="r" value="1"/><default name="r2" value="0.$r"/>
        <include filename="parts/more.xml"/><bsdf type="mask" id="outer"><bsdf type="conductor" id="late"/></bsdf>)");
    load("s.xml", scene);
    CHECK(at({"shapes", "0", "radius"}).number() == 0.1);
    CHECK(at({"materials", "late", "type"}).text() == "mirror");
    load("s.xml", scene, {"define.r=25"});
    CHECK(at({"shapes", "0", "radius"}).number() == 0.25);
    CHECK_HOLDS(refused("s.xml", scene, {"define.typo=2"}), "has no $typo");
    CHECK_HOLDS(refused("s.json", "{}", {"define.r=2"}), "Mitsuba");
}

TEST_CASE_FIXTURE(ForeignScene, "a Mitsuba 0.5 scene has other spellings and defaults") {
    load("s.xml", mitsuba_scene(R"(<integrator type="bdpt"><integer name="maxDepth" value="5"/></integrator>
        <shape type="cube"><transform name="toWorld"><scale value="2"/><rotate z="1" angle="90"/><translate x="5"/></transform>
        <bsdf type="dielectric" id="glass"><string name="intIOR" value="water"/><float name="extIOR" value="1"/></bsdf></shape>
        <shape type="rectangle"><bsdf type="diffuse" id="paint"><srgb name="diffuseReflectance" value="#ff8000"/></bsdf></shape>)",
                                "0.5.0"));
    CHECK(warnings().empty());
    CHECK(job->integrator_name() == "bdpt");
    CHECK(at({"integrator", "max_bounces"}).number() == 4);
    CHECK(at({"materials", "glass", "ior"}).number() == 1.333);
    CHECK(at({"materials", "paint", "albedo", "1"}).number() == doctest::Approx(0.21586));
    CHECK(job->scene->box.max == Vec3(7, 2, 2));
}

TEST_CASE_FIXTURE(ForeignScene, "a Mitsuba medium fills the shape that names it, or all space around the sensor") {
    const std::string smoke =
        R"(<medium type="homogeneous" id="smoke"><float name="albedo" value="0"/><float name="scale" value="3"/></medium>)";
    const auto slab = [&](const char* side, const char* flip) {
        const std::string shape = fmt::format(
            R"(<shape type="cube"><bsdf type="null"/><ref name="{}" id="smoke"/><boolean name="flip_normals" value="{}"/>
            <transform name="to_world"><scale x="9" y="9" z="0.25"/></transform></shape>)",
            side, flip);
        return mean_colour(render("s.xml", mitsuba_scene(smoke + shape + white_sky), {"camera.fov=1"}));
    };
    check_colour(slab("interior", "false"), Rgb(std::exp(-1.5f)));
    check_colour(slab("exterior", "true"), Rgb(std::exp(-1.5f)));

    std::string foggy = mitsuba_scene(smoke + R"(<shape type="rectangle"><emitter type="area"/></shape>)");
    foggy.insert(foggy.find("</sensor>"), R"(<ref id="smoke"/>)");
    // Rays start at the near plane, 0.01 of the way.
    check_colour(mean_colour(render("s.xml", foggy, {"camera.fov=1"})), Rgb(std::exp(-3 * 0.99f)));
}

TEST_CASE_FIXTURE(ForeignScene, "what is not read of a Mitsuba scene is named once, with its line") {
    load("s.xml", mitsuba_scene(R"(<shape type="sphere"><bsdf type="polarizer"/></shape>
        <shape type="sphere"><bsdf type="polarizer"/><float name="wobble" value="2"/></shape>
        <bsdf type="retarder" id="never used"/>)"));
    const std::vector<std::string> said = warnings();
    REQUIRE(said.size() == 2);
    CHECK_HOLDS(said[0], "s.xml:2: the bsdf 'polarizer' is not read");
    CHECK_HOLDS(said[1], "s.xml:3: 'wobble' of the shape 'sphere' is not read");
}

TEST_CASE_FIXTURE(ForeignScene, "broken Mitsuba scenes are refused with their line") {
    std::string deep, doubling = R"(<texture type="checkerboard" id="t0"/>)";
    for (int i = 0; i < 300; ++i) deep = R"(<bsdf type="mask">)" + deep + "</bsdf>";
    for (int i = 0; i < 20; ++i)
        doubling += fmt::format(
            R"(<texture type="checkerboard" id="t{1}"><ref name="color0" id="t{0}"/><ref name="color1" id="t{0}"/></texture>)",
            i, i + 1);
    const std::pair<std::string, const char*> faults[]{
        {"<shape>", "well-formed"},
        {R"(<shape type="sphere"><float name="radius" value="1,5"/></shape>)", "'1,5' is not a number"},
        {R"(<shape type="sphere"><float name="radius" value="$size"/></shape>)", "-D size=VALUE"},
        {R"(<shape type="sphere"><ref id="nowhere"/></shape>)", "unknown id 'nowhere'"},
        {R"(<shape type="obj"/>)", "needs 'filename'"},
        {R"(<shape type="obj"><string name="filename" value="lost.obj"/></shape>)", "lost.obj"},
        {R"(<include filename="s.xml"/>)", "cycle"},
        {R"(<shape type="sphere"><bsdf type="mask" id="a"><ref id="a"/></bsdf></shape>)", "contains itself"},
        {R"(<shape type="shapegroup" id="g"><shape type="instance"><ref id="g"/></shape></shape><shape type="instance"><ref id="g"/></shape>)",
         "contains itself"},
        {deep, "limit of 256"},
        {doubling + R"(<shape type="disk"><bsdf type="diffuse"><ref name="reflectance" id="t20"/></bsdf></shape>)",
         "limit of 1000"}};
    for (const auto& [parts, complaint] : faults) {
        const std::string message = refused("s.xml", mitsuba_scene(parts));
        CHECK_HOLDS(message, "s.xml:2: ");
        CHECK_HOLDS(message, complaint);
    }
}

TEST_CASE("the sun stands where almanacs have it") {
    // The example of Reda and Andreas (2004): a zenith angle of 50.13° before refraction, and an azimuth of 194.34°.
    const Vec3d sun = foreign::sun_position({39.742476, -105.1786, 2003, 10, 17, 19.508333});
    CHECK(std::acos(sun.z) * 180 / pi == doctest::Approx(50.13).epsilon(1e-3));
    CHECK(std::atan2(sun.x, sun.y) * 180 / pi + 360 == doctest::Approx(194.34).epsilon(1e-3));
}

}  // namespace
}  // namespace kaustik::test
