#include "tools/cli/shared/version.h"

#include <fmt/format.h>

#include "accel/machine/isa.h"

namespace kaustik {

std::string release_name() {
    return "kaustik " KAUSTIK_VERSION;
}

std::string version_text() {
    return fmt::format("{}\ninstruction set: {}\ncompiler: {}\nlibraries: {}\nMPI: {}", release_name(),
                       isa_name(active_isa()), KAUSTIK_COMPILER, KAUSTIK_LIBRARIES, KAUSTIK_MPI);
}

}  // namespace kaustik
