#include "tools/cli/cluster/launcher.h"

#include <cstdlib>

namespace kaustik {
namespace {

int environment_number(const char* name, int otherwise) {
    const char* text = std::getenv(name);
    return text ? int(std::strtol(text, nullptr, 10)) : otherwise;
}

std::optional<PlaceAmongOthers> place_from(const char* index, const char* count) {
    const PlaceAmongOthers place{environment_number(index, 0), environment_number(count, 1)};
    return place.count > 1 && environment_number("KAUSTIK_MPI", 1) != 0 ? std::optional(place) : std::nullopt;
}

}  // namespace

std::optional<PlaceAmongOthers> mpi_rank_from_launcher() {
    if (std::getenv("OMPI_COMM_WORLD_SIZE")) return place_from("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE");
    if (std::getenv("PMI_SIZE")) return place_from("PMI_RANK", "PMI_SIZE");
    return std::getenv("PMIX_RANK") ? place_from("PMIX_RANK", "SLURM_STEP_NUM_TASKS") : std::nullopt;
}

std::optional<PlaceAmongOthers> lone_slurm_task() {
    const bool has_launcher =
        std::getenv("OMPI_COMM_WORLD_SIZE") || std::getenv("PMI_SIZE") || std::getenv("PMIX_RANK");
    return has_launcher ? std::nullopt : place_from("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");
}

}  // namespace kaustik
