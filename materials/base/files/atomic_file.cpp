#include "materials/base/files/atomic_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <random>
#include <utility>

#include "materials/base/files/file_proxy.h"
#include "materials/base/files/load_context.h"

namespace kaustik {
namespace {

namespace fs = std::filesystem;

std::string cannot_write(const std::string& path, int error) {
    return fmt::format("{}: cannot write: {}", path, std::generic_category().message(error));
}

/// Where a path leads.
struct Destination {
    fs::path file;        // past all symbolic links, so that the file is replaced and not a link; it need not exist
    int descriptor = -1;  // if the path names one that this process has open, as /dev/stdout does
    int error = 0;

    /// A descriptor, device or pipe: there is nothing to keep, and it must not be renamed over.
    bool is_stream() const {
        std::error_code ignored;
        return descriptor >= 0 || fs::is_other(file, ignored);
    }
};

Destination destination_of(const std::string& path) {
    constexpr int most_links = 40;  // as in Linux
    std::error_code ignored;
    const fs::path descriptors = fs::canonical("/proc/self/fd", ignored);
    fs::path file = path;
    for (int links = 0; links <= most_links; ++links) {
        if (!descriptors.empty() && fs::canonical(file.parent_path(), ignored) == descriptors) {
            const std::string name = file.filename().string();
            Destination open{file};
            std::from_chars(name.data(), name.data() + name.size(), open.descriptor);
            return open;
        }
        const fs::path next = fs::read_symlink(file, ignored);
        if (next.empty()) return {file};
        file = file.parent_path() / next;
    }
    return {file, -1, ELOOP};
}

/// Beside the target, since a rename is atomic only within one file system. The name is random: processes in
/// containers or on other machines may share both the folder and a process ID.
class TemporaryFile {
public:
    explicit TemporaryFile(const fs::path& target) {
        std::random_device entropy;
        do {
            path = target.parent_path() / fmt::format(".kaustik-{:08x}{:08x}.tmp", entropy(), entropy());
            descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            error = descriptor < 0 ? errno : 0;
        } while (error == EEXIST);
    }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile() {
        if (descriptor >= 0) close(descriptor);
        if (error == 0 && !kept) unlink(path.c_str());
    }

    fs::path path;
    int descriptor = -1;
    int error = 0;  // of creating it
    bool kept = false;
};

/// Returns 0 or an errno.
int write_whole(int file, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(file, bytes.data(), bytes.size());
        if (written >= 0)
            bytes.remove_prefix(written);
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

int write_to_stream(const Destination& destination, std::string_view bytes) {
    // Opening it again would start a log file afresh. What was printed earlier must come first.
    if (destination.descriptor >= 0)
        return std::fflush(nullptr) == 0 ? write_whole(destination.descriptor, bytes) : errno;
    const int file = open(destination.file.c_str(), O_WRONLY | O_CLOEXEC);
    if (file < 0) return errno;
    const int error = write_whole(file, bytes);
    close(file);
    return error;
}

int write_and_rename(const fs::path& target, std::string_view bytes) {
    TemporaryFile temporary(target);
    if (temporary.error) return temporary.error;
    if (const int error = write_whole(temporary.descriptor, bytes)) return error;
    if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(temporary.descriptor, old.st_mode & 0777);
    if (fsync(temporary.descriptor) != 0 || close(std::exchange(temporary.descriptor, -1)) != 0 ||
        rename(temporary.path.c_str(), target.c_str()) != 0)
        return errno;
    temporary.kept = true;
    return 0;
}

/// In a folder such as /tmp, only its owner may replace a file, whoever may write to it.
bool is_guarded_by_sticky_folder(const fs::path& file) {
    struct stat own {
    }, folder{};
    const uid_t user = geteuid();
    return user != 0 && stat(file.c_str(), &own) == 0 && stat((file.parent_path() / ".").c_str(), &folder) == 0 &&
           (folder.st_mode & S_ISVTX) != 0 && own.st_uid != user && folder.st_uid != user;
}

/// The errno that writing would give, as far as that can be known; or 0.
int obstacle_at(const Destination& destination) {
    const fs::path& file = destination.file;
    if (destination.error) return destination.error;
    if (destination.descriptor >= 0) {
        const int flags = fcntl(destination.descriptor, F_GETFL);
        return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
    }
    std::error_code status_error;
    const fs::file_status status = fs::status(file, status_error);
    if (status.type() == fs::file_type::none) return status_error.value();
    if (fs::is_directory(status) || !file.has_filename()) return EISDIR;
    if (fs::exists(status) && access(file.c_str(), W_OK) != 0) return errno;
    if (fs::is_socket(status)) return ENXIO;
    if (destination.is_stream()) return 0;
    return is_guarded_by_sticky_folder(file) ? EPERM : TemporaryFile(file).error;
}

}  // namespace

void require_writable(const std::string& path) {
    if (FileProxy::current) return FileProxy::current->require_writable(path);
    const int error = obstacle_at(destination_of(path));
    if (error == ENOSPC || error == EDQUOT) throw SystemError(cannot_write(path, error));
    if (error) throw InputError(cannot_write(path, error));
}

std::string output_identity(const std::string& path) {
    std::error_code error;
    const fs::path file = fs::absolute(destination_of(path).file, error);
    const fs::path folder = fs::weakly_canonical(file.parent_path(), error);
    return error ? file.lexically_normal() : folder / file.filename();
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

bool output_exists(const std::string& path) {
    std::error_code unreadable;
    return FileProxy::current ? FileProxy::current->read_output(path).has_value()
                              : fs::is_regular_file(path, unreadable);
}

void replace_file(const std::string& path, std::string_view bytes) {
    if (FileProxy::current) return FileProxy::current->replace_file(path, bytes);
    // Past a limit on file size, the write should fail as on a full disk, and not end the process.
    std::signal(SIGXFSZ, SIG_IGN);
    const Destination destination = destination_of(path);
    const int error = destination.error         ? destination.error
                      : destination.is_stream() ? write_to_stream(destination, bytes)
                                                : write_and_rename(destination.file, bytes);
    if (error) throw SystemError(cannot_write(path, error));
}

}  // namespace kaustik
