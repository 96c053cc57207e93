#include "renderer/loop/integrator.h"

namespace kaustik {

IntegratorTable& integrator_table() {
    static IntegratorTable table(
        "integrator", {},
        {optional("max_bounces", types::integer(0, 1e9), {},
                  "0 shows emitters only, and 1 adds direct light. Without it, paths end by Russian roulette.")},
        "path");
    return table;
}

const Family& integrator_family() {
    return integrator_table().family();
}

uint32_t read_max_bounces(const Parameters& integrator) {
    return integrator.has("max_bounces") ? uint32_t(integrator.integer("max_bounces")) : UINT32_MAX;
}

}  // namespace kaustik
