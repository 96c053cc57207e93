#include "materials/base/files/atomic_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>

#include "materials/base/files/file_proxy.h"
#include "materials/base/files/load_context.h"

namespace kaustik {
namespace {

namespace fs = std::filesystem;

std::string cannot_write(const std::string& path, int error) {
    return fmt::format("{}: cannot write: {}", path, std::generic_category().message(error));
}

/// Follows symbolic links, so that the file is replaced and not the link.
fs::path real_target(const std::string& path) {
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(path, error);
    return error ? fs::path(path) : resolved;
}

/// A device or pipe, such as /dev/stdout: there is nothing to keep, and it must not be renamed over.
bool is_stream(const std::string& path) {
    std::error_code ignored;
    return fs::is_other(path, ignored);
}

/// Beside the target, since a rename is atomic only within one file system.
fs::path temporary_beside(const fs::path& target) {
    static std::atomic<unsigned> count;
    return target.parent_path() / fmt::format(".kaustik-{}-{}.tmp", getpid(), count++);
}

/// Returns 0 or an errno.
int write_whole(const fs::path& path, std::string_view bytes, bool durably) {
    const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (file < 0) return errno;
    int error = 0;
    while (!bytes.empty() && !error) {
        const ssize_t written = write(file, bytes.data(), bytes.size());
        if (written >= 0)
            bytes.remove_prefix(written);
        else if (errno != EINTR)
            error = errno;
    }
    if (!error && durably && fsync(file) != 0) error = errno;
    if (close(file) != 0 && !error) error = errno;
    return error;
}

}  // namespace

void require_writable(const std::string& path) {
    if (FileProxy::current) return FileProxy::current->require_writable(path);
    if (is_stream(path)) return;
    const fs::path target = real_target(path);
    std::error_code status_error;
    const fs::file_status status = fs::status(target, status_error);
    if (status.type() == fs::file_type::none) throw InputError(cannot_write(path, status_error.value()));
    if (fs::is_directory(status) || !target.has_filename()) throw InputError(cannot_write(path, EISDIR));
    if (fs::exists(status) && access(target.c_str(), W_OK) != 0) throw InputError(cannot_write(path, errno));
    const fs::path probe = temporary_beside(target);
    const int error = write_whole(probe, "", false);
    unlink(probe.c_str());
    if (error == ENOSPC || error == EDQUOT) throw SystemError(cannot_write(path, error));
    if (error) throw InputError(cannot_write(path, error));
}

void make_folders(const std::string& path) {
    if (FileProxy::current) return FileProxy::current->make_folders(path);
    std::error_code found_later;
    fs::create_directories(path, found_later);
}

std::optional<std::string> read_output(const std::string& path) {
    if (FileProxy::current) return FileProxy::current->read_output(path);
    if (!fs::exists(path)) return std::nullopt;
    return read_file(path);
}

void replace_file(const std::string& path, std::string_view bytes) {
    if (FileProxy::current) return FileProxy::current->replace_file(path, bytes);
    if (is_stream(path)) {
        if (const int error = write_whole(path, bytes, false)) throw SystemError(cannot_write(path, error));
        return;
    }
    // Past a limit on file size, the write should fail as on a full disk, and not end the process.
    std::signal(SIGXFSZ, SIG_IGN);
    const fs::path target = real_target(path), temporary = temporary_beside(target);
    int error = write_whole(temporary, bytes, true);
    if (struct stat old{}; !error && stat(target.c_str(), &old) == 0) chmod(temporary.c_str(), old.st_mode & 0777);
    if (!error && rename(temporary.c_str(), target.c_str()) != 0) error = errno;
    if (!error) return;
    unlink(temporary.c_str());
    throw SystemError(cannot_write(path, error));
}

}  // namespace kaustik
