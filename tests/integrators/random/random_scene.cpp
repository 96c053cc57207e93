#include "tests/integrators/random/random_scene.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "accel/geometry/transform.h"
#include "accel/math/random.h"

namespace kaustik::test {
namespace {

/// Numbers are drawn into named values first, since the order in which arguments are evaluated depends on the compiler.
class SceneWriter {
public:
    SceneWriter(uint64_t seed, const Disguise& disguise)
        : random_(seed), disguise_(disguise), turn_(rotation_matrix(skew_axis, disguise.degrees)) {}

    RandomScene write() {
        const bool indoors = chance(0.5f);
        std::vector<std::string> shapes{indoors ? room() : floor()}, lights;
        for (uint32_t count = 1 + random_.below(4); count > 0; --count)
            shapes.push_back(chance(0.7f) ? solid() : sheet(""));
        for (uint32_t count = 1 + random_.below(2); count > 0; --count) {
            if (chance(0.6f))
                shapes.push_back(lamp(indoors));
            else
                lights.push_back(light(indoors));
        }
        if (disguise_.reversed) std::reverse(shapes.begin(), shapes.end());
        scene_.has_fog = chance(0.12f);
        const std::string fog = scene_.has_fog ? fmt::format(R"("fog": {{{}}},)", medium(0.15f)) : "", view = camera();
        scene_.json = fmt::format(R"({{"film": {{"width": 8, "height": 8}}, {} "camera": {},
"shapes": [{}],
"lights": [{}]}})",
                                  fog, view, fmt::join(shapes, ",\n"), fmt::join(lights, ",\n"));
        return scene_;
    }

private:
    static inline const Vec3d skew_axis{1, 2, -0.7};

    bool chance(float share) { return random_.uniform() < share; }
    double between(float low, float high) { return std::round(random_.uniform(low, high) * 1000) / 1000.0; }
    /// A multiple of a half.
    double halves(int low, int high) { return (low + int(random_.below(uint32_t(high - low + 1)))) / 2.0; }
    Vec3d lattice_point() { return Vec3d{halves(-2, 1), halves(0, 2), halves(-2, 1)}; }
    Vec3d any_direction() { return Vec3d{between(-1, 1), between(-1, -0.3f), between(-1, 1)}; }

    static std::string text(const Vec3d& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }
    std::string colour(float low, float high, double unit = 1) {
        return text(Vec3d{between(low, high), between(low, high), between(low, high)} * unit);
    }
    std::string placed(const Vec3d& point) const { return text((point * turn_ + disguise_.shift) * disguise_.scale); }
    std::string turned(const Vec3d& direction) const { return text(direction * turn_); }

    std::string shape(const std::string& geometry, const std::string& members) const {
        return fmt::format(
            R"({{{}, {}, "transform": [{{"rotate": {{"axis": {}, "degrees": {}}}}}, {{"translate": {}}}, {{"scale": {}}}]}})",
            geometry, members, text(skew_axis), disguise_.degrees, text(disguise_.shift), disguise_.scale);
    }

    std::string medium(float density) {
        const std::string absorption = colour(0, density, 1 / disguise_.scale);
        if (chance(0.3f)) return fmt::format(R"("absorption": {})", absorption);
        const std::string scattering = colour(0, 3 * density, 1 / disguise_.scale);
        return fmt::format(R"("absorption": {}, "scattering": {}, "anisotropy": {})", absorption, scattering,
                           between(-0.6f, 0.8f));
    }

    /// Either none, or enough that no light makes a glint too sharp for a few samples.
    double roughness() {
        if (chance(0.65f)) return between(0.35f, 0.8f);
        scene_.has_specular = true;
        return 0;
    }

    std::string opaque() {
        const std::string tint = colour(0.2f, 0.8f);
        switch (random_.below(14)) {
            case 0:
                return fmt::format(R"("type": "mirror", "reflectance": {}, "roughness": {})", tint, roughness());
            case 1:
                return fmt::format(R"("type": "conductor", "metal": "gold", "roughness": {})", roughness());
            case 2:
                return fmt::format(R"("type": "plastic", "albedo": {}, "roughness": {})", tint, roughness());
            case 3:
                return fmt::format(R"("type": "coated", "albedo": {}, "roughness": {})", tint, roughness());
            case 4:
                return fmt::format(R"("type": "phong", "diffuse": {}, "specular": 0.15, "exponent": 12)", tint);
            case 5:
                return fmt::format(R"("type": "blinn_phong", "diffuse": {}, "specular": 0.15, "exponent": 20)", tint);
            case 6:
                return fmt::format(R"("type": "principled", "base_color": {}, "metallic": {}, "roughness": 0.5)", tint,
                                   between(0, 1));
            case 7:
                return fmt::format(R"("type": "substrate", "diffuse": {}, "specular": 0.1, "roughness": 0.5)", tint);
            case 8:
                return fmt::format(R"("type": "oren_nayar", "albedo": {})", tint);
            case 9:
                return fmt::format(R"("type": "disney", "base_color": {}, "roughness": 0.6, "sheen": 0.5)", tint);
            case 10:
                return fmt::format(
                    R"("type": "mix", "materials": [{{"type": "diffuse", "albedo": {}}}, {{"type": "conductor", "roughness": 0.5}}])",
                    tint);
            case 11:
                return fmt::format(
                    R"("type": "diffuse", "albedo": {{"type": "checker", "scale": 1.3, "offset": [0.1, 0.2, 0.3], "colors": [0.2, {}]}})",
                    tint);
            default:
                return fmt::format(R"("type": "diffuse", "albedo": {})", tint);
        }
    }

    /// With a cut-out or bumps now and then.
    std::string material(const std::string& members) {
        std::string extras;
        if (chance(0.08f)) extras += R"(, "normal_map": {"type": "image", "file": "tilt.ppm"})";
        if (chance(0.15f)) extras += fmt::format(R"(, "opacity": {})", between(0, 1));
        if (chance(0.15f))
            extras += fmt::format(R"(, "bump_map": {{"type": "noise", "scale": 2, "octaves": 1}}, "bump_height": {})",
                                  0.15 * disguise_.scale);
        return fmt::format(R"("material": {{{}{}}})", members, extras);
    }

    /// Solids that overlap need priorities, or the one that a path entered last fills the overlap.
    std::string filling() {
        const std::string priority = fmt::format(R"("priority": {})", ++priorities_);
        switch (random_.below(10)) {
            case 0:
            case 1:
                return fmt::format(R"("material": {{"type": "medium", {}, {}}})", medium(1), priority);
            case 2: {
                const double ior = between(1.1f, 1.7f), rough = roughness();
                return material(fmt::format(R"("type": "dielectric", "ior": {}, "roughness": {}, {}, {})", ior, rough,
                                            medium(0.5f), priority));
            }
            case 3:
                return material(
                    fmt::format(R"("type": "subsurface", "color": {}, "mean_free_path": {}, "roughness": 0.5, {})",
                                colour(0.3f, 0.8f), 0.3 * disguise_.scale, priority));
            case 4:
                return material(fmt::format(
                    R"("type": "principled", "roughness": 0.5, "transmission": {}, "clearcoat": 0.5, "clearcoat_roughness": 0.5, {})",
                    between(0.3f, 1), priority));
            case 5:
                return material(
                    fmt::format(R"("type": "dielectric", "abbe": 15, "roughness": {}, {})", roughness(), priority));
            default:
                return material(opaque());
        }
    }

    std::string solid() {
        const Vec3d low = lattice_point(), size{halves(1, 3), halves(1, 2), halves(1, 3)}, up(0, size.y, 0);
        const std::string box = fmt::format(R"("type": "box", "min": {}, "max": {})", text(low), text(low + size));
        std::string geometry = box;
        // Round shapes are a little smaller than the lattice, since where they would touch no face is flush.
        const double radius = 0.45 * size.x;
        switch (random_.below(13)) {
            case 0:
                geometry = fmt::format(R"("type": "sphere", "center": {}, "radius": {})", text(low + up), radius);
                break;
            case 1:
                geometry = fmt::format(R"("type": "cylinder", "base": {}, "top": {}, "radius": {}, "caps": true)",
                                       text(low), text(low + up), radius);
                break;
            case 2:
                geometry = fmt::format(R"("type": "cone", "base": {}, "top": {}, "radius": {}, "caps": true)",
                                       text(low), text(low + up), radius);
                break;
            case 3:
                geometry = fmt::format(R"("type": "torus", "center": {}, "radius": {}, "tube_radius": {})",
                                       text(low + up), radius, radius / 3);
                break;
            case 4:
                geometry = fmt::format(
                    R"("type": "csg", "operation": "difference", "shapes": [{{{}}}, {{"type": "sphere", "center": {}, "radius": 0.4}}])",
                    box, text(low + size));
                break;
            case 5:
                geometry = fmt::format(
                    R"("type": "tube", "radius": 0.2, "sides": 8, "caps": true, "curve": {{"type": "bezier", "degree": 1, "points": [{}, {}]}})",
                    text(low), text(low + up));
                break;
            case 6:
                geometry = fmt::format(
                    R"("type": "implicit", "resolution": 12, "field": {{"type": "metaballs", "balls": [{{"center": {}, "radius": 0.8}}]}})",
                    text(low + up));
                break;
            case 7:
                geometry =
                    R"("type": "revolution", "sides": 10, "curve": {"type": "bezier", "degree": 1, "points": [[0, 0], [0.4, 0], [0.3, 0.5], [0, 0.5]]})";
                break;
            default:
                break;
        }
        const std::string members = filling();
        if (!chance(0.15f)) return shape(geometry, members);
        // It slides along the lattice, so its base stays flush.
        return shape(
            fmt::format(
                R"("type": "group", "shapes": [{{{}, "motion": [{{"time": 0, "transform": [{{"translate": [0, 0, 0]}}]}},
            {{"time": 1, "transform": [{{"translate": [0.4, 0, -0.3]}}]}}]}}])",
                geometry),
            members);
    }

    /// With `emission` or else a material of its own.
    std::string sheet(const std::string& emission) {
        const Vec3d corner = lattice_point();
        const uint32_t axis = random_.below(3);
        Vec3d u(0), v(0), normal(0);
        u[int(axis + 1) % 3] = halves(1, 3);
        v[int(axis + 2) % 3] = halves(1, 3);
        normal[int(axis)] = 1;
        std::string geometry = chance(0.25f)
                                   ? fmt::format(R"("type": "disk", "center": {}, "normal": {}, "radius": 0.45)",
                                                 text(corner), text(normal))
                                   : fmt::format(R"("type": "quad", "corner": {}, "edge_u": {}, "edge_v": {})",
                                                 text(corner), text(u), text(v));
        if (chance(0.15f))
            geometry = fmt::format(R"("type": "polygon", "contours": [[{}, {}, {}, {}]])", text(corner),
                                   text(corner + u), text(corner + (u + v) * 0.3), text(corner + v));
        else if (chance(0.15f))
            geometry =
                fmt::format(R"("type": "patch", "degree": 1, "segments": 4, "points": [[{}, {}], [{}, {}]])",
                            text(corner), text(corner + u), text(corner + v), text(corner + u + v + normal * 0.3));
        if (chance(0.5f)) geometry += R"(, "flip": true)";
        if (!emission.empty()) return shape(geometry, emission);
        const uint32_t kind = random_.below(5);
        return shape(geometry,
                     material(kind == 0   ? fmt::format(R"("type": "thin_dielectric", "roughness": {})", roughness())
                              : kind == 1 ? R"("type": "translucent", "reflectance": 0.3, "transmittance": 0.5)"
                                          : opaque()));
    }

    std::string room() {
        return shape(R"("type": "box", "min": [-2, 0, -2], "max": [2, 2, 2], "flip": true)",
                     fmt::format(R"("material": {{{}}})", opaque()));
    }

    std::string floor() {
        const bool endless = scene_.has_endless_floor = chance(0.2f);
        return shape(endless ? R"("type": "plane", "normal": [0, 1, 0])"
                             : R"("type": "quad", "corner": [-2, 0, -2], "edge_u": [0, 0, 4], "edge_v": [4, 0, 0])",
                     material(opaque()));
    }

    std::string lamp(bool indoors) {
        const std::string glow = fmt::format(R"("emission": {})", colour(1, 4));
        switch (random_.below(5)) {
            case 0:
                return shape(fmt::format(R"("type": "sphere", "center": {}, "radius": 0.3)",
                                         text(lattice_point() + Vec3d(0, 0.5, 0))),
                             glow);
            case 1:
                return sheet(fmt::format(R"("material": {{"type": "diffuse", {}, "emission_sides": "both"}})", glow));
            case 2:
                return sheet(glow);
            default: {
                const Vec3d corner{halves(-3, 0), indoors ? 2 : 2.5, halves(-3, 0)};
                return shape(
                    fmt::format(R"("type": "quad", "corner": {}, "edge_u": [1.5, 0, 0], "edge_v": [0, 0, 1.5])",
                                text(corner)),
                    glow);
            }
        }
    }

    std::string light(bool indoors) {
        const uint32_t kind = random_.below(indoors ? 4 : 10);
        const std::string position = placed(Vec3d{halves(-3, 3) + 0.1, 2, halves(-3, 3) + 0.2}),
                          direction = turned(any_direction());
        const std::string intensity = colour(1, 4, disguise_.scale * disguise_.scale);
        scene_.has_point_light |= kind < 5;
        switch (kind) {
            case 0:
                return fmt::format(R"({{"type": "point", "position": {}, "intensity": {}}})",
                                   placed(Vec3d{between(-1, 1), 1.7, between(-1, 1)}), intensity);
            case 1:
                return fmt::format(
                    R"({{"type": "spot", "position": {}, "direction": {}, "outer_angle": 50, "intensity": {}}})",
                    position, turned({0, -1, 0}), intensity);
            case 2:
                return fmt::format(
                    R"({{"type": "projector", "file": "tilt.ppm", "position": {}, "direction": {}, "up": {}, "fov": 80, "intensity": {}}})",
                    position, direction, turned({1, 0, 0.1}), intensity);
            case 3:
                return fmt::format(
                    R"({{"type": "goniometric", "file": "lamp.ies", "position": {}, "direction": {}, "intensity": {}}})",
                    position, turned({0, -1, 0}), intensity);
            case 5:
                return fmt::format(R"({{"type": "sky", "sun_direction": {}, "up": {}, "sun_strength": 0}})",
                                   turned({0.5, 0.6, 0.2}), turned({0, 1, 0}));
            case 6:
                return fmt::format(
                    R"({{"type": "environment", "file": "sky.ppm", "rotation": {{"axis": {}, "degrees": {}}}}})",
                    text(skew_axis), disguise_.degrees);
            case 4:
                return fmt::format(R"({{"type": "directional", "direction": {}, "irradiance": 2}})", direction);
            case 7:
                return fmt::format(R"({{"type": "sun", "direction": {}, "angular_diameter": 30, "irradiance": 2}})",
                                   direction);
            default:
                return fmt::format(R"({{"type": "environment", "radiance": {}}})", colour(0.3f, 1));
        }
    }

    std::string camera() {
        // Between the planes of the lattice, since hardly any light path lands on a wall that all but touches the lens.
        const Vec3d position = Vec3d{halves(-3, 2), halves(1, 2), halves(1, 3)} + Vec3d(0.24, 0.26, 0.25);
        const std::string pose = fmt::format(R"("position": {}, "look_at": {}, "up": {})", placed(position),
                                             placed({0.03, 0.3, -0.4}), turned({0, 1, 0}));
        switch (random_.below(8)) {
            case 0:
                return fmt::format(R"({{"type": "orthographic", "height": {}, {}}})", 1.5 * disguise_.scale, pose);
            case 1:
                return fmt::format(R"({{"type": "oblique", "height": {}, {}}})", disguise_.scale, pose);
            case 2:
                return fmt::format(R"({{"type": "panoramic", {}}})", pose);
            case 3:
                return fmt::format(R"({{"fov": 60, "aperture_radius": {}, {}}})", 0.1 * disguise_.scale, pose);
            case 4:
                return fmt::format(
                    R"({{"fov": 60, {}, "motion": [{{"time": 0, "transform": [{{"translate": [0, 0, 0]}}]}}, {{"time": 1, "transform": [{{"translate": {}}}]}}]}})",
                    pose, turned(Vec3d(-0.4, 0.1, -0.5) * disguise_.scale));
            default:
                return fmt::format(R"({{"fov": 70, {}}})", pose);
        }
    }

    Random random_;
    Disguise disguise_;
    Matrix turn_;
    RandomScene scene_;
    int priorities_ = 0;
};

}  // namespace

RandomScene random_scene(uint64_t seed, const Disguise& disguise) {
    return SceneWriter(seed, disguise).write();
}

std::vector<std::pair<std::string, std::string>> random_scene_files() {
    return {{"tilt.ppm", "P3 2 1 255 160 128 250 110 150 252\n"},
            {"sky.ppm", "P3 3 2 255 255 200 90 20 40 200 90 200 90 40 40 40 0 0 0 90 20 20\n"},
            {"lamp.ies", "IESNA:LM-63-2002\nTILT=NONE\n1 -1 1 3 1 1 2 0 0 0\n1 1 10\n0 30 70\n0\n683 900 0\n"}};
}

}  // namespace kaustik::test
