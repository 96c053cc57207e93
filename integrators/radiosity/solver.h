#pragma once

#include "integrators/radiosity/caustics.h"
#include "integrators/radiosity/exchange.h"
#include "integrators/radiosity/solution.h"
#include "renderer/render/loop/control.h"

namespace kaustik::radiosity {

/// Solves in short steps, whose results depend neither on the threads nor on where it was stopped:
///
/// 1. the mesh is brought down to the sizes that the scene suggests;
/// 2. light from the sources is measured at its nodes, and it is subdivided where that changes fast;
/// 3. the nodes are clustered into patches, which exchange light until little is unshot;
/// 4. each node gathers from the patches (Cohen et al. 1986), and the mesh is subdivided where that changes fast.
class Solver {
public:
    /// `solution` has only its roots so far, and must outlive the solver.
    Solver(Solution& solution, Settings settings, Warnings& warnings);

    /// Returns false if `control` stopped it, leaving a rough solution. It may then be called again.
    bool run(const Control& control);

    /// May be set before the first `run` to those of an earlier solver, which spares tracing them again.
    Measurements measurements;

    size_t patch_count() const { return patch_count_; }
    float residual() const { return residual_; }

private:
    enum class Stage { meshing, caustics, direct, form_factors, exchange, gathering, done };

    void step();
    void mesh_step();
    /// Each returns whether all nodes are now measured.
    bool measure_direct_step();
    bool measure_reflected_step();
    bool subdivide();
    void make_patches();
    void form_factor_step();
    void start_exchange();
    void exchange_step();
    void finish();
    void leave_rough();
    void report(const Control& control) const;

    /// What the patches have had from each other so far, at the nodes.
    std::vector<Rgb> spread_patches() const;

    Solution& solution_;
    ElementMesh& mesh_;
    Settings settings_;
    Warnings& warnings_;
    Stage stage_ = Stage::meshing;

    Caustics caustics_;
    std::vector<float> areas_;  // of the vertices, in this round of subdivision
    size_t base_leaves_ = 0;
    uint32_t rounds_ = 0;  // of subdivision in this stage

    // Of the mesh as it was after stage 2.
    std::optional<NodeGraph> graph_;
    std::optional<Patches> patches_;
    size_t patched_elements_ = 0;
    std::vector<Rgb> source_irradiance_;  // direct, and after stage 3 all
    std::vector<Rgb> reflected_by_patches_;
    std::vector<bool> sees_nothing_;  // for each patch

    System system_;
    std::unique_ptr<Exchange> exchange_;
    size_t patch_count_ = 0;
    float residual_ = 0;
};

}  // namespace kaustik::radiosity
