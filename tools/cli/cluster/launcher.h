#pragma once

#include <optional>

namespace kaustik {

// What Open MPI, MPICH and Slurm put in the environment, so that a plain run need not load MPI to find out.
// KAUSTIK_MPI=0 hides it all.

struct PlaceAmongOthers {
    int index, count;
};

/// Set if an MPI launcher started this process with others.
std::optional<PlaceAmongOthers> mpi_rank_from_launcher();

/// Set if `srun` started it with others, but gave them no way to find each other.
std::optional<PlaceAmongOthers> lone_slurm_task();

}  // namespace kaustik
