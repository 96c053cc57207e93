#pragma once

#include "materials/base/parameters/value.h"

namespace kaustik {

/// Adds to a scene what the files under its "include" hold, and removes that key. Lists are joined, with the scene's
/// own items first. Of other settings a file's own win over those it includes, and a later file's over an earlier
/// one's.
void resolve_includes(Value& scene);

/// Refuses a file from a newer release, which would fail in many ways, of which only this one helps.
void require_known_version(const Value& scene);

}  // namespace kaustik
