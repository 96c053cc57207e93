#include <fmt/format.h>

#include "materials/base/image/write_image.h"
#include "tests/renderer/models/support.h"

namespace kaustik::test {
namespace {

using doctest::Approx;

constexpr const char* uv_triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n";

struct MtlFolder : ModelFolder {
    Value used(const std::string& mtllib, const std::string& name) {
        const std::string obj = uv_triangle + ("usemtl " + name) + "\nf 1/1 2/1 3/1\nmtllib " + mtllib;
        return load("m.obj", obj).materials.at(0);
    }

    Value mapped(const std::string& statements, const std::string& heading = "") {
        write("m.mtl", heading + "newmtl other\nKd 0 0 0\nnewmtl paint\n" + statements);
        return used("m.mtl", "paint");
    }

    std::string image(const std::string& name, const Rgb& colour, float alpha = 1) {
        Image pixel(1, 1, {"R", "G", "B", "A"});
        pixel.values = {colour.x, colour.y, colour.z, alpha};
        return write(name, encode_image(name, pixel));
    }
};

}  // namespace

TEST_CASE_FIXTURE(MtlFolder, "an MTL material without a highlight is plain diffuse") {
    for (const char* statements : {"Kd 0.25", "kd .25 .25 .25 # grey", "Kd 0.25\nKs 1 1 1\nillum 1", "Kd 0.25\nTr 1",
                                   "Kd 0.25\nd 1\nTr 0\nTf 1 1 1\nNi 1.45\nKa 1 1 1\nKs 0 0 0\nKe 0 0 0\nillum 2",
                                   "illum 4\nKd 0.25\nTf 1 1 1\nNi 1"})
        CHECK(mapped(statements).to_string() == R"({"albedo":[0.25,0.25,0.25],"type":"diffuse"})");
    CHECK(mapped("Ke 1 2 3").to_string() == R"({"albedo":[0,0,0],"emission":[1,2,3],"type":"diffuse"})");
    CHECK(member(mapped("Tr 0.25"), "opacity").number() == 0.75);
    CHECK(context.warnings.take().empty());
}

TEST_CASE_FIXTURE(MtlFolder, "MTL highlights, mirrors and glass become physical materials") {
    CHECK(mapped("Kd 0.5\nKs 0.25\nNs 50").to_string() ==
          R"({"diffuse":[0.5,0.5,0.5],"exponent":50,"specular":[0.25,0.25,0.25],"type":"blinn_phong"})");
    const Value too_bright = mapped("Kd 0.75\nKs 0.5\nNs 30");
    CHECK(member(too_bright, "base_color").vector() == Vec3d(0.75));
    CHECK(member(too_bright, "roughness").number() == Approx(0.5));
    CHECK(mapped("Kd 0\nKs 0.75\nillum 5").to_string() == R"({"reflectance":[0.75,0.75,0.75],"type":"mirror"})");
    CHECK(member(mapped("Kd 0.125\nKs 0.375\nillum 3"), "amount").number() == 0.75);
    CHECK(mapped("Ni 1.25\nTf 1 0.5 1\nd 0.1\nillum 7").to_string() ==
          R"({"ior":1.25,"transmittance":[1,0.5,1],"type":"dielectric"})");
    const Value pbr = mapped("Kd 1\nPr 0.25\nPm 1\nPc 0.5");
    CHECK(member(pbr, "roughness").number() == 0.25);
    CHECK(member(pbr, "metallic").number() == 1);
    CHECK(member(pbr, "clearcoat").number() == 0.5);
}

TEST_CASE_FIXTURE(MtlFolder, "Blender's MTL files give back Blender's material") {
    const Value metal = mapped("Ns 250\nKa 0.75\nKd 0.25\nKs 0.5\nNi 1.45\nillum 3", "# Blender 3.4.1 MTL File\n");
    CHECK(member(metal, "roughness").number() == 0.5);
    CHECK(member(metal, "metallic").number() == 0.75);
    CHECK(member(metal, "specular_color").vector() == Vec3d(1));
}

TEST_CASE_FIXTURE(MtlFolder, "MTL libraries and materials are found by awkward names") {
    write("sub/My Room.mtl", as_utf16("newmtl wall paint\nKd 1\nnewmtl Material #2\nnewmtl Material #25\n"));
    write("b.mtl", "newmtl gr\xfcn\n");
    for (const char* mtllib : {"sub/My Room.mtl", "SUB\\my room.MTL", "b.mtl sub/My Room.mtl # both",
                               "\"sub/My Room.mtl\"", "D:\\home\\sub\\My Room.mtl"})
        CHECK(used(mtllib, "wall paint").key == "wall paint");
    CHECK(used("sub/My Room.mtl", "Wall  Paint # east").key == "wall paint");
    CHECK(used("sub/My Room.mtl", "Material #25").key == "Material #25");
    CHECK(used("b.mtl", "grün").key == "grün");
    CHECK(context.warnings.take().empty());
}

TEST_CASE_FIXTURE(MtlFolder, "a missing library, material or texture is one warning") {
    CHECK(used("gone.mtl", "paint").is(Value::Kind::null));
    CHECK_HOLDS(only_warning(), "m.obj:7: cannot find 'gone.mtl'");
    CHECK(member(mapped("Kd 0.25\nmap_Kd gone.png\nmap_d gone.png"), "albedo").vector() == Vec3d(0.25));
    CHECK_HOLDS(only_warning(), "m.mtl:5: cannot find the texture 'gone.png'");
    CHECK(used("m.mtl", "oak").is(Value::Kind::null));
    CHECK_HOLDS(only_warning(), "m.obj:5: no MTL file defines the material 'oak'");
    load_model(path() / "m.obj", {}, false, context);
    CHECK(context.warnings.take().empty());
    CHECK_HOLDS(refusal([&] { mapped("Kd 0,5"); }), "m.mtl:4: '0,5' is not a number");
}

TEST_CASE_FIXTURE(MtlFolder, "a texture is found however its accents are encoded") {
    const std::string file = image("cre\u0300me.png", {1, 0, 0});
    CHECK(member(mapped("map_Kd CR\u00c8ME.png"), "albedo.file").text() == file);
    mapped("map_Kd creme.png");
    CHECK_HOLDS(only_warning(), "cannot find the texture");
}

TEST_CASE_FIXTURE(MtlFolder, "a flood of missing textures is cut short") {
    std::string obj = uv_triangle + std::string("mtllib m.mtl\n"), mtl;
    for (int i = 0; i < 300; ++i) {
        obj += fmt::format("usemtl {}\nf 1/1 2/1 3/1\n", i);
        mtl += fmt::format("newmtl {0}\nmap_Kd {0}.png\n", i);
    }
    write("m.mtl", mtl);
    CHECK(load("m.obj", obj).materials.size() == 300);
    CHECK(context.warnings.take().size() == 101);
}

TEST_CASE_FIXTURE(MtlFolder, "MTL maps keep their options, and are found from another machine's path") {
    const std::string file = image("textures/2 red.png", {1, 0, 0});
    for (const std::string name : {"textures/2 red.png", "C:\\Art\\Textures\\2 RED.PNG", "/home/a/2 red.png # old"})
        CHECK(mapped("Kd 0\nmap_Kd " + name).find("albedo")->to_string() ==
              Value::object({{"type", "image"}, {"file", file}}).to_string());
    const Value texture =
        member(mapped("Kd 0.5\nmap_Kd -s 2 3 -blendu on -o 0.5 -clamp on textures/2 red.png"), "albedo");
    CHECK(member(texture, "scale").to_string() == "[2,3]");
    CHECK(member(texture, "offset").to_string() == "[0.5,0]");
    CHECK(member(texture, "wrap").text() == "clamp");
    CHECK(member(texture, "multiplier").vector() == Vec3d(0.5));
}

TEST_CASE_FIXTURE(MtlFolder, "an image's pixels tell a mask from an alpha channel, and normals from heights") {
    image("grey.exr", Rgb(0.3f));
    image("leaf.exr", Rgb(0.3f), 0.5f);
    image("normals.exr", {0.5f, 0.5f, 1});
    CHECK(!member(mapped("map_d grey.exr"), "opacity").find("channel"));
    CHECK(member(mapped("map_d leaf.exr"), "opacity.channel").text() == "a");
    CHECK(mapped("bump grey.exr -bm 2").find("bump_map"));
    CHECK(member(mapped("map_Bump -bm 2 normals.exr"), "normal_strength").number() == 2);
}

}  // namespace kaustik::test
