#include "materials/optics/principled_model.h"

namespace kaustik {

const SchlickReflectance& SchlickReflectance::shared() {
    static const SchlickReflectance tables;
    return tables;
}

}  // namespace kaustik
