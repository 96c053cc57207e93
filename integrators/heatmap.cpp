#include "accel/world/inspector.h"
#include "integrators/shared/common.h"
#include "materials/base/colour/ramps.h"

namespace kaustik {
namespace {

/// The work that the accelerator does for each camera ray.
class HeatMap final : public CameraPathIntegrator {
public:
    HeatMap(const Parameters& parameters, const IntegratorContext& context)
        : inspector_(context.scene.accelerator->inspector()),
          show_(parameters.choice<Show>("show")),
          log_hottest_(std::log1p(parameters.number("hottest"))) {
        if (!inspector_)
            parameters.fail("type", "'heatmap' cannot count inside the accelerator 'embree'; choose one of the others");
    }

    Rgb radiance(PixelSample& sample) const override {
        RayCount::add(1);
        const TraversalCounts counts = inspector_->count(sample.path.ray);
        const auto nodes = float(counts.nodes), primitives = float(counts.primitives);
        if (show_ == Show::counts) return {nodes, primitives, nodes + primitives};
        // Accelerators differ by orders of magnitude, and one fixed scale should serve to compare them.
        const float work = show_ == Show::nodes ? nodes : show_ == Show::primitives ? primitives : nodes + primitives;
        return heat_colour(std::log1p(work) / log_hottest_);
    }

private:
    enum class Show { total, nodes, primitives, counts };

    const Inspector* inspector_;
    Show show_;
    float log_hottest_;
};

}  // namespace

IntegratorTable::Entry heatmap_integrator() {
    return {
        {"heatmap",
         "The accelerator's node visits and primitive tests for each camera ray. Lights and materials play no part.",
         {optional("show", types::one_of({"total", "nodes", "primitives", "counts"}), "total",
                   "What is shown in false colour; 'counts' gives plain numbers instead: node visits in red, "
                   "primitive tests in green and their sum in blue."),
          optional("hottest", types::number(1, 1e9), 256,
                   "The count that is shown as pale yellow. The scale is logarithmic, from black at 0.")}},
        construct<HeatMap>};
}

}  // namespace kaustik
