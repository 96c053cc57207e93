#pragma once

namespace kaustik {

/// Adds Kaustik's own integrators to `integrator_table`. Calling it again does nothing.
void add_builtin_integrators();

}  // namespace kaustik
