#pragma once

#include "materials/base/files/file_proxy.h"
#include "tools/cli/cluster/cluster.h"

namespace kaustik {

/// The first value of a question from a rank that works on whole cases.
enum class Errand { next_case, check_input, require_writable, make_folders, read_output, replace_file };

/// While it lives, rank 0 checks every file that this rank reads against its own, and writes in its place.
class RemoteFiles final : FileProxy {
public:
    RemoteFiles() { current = this; }
    ~RemoteFiles() override { current = nullptr; }

private:
    void check_input(const std::string& path, std::optional<uint64_t> hash) override;
    void require_writable(const std::string& path) override;
    void make_folders(const std::string& path) override;
    std::optional<std::string> read_output(const std::string& path) override;
    void replace_file(const std::string& path, std::string_view bytes) override;
};

/// Rank 0's side. Throws InputError for a rank whose input differs.
void run_file_errand(Errand errand, Cluster::Question& question);

}  // namespace kaustik
