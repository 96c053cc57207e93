#pragma once

#include "materials/base/image/write_image.h"
#include "renderer/load/job.h"
#include "tests/support/files.h"

namespace kaustik::test {

/// Stands in for the real integrators, some of which do long work when they are made.
struct BlackIntegrator final : CameraPathIntegrator {
    Rgb radiance(PixelSample&) const override { return Rgb(0); }
};

inline std::unique_ptr<Integrator> make_black_integrator(const Parameters&, const IntegratorContext&) {
    return std::make_unique<BlackIntegrator>();
}

/// A mesh, an image and other files for a scene to name.
struct SceneFolder : ScratchFolder {
    SceneFolder() {
        for (const char* name : {"path", "bdpt", "light", "photon", "sppm", "whitted"})
            integrator_table().add({{name, "", {}}, make_black_integrator});
        write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 3 4\n");
        write("a.png", encode_image("png", Image(2, 2)));
        write("a.ies", "IESNA91\nTILT=NONE\n1 -1 1 2 1 1 2 0 0 0\n1 1 10\n0 90\n0\n9 1\n");
        write("library.json", R"({"materials": {"shared": {"type": "mirror"}}})");
    }
};

}  // namespace kaustik::test
