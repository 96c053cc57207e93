#include "materials/base/files/module.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include "materials/base/errors/errors.h"

namespace kaustik {

const void* load_module(const char* name, const char* purpose) {
    // Global, since the libraries behind a module may load plug-ins of their own.
    void* module = dlopen(fmt::format("kaustik-{}.so", name).c_str(), RTLD_LAZY | RTLD_GLOBAL);
    const void* exported = module ? dlsym(module, fmt::format("kaustik_{}", name).c_str()) : nullptr;
    if (!exported) throw SystemError(fmt::format("kaustik: cannot load the module for {}: {}", purpose, dlerror()));
    return exported;
}

}  // namespace kaustik
