#include "integrators/raster/wireframe.h"

#include <fmt/format.h>

#include "accel/world/inspector.h"
#include "integrators/radiosity/solver.h"
#include "materials/base/files/load_context.h"

namespace kaustik::raster {
namespace {

/// Those settings of radiosity that decide its mesh.
const Declaration& meshing_declaration() {
    static const Declaration declaration = [] {
        Declaration all = radiosity::declaration();
        std::erase_if(all.parameters, [](const Parameter& parameter) {
            return parameter.type.form == Type::Form::text || parameter.name == "show_mesh";
        });
        return Declaration{"elements", "The settings of the radiosity whose elements a wireframe shows.",
                           all.parameters};
    }();
    return declaration;
}

/// A line on a surface must not be hidden by it, so the surface is taken where the line runs, as well as at the pixel.
bool is_hidden(const View& view, const Vec3d& on_line, const ScreenTriangle& triangle, float at_pixel) {
    const double depth = view.depth_of(on_line.z), lifted = depth - 2 * view.pixel_size_at(depth);
    const double surface =
        std::min<double>(at_pixel, triangle.weights_at(on_line.x, on_line.y).dot(triangle.nearnesses()));
    return view.parallel ? surface > -lifted : surface * lifted > 1;
}

}  // namespace

struct Wireframe::Solving {
    Solving(const radiosity::Settings& settings, const IntegratorContext& context)
        : solution{{context.scene, settings.coarseness, settings.location}, settings.bounces},
          solver(solution, settings, context.loading.warnings) {}

    radiosity::Solution solution;
    radiosity::Solver solver;
};

const Declaration& Wireframe::declaration() {
    static const Declaration declaration{
        "wireframe",
        "Lines over a rasterised picture.",
        {optional("show", types::one_of({"mesh", "boxes", "radiosity"}), "mesh",
                  "The edges of triangles, the accelerator's boxes, or the elements that radiosity ends with."),
         optional("color", types::colour(), 0, "The radiance of the lines."),
         optional("lines", types::one_of({"antialiased", "bresenham"}), "antialiased", "How they are drawn."),
         optional("hidden", types::boolean(), false, "Also draws those that are behind opaque surfaces."),
         optional("depth", types::integer(0, 64), 3, "How far below the root boxes are shown."),
         optional("radiosity", types::record(meshing_declaration), Value::object(), "As for that integrator.")}};
    return declaration;
}

Wireframe::Wireframe(const Parameters& parameters, const IntegratorContext& context)
    : parameters_(parameters),
      scene_(context.scene),
      subject_(parameters.choice<Subject>("show")),
      colour_(parameters.colour("color")),
      antialiased_(parameters.text("lines") == "antialiased"),
      hides_(!parameters.flag("hidden")) {
    if (subject_ == Subject::mesh) require_room(3 * double(scene_.surfaces.world.triangle_count()));
    if (subject_ == Subject::radiosity)
        solving_ = std::make_unique<Solving>(
            radiosity::read_settings(parameters.record("radiosity"), context.settings.sampler.seed), context);
    if (subject_ != Subject::boxes) return;
    const Inspector* inspector = scene_.accelerator->inspector();
    if (!inspector)
        parameters.fail("show", "the accelerator 'embree' does not show its boxes; choose one of the others");
    inspector->for_each_box(int(parameters.integer("depth")), [&](const NodeBox& box) {
        for (int corner = 0; corner < 8; ++corner)
            for (const int axis : {1, 2, 4})
                if ((corner & axis) == 0) fixed_.push_back({box.corners[corner], box.corners[corner | axis]});
        require_room(double(fixed_.size()));
    });
}

Wireframe::~Wireframe() = default;

void Wireframe::require_room(double lines) const {
    constexpr double most = 3e7;
    if (lines > most)
        parameters_.fail("show", fmt::format("this 'wireframe' has more than the limit of {:.0f} lines", most));
}

bool Wireframe::prepare(const Control& control) {
    if (!solving_) return true;
    const bool solved = solving_->solver.run(control);
    const radiosity::ElementMesh& mesh = solving_->solution.mesh;
    fixed_.clear();
    for (const uint32_t leaf : mesh.leaves()) {
        const std::array<Vec3, 3> p = mesh.positions(mesh.elements[leaf]);
        fixed_.insert(fixed_.end(), {{p[0], p[1]}, {p[1], p[2]}, {p[2], p[0]}});
    }
    if (solved) solving_.reset();
    return solved;
}

void Wireframe::add_line(const View& view, const Vec3& from, const Vec3& to) {
    ClipPoint a = view.project(from), b = view.project(to);
    if (view.ahead(a) < view.ahead(b)) std::swap(a, b);
    if (view.ahead(a) < 0) return;
    if (view.ahead(b) < 0) b = a + (b - a) * (view.ahead(a) / (view.ahead(a) - view.ahead(b)));
    ScreenLine line{Vec3d(a.x, a.y, a.z) / a.w, Vec3d(b.x, b.y, b.z) / b.w};
    if (!clip_line(line, {{-2, -2}, {view.width + 1., view.height + 1.}})) return;

    const Window& window = bins_.window();
    const int left = std::max(int(std::min(line.from.x, line.to.x)) - 1, window.left);
    const int top = std::max(int(std::min(line.from.y, line.to.y)) - 1, window.top);
    const int right = std::min(int(std::max(line.from.x, line.to.x)) + 2, window.left + window.width);
    const int bottom = std::min(int(std::max(line.from.y, line.to.y)) + 2, window.top + window.height);
    if (left >= right || top >= bottom) return;
    bins_.add({left, top, right - left, bottom - top}, uint32_t(lines_.size()));
    lines_.push_back(line);
}

void Wireframe::project(const Stage& stage, const TriangleFrame& frame, const Window& window) {
    lines_.clear();
    bins_ = Bins<uint32_t>(window);
    for (const auto& [from, to] : fixed_) add_line(frame.view, from, to);
    for (uint32_t instance = 0; instance < stage.world.instances.size() && shows_mesh(); ++instance) {
        if (stage.world.geometry_of(instance).is_unbounded()) continue;
        const Affine to_world = stage.world.instances[instance].pose_at(frame.time).to_world;
        const Mesh& mesh = stage.mesh_of(instance);
        for (const Triangle& triangle : mesh.triangles)
            for (int i = 0; i < 3; ++i)
                add_line(frame.view, to_world.point(mesh.positions[triangle[i]]),
                         to_world.point(mesh.positions[triangle[(i + 1) % 3]]));
        require_room(double(lines_.size()));
    }
}

void Wireframe::draw(const TriangleFrame& frame, const Window& tile, const Fragments& fragments,
                     std::vector<Rgb>& colours) const {
    // The greatest, so that an edge of two triangles is no darker than one of one.
    std::vector<float> ink(tile.pixel_count());
    const LinePlot plot = [&](int x, int y, float coverage, const Vec3d& on_line) {
        const size_t pixel = tile.index(x, y);
        const ScreenTriangle* triangle = fragments.opaque[pixel];
        if (coverage > ink[pixel] &&
            !(hides_ && triangle && is_hidden(frame.view, on_line, *triangle, fragments.nearness[pixel])))
            ink[pixel] = coverage;
    };
    for (const uint32_t line : bins_.of(tile))
        (antialiased_ ? draw_antialiased : draw_bresenham)(lines_[line], tile, plot);
    for (size_t pixel = 0; pixel < ink.size(); ++pixel)
        colours[pixel] = colours[pixel] * (1 - ink[pixel]) + colour_ * ink[pixel];
}

}  // namespace kaustik::raster
