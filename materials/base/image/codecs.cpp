#include "materials/base/image/codecs.h"

#include <dlfcn.h>

#include <cfenv>

#include "materials/base/files/module.h"

namespace kaustik {
namespace {

const ImageCodecs* load_codecs() {
    // A library built with -ffast-math turns off denormals, and one thread must not then round unlike the others.
    std::fenv_t rounding;
    std::fegetenv(&rounding);
    // Most of the time goes to searching all 260 libraries for each symbol. Loaded apart, each of OpenImageIO's
    // dependencies searches only its own. One that fails here is reported below, if it is really needed.
    for (const char* library : std::initializer_list<const char*>{KAUSTIK_IMAGE_LIBRARIES}) dlopen(library, RTLD_LAZY);
    const void* codecs = load_module("images", "image files");
    std::fesetenv(&rounding);
    return static_cast<const ImageCodecs*>(codecs);
}

}  // namespace

const ImageCodecs& image_codecs() {
    static const ImageCodecs* const codecs = load_codecs();
    return *codecs;
}

}  // namespace kaustik
