#include <fmt/format.h>

#include "tests/renderer/models/support.h"

namespace kaustik::test {
namespace {

std::string ply_header(const char* format, const char* more_properties = "") {
    return fmt::format(
        "ply\nformat {} 1.0\ncomment a dart\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
        "element face 1\nproperty list uchar int vertex_indices\n{}end_header\n",
        format, more_properties);
}

std::string text_dart(const char* more_properties = "", const char* more_values = "") {
    return ply_header("ascii", more_properties) + "2 3 0\n0 1 0\n-2 3 0\n0 0 0\n4 0 1 2 3" + more_values + "\n";
}

std::string binary_dart(bool big_endian) {
    std::string points = raw_bytes<float>({2, 3, 0, 0, 1, 0, -2, 3, 0, 0, 0, 0}), face = raw_bytes<int>({0, 1, 2, 3});
    for (std::string* words : {&points, &face})
        for (auto word = words->begin(); big_endian && word != words->end(); word += 4) std::reverse(word, word + 4);
    return ply_header(big_endian ? "binary_big_endian" : "binary_little_endian") + points + '\4' + face;
}

constexpr const char* text_stl =
    "solid two\nfacet normal 0 0 0\n outer loop\n  vertex 0 0 0\n  vertex 2 0 0\n  vertex 2 2 0\n endloop\nendfacet\n"
    "facet normal 0 0 1\n outer loop\n  vertex 0 0 0\n  vertex 2e0 2 0\n  vertex 0 2 0\n endloop\nendfacet\nendsolid "
    "two\n";

std::string binary_stl(std::string title) {
    title.resize(80, ' ');
    return title + raw_bytes({2}) + raw_bytes<float>({0, 0, 1, 0, 0, 0, 2, 0, 0, 2, 2, 0}) + raw_bytes<int16_t>({0}) +
           raw_bytes<float>({0, 0, 1, 0, 0, 0, 2, 2, 0, 0, 2, 0}) + raw_bytes<int16_t>({0});
}

}  // namespace

TEST_CASE_FIXTURE(ModelFolder, "a PLY file reads the same in text and in both byte orders") {
    for (const std::string& bytes :
         {text_dart(), binary_dart(false), binary_dart(true), replaced(text_dart(), "\n", "\r\n\r\n"),
          "\xef\xbb\xbf" + text_dart(), as_utf16(text_dart()), replaced(text_dart(), "float", "float64"),
          text_dart("property list int float extra\nelement edge 1\nproperty int a\n", " 2 0.5 0.5\n7")}) {
        CAPTURE(bytes);
        const Mesh read = mesh("m.ply", bytes);
        CHECK(read.positions == std::vector<Vec3>{{2, 3, 0}, {0, 1, 0}, {-2, 3, 0}, {0, 0, 0}});
        CHECK(mesh_area(read) == doctest::Approx(2));
    }
}

TEST_CASE_FIXTURE(ModelFolder, "binary PLY data may start with the byte of a line end or a space") {
    for (const char first : {'\n', '\r', ' ', '\0'}) {
        std::string bytes = binary_dart(false);
        bytes[ply_header("binary_little_endian").size()] = first;
        CHECK(mesh_area(mesh("m.ply", bytes)) == doctest::Approx(2));
    }
}

TEST_CASE_FIXTURE(ModelFolder, "PLY files larger than Assimp's blocks arrive whole" * doctest::test_suite("slow")) {
    constexpr int count = 120000;
    Mesh expected;
    std::string text, binary;
    for (int i = 0; i < count; ++i) {
        const Vec3& p = expected.positions.emplace_back(float(i), float(i % 7), 0.5f);
        text += fmt::format("{} {} {}\n", p.x, p.y, p.z);
        binary += raw_bytes({p.x, p.y, p.z});
    }
    for (uint32_t i = 0; i < count; ++i) {
        const Triangle& t = expected.triangles.emplace_back(Triangle{i, (i + 1) % count, (i + 10) % count});
        text += fmt::format("3 {} {} {}\n", t[0], t[1], t[2]);
        binary += '\3' + raw_bytes({t[0], t[1], t[2]});
    }
    const auto header = [](const char* format) {
        return replaced(replaced(ply_header(format), "vertex 4", "vertex 120000"), "face 1", "face 120000");
    };
    for (const std::string& bytes : {header("ascii") + text, header("binary_little_endian") + binary}) {
        const Mesh read = mesh("m.ply", bytes);
        CHECK(read.positions == expected.positions);
        CHECK(read.triangles == expected.triangles);
    }
}

TEST_CASE_FIXTURE(ModelFolder, "PLY vertices carry normals, UVs and sRGB colours") {
    std::string text = "ply\nformat ascii 1.0\nelement vertex 3\n";
    for (const char* name : {"x", "y", "z", "nx", "ny", "nz", "s", "t"})
        text += fmt::format("property float {}\n", name);
    for (const char* name : {"red", "green", "blue", "alpha"}) text += fmt::format("property uchar {}\n", name);
    text += "element face 1\nproperty list uchar uint vertex_index\nend_header\n";
    for (const char* position : {"0 0 0", "1 0 0", "0 1 0"})
        text += fmt::format("{} 0 3 4 0.25 0.5 255 188 0 255\n", position);
    const Model model = load("m.ply", text + "3 0 1 2");
    const Mesh& read = *model.pieces[0].mesh;
    CHECK(read.normals.values.at(2).equalWithAbsError({0, 0.6f, 0.8f}, 1e-6f));
    CHECK(read.uvs.values.at(2) == Vec2(0.25f, 0.5f));
    CHECK(read.colours.values.at(2).equalWithAbsError({1, 0.5029f, 0}, 1e-3f));
    CHECK(member(model.materials[0], "albedo.type").text() == "vertex_color");
}

TEST_CASE_FIXTURE(ModelFolder, "PLY faces carry UVs for the texture that the header names") {
    const std::string image = write("skin.png", "");
    const std::string text = text_dart("property list uchar float texcoord\n", " 8 2 3 0 1 -2 3 0 0");
    const Model model = load("m.ply", replaced(text, "a dart", "TextureFile skin.png"));
    const Mesh& read = *model.pieces[0].mesh;
    for (const uint32_t i : {0, 1})
        CHECK(read.coordinates(i, 0, 1).uv == Vec2(read.corners(i)[2].x, read.corners(i)[2].y));
    CHECK(member(model.materials[0], "albedo.file").text() == image);
}

TEST_CASE_FIXTURE(ModelFolder, "broken PLY files are refused") {
    CHECK_HOLDS(refused("m.ply", replaced(text_dart(), "1 2 3\n", "1 2 4\n")), "m.ply:15: there is no vertex 4");
    CHECK_HOLDS(refused("m.ply", replaced(text_dart(), "0 1 0", "0 nan 0")), "m.ply:12: 'nan' is not a number");
    CHECK_HOLDS(refused("m.ply", replaced(text_dart(), "0 1 0", "0 1,5 0")), "m.ply:12: '1,5' is not a number");
    CHECK_HOLDS(refused("m.ply", replaced(text_dart(), "float y", "real y")), "m.ply:6: unknown property type 'real'");
    CHECK_HOLDS(refused("m.ply", replaced(text_dart(), "face 1", "face 0")), "points but no faces");
    CHECK_HOLDS(refused("m.ply", replaced(binary_dart(false), "vertex 4", "vertex 4000000000")), "cut short");
    CHECK_HOLDS(refused("m.ply", "<html>"), "is not PLY");
    const std::string whole = binary_dart(false);
    for (size_t size = 0; size < whole.size(); size += 7)
        CHECK_HOLDS(refused("m.ply", whole.substr(0, size)), "m.ply:");
}

TEST_CASE_FIXTURE(ModelFolder, "an STL file reads the same in text and binary, with its vertices shared") {
    for (const std::string& bytes :
         {std::string(text_stl), as_utf16(text_stl), replaced(replaced(text_stl, "vertex", "VERTEX"), "\n", "\r\n"),
          replaced(text_stl, "endfacet\nfacet", "endfacet\nendsolid\nsolid b\nfacet"), binary_stl("a square"),
          binary_stl("solid, though binary"), binary_stl("padded") + "\r\n"}) {
        CAPTURE(bytes);
        const Mesh read = mesh("m.stl", bytes);
        CHECK(read.positions == std::vector<Vec3>{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}});
        CHECK(read.triangles == std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}});
    }
}

TEST_CASE_FIXTURE(ModelFolder, "broken STL files are refused") {
    CHECK_HOLDS(refused("m.stl", replaced(text_stl, "2e0", "two")), "m.stl:12: 'two' is not a number");
    CHECK_HOLDS(refused("m.stl", replaced(text_stl, "  vertex 0 2 0\n", "")), "m.stl:14: a facet needs 3 vertices");
    CHECK_HOLDS(refused("m.stl", replaced(text_stl, "endsolid two", "")), "cut short");
    CHECK_HOLDS(refused("m.stl", binary_stl("solid").substr(0, 150)), "cut short");
    CHECK_HOLDS(refused("m.stl", replaced(binary_stl(""), raw_bytes({2.f}), raw_bytes({infinity}))), "not a number");
    CHECK_HOLDS(refused("m.stl", "<html>"), "holds no faces");
}

}  // namespace kaustik::test
