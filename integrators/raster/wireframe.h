#pragma once

#include "integrators/raster/frame.h"
#include "integrators/raster/lines.h"
#include "renderer/render/loop/integrator.h"

namespace kaustik::raster {

/// Lines over the picture: the edges of triangles, an accelerator's boxes, or radiosity's elements.
class Wireframe {
public:
    static const Declaration& declaration();

    /// The parameters must outlive it.
    Wireframe(const Parameters& parameters, const IntegratorContext& context);
    ~Wireframe();

    bool shows_mesh() const { return subject_ == Subject::mesh; }

    /// Finds the lines that stand still, which for radiosity is to solve it. Returns false if `control` stopped that.
    bool prepare(const Control& control);
    void project(const Stage& stage, const TriangleFrame& frame, const Window& window);
    void draw(const TriangleFrame& frame, const Window& tile, const Fragments& fragments,
              std::vector<Rgb>& colours) const;

private:
    enum class Subject { mesh, boxes, radiosity };
    struct Solving;

    void add_line(const View& view, const Vec3& from, const Vec3& to);
    void require_room(double lines) const;

    Parameters parameters_;
    const Scene& scene_;
    Subject subject_;
    Rgb colour_;
    bool antialiased_, hides_;
    std::unique_ptr<Solving> solving_;
    std::vector<std::array<Vec3, 2>> fixed_;
    std::vector<ScreenLine> lines_;
    Bins<uint32_t> bins_;
};

}  // namespace kaustik::raster
