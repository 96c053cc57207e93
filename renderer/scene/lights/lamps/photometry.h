#pragma once

#include <memory>
#include <vector>

#include "accel/math/vector.h"
#include "materials/base/errors/errors.h"

namespace kaustik {

/// A luminaire's measured intensities. In its own space it points along z, and y is its front.
struct Photometry {
    /// The coordinates of the measurements, numbered as in LM-63. Type C has its pole along the beam, B to the side and
    /// A to the front.
    enum class System { c = 1, b, a };

    System system = System::c;
    std::vector<float> vertical, horizontal;  // rising, in degrees; a symmetric luminaire has only a part of them
    std::vector<float> candela;               // all vertical angles for each horizontal one in turn

    /// In candela, interpolated linearly; 0 outside the measured angles.
    float intensity(const Vec3& direction) const;
    /// An angle from z, in radians, beyond which it is dark.
    float reach() const;
};

/// Reads IES LM-63, in its editions from 1986 to 2019. Throws InputError.
Photometry read_ies(const std::shared_ptr<const Source>& source, Warnings& warnings);

}  // namespace kaustik
