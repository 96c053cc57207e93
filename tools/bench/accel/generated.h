#pragma once

#include "tools/bench/accel/workload.h"

namespace kaustik::bench {

/// A bumpy closed surface of small, irregular triangles, as a scanner makes, in a room.
Workload scanned_model(size_t triangle_count);

/// A room crossed at all angles by beams, each of eight long, thin triangles. They are about 200 times as long as
/// they are wide, and shrink as their number grows, so that they crowd each other equally at any count.
Workload thin_beams(size_t triangle_count);

/// One model of 10,000 triangles, placed many times on the floor of a room.
Workload crowd(size_t instance_count);

}  // namespace kaustik::bench
