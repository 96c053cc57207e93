#include "integrators/integrators.h"

#include <mutex>

#include "renderer/render/loop/integrator.h"

namespace kaustik {

// Each is defined in the file or folder of its name.
IntegratorTable::Entry path_integrator();
IntegratorTable::Entry whitted_integrator();
IntegratorTable::Entry light_integrator();
IntegratorTable::Entry bdpt_integrator();
IntegratorTable::Entry vcm_integrator();
IntegratorTable::Entry photon_integrator();
IntegratorTable::Entry sppm_integrator();
IntegratorTable::Entry radiosity_integrator();
IntegratorTable::Entry raster_integrator();
IntegratorTable::Entry ao_integrator();
IntegratorTable::Entry heatmap_integrator();

void add_builtin_integrators() {
    static std::once_flag once;
    std::call_once(once, [] {
        integrator_table().add(path_integrator());
        integrator_table().add(whitted_integrator());
        integrator_table().add(light_integrator());
        integrator_table().add(bdpt_integrator());
        integrator_table().add(vcm_integrator());
        integrator_table().add(photon_integrator());
        integrator_table().add(sppm_integrator());
        integrator_table().add(radiosity_integrator());
        integrator_table().add(raster_integrator());
        integrator_table().add(ao_integrator());
        integrator_table().add(heatmap_integrator());
    });
}

}  // namespace kaustik
