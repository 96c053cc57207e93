#pragma once

#include "materials/optics/bsdf.h"

namespace kaustik {

inline Lobes operator|(const Lobes& a, const Lobes& b) {
    return {a.diffuse || b.diffuse, a.glossy || b.glossy, a.specular || b.specular, a.transmits || b.transmits};
}

}  // namespace kaustik
