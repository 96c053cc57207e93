#include "materials/optics/metals.h"

#include <vector>

namespace kaustik {
namespace {

/// Measured spectra reduced to RGB; the figures are those in common use, as in Mitsuba and Tungsten.
const std::vector<Metal>& all_metals() {
    static const std::vector<Metal> table{{"aluminium", "Al", {1.657f, 0.880f, 0.521f}, {9.224f, 6.270f, 4.837f}},
                                          {"chromium", "Cr", {4.370f, 2.917f, 1.655f}, {5.206f, 4.231f, 3.755f}},
                                          {"copper", "Cu", {0.200f, 0.924f, 1.102f}, {3.913f, 2.453f, 2.142f}},
                                          {"gold", "Au", {0.143f, 0.375f, 1.442f}, {3.983f, 2.386f, 1.603f}},
                                          {"iridium", "Ir", {3.086f, 2.082f, 1.618f}, {5.592f, 4.067f, 3.267f}},
                                          {"mercury", "Hg", {2.399f, 1.440f, 0.910f}, {6.328f, 4.372f, 3.422f}},
                                          {"rhodium", "Rh", {2.586f, 1.860f, 1.554f}, {6.782f, 4.703f, 3.976f}},
                                          {"silver", "Ag", {0.155f, 0.117f, 0.138f}, {4.828f, 3.122f, 2.147f}},
                                          {"tungsten", "W", {4.371f, 3.300f, 2.998f}, {3.501f, 2.605f, 2.273f}},
                                          {nullptr, "a-C", {2.944f, 2.227f, 1.968f}, {0.887f, 0.799f, 0.815f}},
                                          {nullptr, "AlAs", {3.605f, 3.233f, 2.218f}, {0.001f, 0, 0.007f}},
                                          {nullptr, "AlSb", {0, 4.143f, 4.670f}, {0, 0.094f, 1.301f}},
                                          {nullptr, "Be", {4.185f, 3.185f, 2.784f}, {3.835f, 3.010f, 2.869f}},
                                          {nullptr, "CsI", {2.145f, 1.702f, 1.662f}, {0, 0, 0}},
                                          {nullptr, "Cu2O", {3.549f, 2.952f, 2.737f}, {0.113f, 0.195f, 0.600f}},
                                          {nullptr, "CuO", {3.245f, 2.450f, 2.197f}, {0.520f, 0.571f, 0.717f}},
                                          {nullptr, "CuZn", {0.444f, 0.527f, 1.094f}, {3.695f, 2.765f, 1.829f}},
                                          {nullptr, "d-C", {2.711f, 2.319f, 2.229f}, {0, 0, 0}},
                                          {nullptr, "HgTe", {4.780f, 3.231f, 2.660f}, {1.632f, 1.581f, 1.730f}},
                                          {nullptr, "K", {0.064f, 0.046f, 0.038f}, {2.104f, 1.349f, 0.913f}},
                                          {nullptr, "Li", {0.266f, 0.196f, 0.221f}, {3.540f, 2.311f, 1.669f}},
                                          {nullptr, "MgO", {2.090f, 1.651f, 1.595f}, {0, 0, 0}},
                                          {nullptr, "Mo", {4.484f, 3.525f, 2.776f}, {4.111f, 3.421f, 3.151f}},
                                          {nullptr, "Na", {0.060f, 0.056f, 0.062f}, {3.179f, 2.112f, 1.579f}},
                                          {nullptr, "Nb", {3.420f, 2.790f, 2.396f}, {3.441f, 2.738f, 2.580f}},
                                          {nullptr, "Ni", {2.367f, 1.663f, 1.467f}, {4.499f, 3.050f, 2.345f}},
                                          {nullptr, "Se", {4.059f, 2.843f, 2.821f}, {0.754f, 0.639f, 0.522f}},
                                          {nullptr, "Se-e", {5.724f, 4.165f, 4.082f}, {0.871f, 1.105f, 1.565f}},
                                          {nullptr, "SiC", {3.172f, 2.526f, 2.479f}, {0, 0, 0}},
                                          {nullptr, "SnTe", {4.525f, 1.981f, 1.282f}, {0, 0, 0}},
                                          {nullptr, "Ta", {2.063f, 2.393f, 2.628f}, {2.408f, 1.741f, 1.947f}},
                                          {nullptr, "Te", {7.391f, 4.482f, 2.637f}, {3.256f, 3.527f, 3.292f}},
                                          {nullptr, "Te-e", {7.509f, 4.296f, 2.370f}, {5.584f, 4.948f, 3.998f}},
                                          {nullptr, "ThF4", {1.831f, 1.442f, 1.388f}, {0, 0, 0}},
                                          {nullptr, "TiC", {3.700f, 2.837f, 2.582f}, {3.266f, 2.352f, 2.173f}},
                                          {nullptr, "TiN", {1.648f, 1.150f, 1.380f}, {3.368f, 1.943f, 1.102f}},
                                          {nullptr, "TiO2", {3.457f, 2.802f, 2.905f}, {0, 0, 0.001f}},
                                          {nullptr, "TiO2-e", {3.107f, 2.513f, 2.582f}, {0, 0, 0}},
                                          {nullptr, "V", {4.278f, 3.513f, 2.761f}, {3.491f, 2.889f, 3.112f}},
                                          {nullptr, "VC", {3.658f, 2.753f, 2.533f}, {3.068f, 2.199f, 1.963f}},
                                          {nullptr, "VN", {2.866f, 2.119f, 1.940f}, {3.032f, 2.056f, 1.616f}}};
    return table;
}

}  // namespace

std::span<const Metal> named_metals() {
    const std::vector<Metal>& all = all_metals();
    return {all.begin(), std::find_if(all.begin(), all.end(), [](const Metal& metal) { return !metal.name; })};
}

const Metal* find_metal(std::string_view formula) {
    // The suffix names the handbook that a second, nearly equal measurement comes from.
    formula = formula.substr(0, formula.find("_palik"));
    for (const Metal& metal : all_metals())
        if (formula == metal.formula) return &metal;
    return nullptr;
}

}  // namespace kaustik
