#pragma once

#include "materials/base/parameters/declaration.h"

namespace kaustik {

/// A hash of what validated settings mean. The order of keys, keys that repeat their default, and the folders of
/// "file" paths do not count, so adding a parameter to a declaration changes no hash. Checkpoints and shards store
/// these hashes: the result for given settings must never change.
uint64_t settings_hash(const Value& value, const Type& type);

}  // namespace kaustik
