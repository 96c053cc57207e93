#include "tools/cli/cluster/remote_files.h"

#include <filesystem>

#include "materials/base/files/atomic_file.h"
#include "materials/base/files/load_context.h"
#include "tools/cli/shared/command.h"

namespace kaustik {
namespace {

/// Paths under the working folder are sent relative to it, since it may have another name on rank 0.
std::string portable_path(const std::string& path) {
    const std::string folder = std::filesystem::current_path().string() + "/";
    return path.starts_with(folder) ? path.substr(folder.size()) : path;
}

/// Throws what the errand threw on rank 0.
template <class... Values>
Message send_on_errand(Errand errand, const std::string& path, const Values&... values) {
    Message answer = Cluster::of_process().ask(Message::of(errand, path, values...));
    Failure{answer.take<int>(), answer.take<std::string>()}.rethrow();
    return answer;
}

std::optional<uint64_t> hash_of_input(const std::string& path) {
    try {
        return hash_bytes(read_file(path));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

}  // namespace

void RemoteFiles::check_input(const std::string& path, std::optional<uint64_t> hash) {
    send_on_errand(Errand::check_input, portable_path(path), hash);
}

void RemoteFiles::require_writable(const std::string& path) {
    send_on_errand(Errand::require_writable, portable_path(path));
}

void RemoteFiles::make_folders(const std::string& path) {
    send_on_errand(Errand::make_folders, portable_path(path));
}

std::optional<std::string> RemoteFiles::read_output(const std::string& path) {
    Message answer = send_on_errand(Errand::read_output, portable_path(path));
    if (!answer.take<bool>()) return std::nullopt;
    return answer.take<std::string>();
}

void RemoteFiles::replace_file(const std::string& path, std::string_view bytes) {
    send_on_errand(Errand::replace_file, portable_path(path), bytes);
}

void run_file_errand(Errand errand, Cluster::Question& question) {
    Cluster& cluster = Cluster::of_process();
    const auto path = question.message.take<std::string>();
    if (errand == Errand::check_input && question.message.take<std::optional<uint64_t>>() != hash_of_input(path))
        cluster.refuse(question.rank, "contents for '" + path + "'");
    std::optional<std::string> contents;
    const Failure failure = catch_failure([&] {
        if (errand == Errand::require_writable) require_writable(path);
        if (errand == Errand::make_folders) make_folders(path);
        if (errand == Errand::read_output) contents = read_output(path);
        if (errand == Errand::replace_file) replace_file(path, question.message.take<std::string>());
    });
    const bool found = contents.has_value();
    cluster.reply(question.rank, Message::of(failure.status, failure.message, found, std::move(contents).value_or("")));
}

}  // namespace kaustik
