#include <mpi.h>

#include <algorithm>
#include <cstdint>

#include "tools/cli/cluster/messenger.h"

namespace kaustik {
namespace {

/// MPI counts in ints, and a film may exceed 2 GiB. So a message is its size, and then its pieces.
constexpr size_t longest_piece = size_t{1} << 30;

int piece_at(size_t offset, size_t size) {
    return int(std::min(size - offset, longest_piece));
}

bool start(int& rank, int& size) {
    int threading = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    return threading >= MPI_THREAD_SERIALIZED;
}

void finish() {
    MPI_Finalize();
}

void send(int to, int tag, std::string_view bytes) {
    const uint64_t size = bytes.size();
    MPI_Send(&size, 1, MPI_UINT64_T, to, tag, MPI_COMM_WORLD);
    for (size_t offset = 0; offset < size; offset += longest_piece)
        MPI_Send(bytes.data() + offset, piece_at(offset, size), MPI_BYTE, to, tag, MPI_COMM_WORLD);
}

bool receive(int& from, int& tag, std::string& bytes) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (!arrived) return false;
    from = status.MPI_SOURCE;
    tag = status.MPI_TAG;
    uint64_t size = 0;
    MPI_Recv(&size, 1, MPI_UINT64_T, from, tag, MPI_COMM_WORLD, &status);
    bytes.resize(size);
    for (size_t offset = 0; offset < size; offset += longest_piece)
        MPI_Recv(bytes.data() + offset, piece_at(offset, size), MPI_BYTE, from, tag, MPI_COMM_WORLD, &status);
    return true;
}

}  // namespace

extern "C" const Messenger kaustik_mpi{start, finish, send, receive};

}  // namespace kaustik
