#include <fmt/format.h>

#include "accel/machine/parallel.h"
#include "tests/renderer/models/support.h"

namespace kaustik::test {
namespace {

constexpr const char* square_points = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\n";

std::string square_with(const std::string& statements) {
    return square_points + statements;
}

std::string polygon_obj(const std::vector<Vec2>& corners) {
    std::string text, face = "f";
    for (size_t i = 0; i < corners.size(); ++i) {
        text += fmt::format("v {0} {1} 0\nvt {0} {1}\n", corners[i].x, corners[i].y);
        face += fmt::format(" {0}/{1}", i + 1, int(i) - int(corners.size()));
    }
    return "vt 9 9\n" + text + face;
}

}  // namespace

TEST_CASE_FIXTURE(ModelFolder, "an OBJ file reads the same however it was saved") {
    const std::string plain = square_with("f 1 2 3\nf 1 3 4\n");
    const Mesh expected = mesh("m.obj", plain);
    CHECK(expected.positions == std::vector<Vec3>{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}});
    CHECK(expected.triangles == std::vector<Triangle>{{0, 1, 2}, {0, 2, 3}});
    for (const std::string& text :
         {"\xef\xbb\xbf" + plain, as_utf16(plain), as_utf16(plain, true), replaced(plain, "\n", "\r\n"),
          replaced(plain, "\n", "\r"), replaced(plain, " ", " \t"), replaced(plain, " ", " \\\r\n"),
          replaced(plain, "\n", " # 1 2 3\n\n  "), replaced(plain, "\n", "#note\n"), "# from C:\\models\\\n" + plain,
          replaced(plain, "v 2 2 0", "V +2. .2E1 -0 1.0"), square_with("f -4 -3 -2 -1"),
          square_with("f 1/0/0 2/0/0 3/0/0\nf 1// 3// 4//\n"), square_with("o a\ng b c\nl 1 2\np 1\nf 1/ 2/ 3/ 4/\n"),
          std::string("f 1 2 3 4\n") + square_points}) {
        CAPTURE(text);
        const Mesh read = mesh("M.OBJ", text);
        CHECK(read.positions == expected.positions);
        CHECK(read.triangles == expected.triangles);
    }
    CHECK(context.warnings.take().empty());
}

TEST_CASE_FIXTURE(ModelFolder, "a broken OBJ statement is refused with its line") {
    for (const char* statement :
         {"f 1 2 5", "f 1 2 -5", "f 0 1 2", "f 1 2 4294967297", "f 1 2 x", "f 1 2 3.5", "f 1/2 2/1 3/1", "f 1//1/1 2 3",
          "v 1 nan 0", "v 1 2", "v 1,5 0 0", "v 1e39 0 0", "v 1 2 1.#INF", "v 1 2 3x", "vn 1 abc 0", "vt"}) {
        CAPTURE(statement);
        CHECK_HOLDS(refused("m.obj", square_with(fmt::format("vt 0 0\nf 1 2 3\n{}\n", statement))), "m.obj:7: ");
    }
    CHECK_HOLDS(refused("m.obj", "<!DOCTYPE html>\n<html></html>"), "m.obj: holds no faces");
    CHECK_HOLDS(refused("m.obj", square_points), "points but no faces");
    CHECK_HOLDS(refused("m.fbx", ""), "not a mesh file");
    std::string huge_face = "f";
    for (int i = 0; i <= 100000; ++i) huge_face += " 1";
    CHECK_HOLDS(refused("m.obj", square_with(huge_face)), "limit of 100000");
}

TEST_CASE_FIXTURE(ModelFolder, "what an OBJ file loses is one warning") {
    load("m.obj", square_with("f 1 2 3\ncstype bspline\nsurf 0 1\n"));
    CHECK_HOLDS(only_warning(), "m.obj:6: free-form");
    const Mesh read = mesh("m.obj", square_with("vn nan nan nan\nvn -1.#IND 0 0\nf 1//1 2//2 3//1\n"));
    CHECK_HOLDS(only_warning(), "m.obj:5: normals");
    CHECK(read.surface(0, 0.3f, 0.3f).shading_normal == Vec3(0, 0, 1));
}

TEST_CASE_FIXTURE(ModelFolder, "concave polygons keep their area and UVs from any first corner, either way round") {
    const std::vector<std::pair<std::vector<Vec2>, double>> shapes{
        {{{0, 0}, {2, 3}, {0, 1}, {-2, 3}}, 2},
        {{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, 3},
        {{{0, 0}, {1, 0}, {3, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}}, 5},
        {{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}}, 8}};
    for (const auto& shape : shapes) {
        std::vector<Vec2> corners = shape.first;
        for (size_t turn = 0; turn < 2 * corners.size(); ++turn) {
            std::rotate(corners.begin(), corners.begin() + 1, corners.end());
            if (turn == corners.size()) std::reverse(corners.begin(), corners.end());
            const Mesh read = mesh("m.obj", polygon_obj(corners));
            CHECK(mesh_area(read) == doctest::Approx(shape.second));
            for (uint32_t i = 0; i < read.triangles.size(); ++i)
                CHECK(read.coordinates(i, 1, 0).uv == Vec2(read.corners(i)[1].x, read.corners(i)[1].y));
        }
    }
}

TEST_CASE_FIXTURE(ModelFolder, "smoothing groups smooth within a group, and written normals win") {
    const std::string roof = "v 0 0 1\nv 0 1 1\nv 1 0 0\nv -1 0 0\nvn 0 3 4\n";
    const auto ridge_normal = [&](const std::string& faces) {
        return mesh("m.obj", roof + faces).surface(0, 0, 0).shading_normal;
    };
    const Vec3 flat = Vec3(1, 0, 1).normalized();
    CHECK(ridge_normal("s 1\nf 1 3 2\nf 1 2 4\n").equalWithAbsError({0, 0, 1}, 1e-6f));
    CHECK(ridge_normal("f 1 3 2\nf 1 2 4\n").equalWithAbsError(flat, 1e-6f));
    CHECK(ridge_normal("s 1\nf 1 3 2\ns 2\nf 1 2 4\n").equalWithAbsError(flat, 1e-6f));
    CHECK(ridge_normal("s off\nf 1 3 2\ns 1\nf 1 2 4\n").equalWithAbsError(flat, 1e-6f));
    CHECK(ridge_normal("s 1\nf 1//1 3//1 2//1\nf 1 2 4\n").equalWithAbsError({0, 0.6f, 0.8f}, 1e-6f));
}

TEST_CASE_FIXTURE(ModelFolder, "OBJ vertex colours are sRGB, to 1 or to 255") {
    for (const char* colour : {"1 0.7373 0", "255 188 0"}) {
        const Model model = load("m.obj", fmt::format("v 0 0 0 {}\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", colour));
        CHECK(model.pieces[0].mesh->colours.values[0].equalWithAbsError({1, 0.5029f, 0}, 1e-3f));
        CHECK(member(model.materials[0], "albedo.type").text() == "vertex_color");
    }
}

TEST_CASE_FIXTURE(ModelFolder, "indices, materials and lines carry across the chunks of a large OBJ file") {
    constexpr int count = 12000;
    write("m.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 1 0\n");
    std::string text = "mtllib m.mtl\n";
    for (int i = 0; i < count; ++i)
        text += fmt::format("{1}\nv {0} 0 0\nv {0} \\\n1 0\nv {0} 0 1\nf -3 \\\n-2 \\\n-1\n", i,
                            i == 0           ? "usemtl a"
                            : i == count / 2 ? "usemtl b"
                                             : "");
    with_threads(3, [&] {
        const Mesh read = mesh("m.obj", text);
        REQUIRE(read.triangles.size() == count);
        int wrong = 0;
        for (int i = 0; i < count; ++i)
            wrong += read.corners(i)[1] != Vec3(float(i), 1, 0) || read.material_slot(i) != (i >= count / 2);
        CHECK(wrong == 0);
        CHECK_HOLDS(refused("m.obj", text + "f 1 2 0\n"), fmt::format("m.obj:{}: ", 8 * count + 2));
    });
}

}  // namespace kaustik::test
