#pragma once

namespace kaustik {

/// Loads kaustik-NAME.so from the program's run path, and returns what it exports as `kaustik_NAME`. Libraries that are
/// slow to start or optional live in such modules. Throws SystemError, naming the `purpose`.
const void* load_module(const char* name, const char* purpose);

}  // namespace kaustik
