#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace kaustik {

/// The user's files or arguments are at fault: exit status 2. The text is complete, with file and line.
class InputError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The machine is at fault (disk, memory): exit status 3.
class SystemError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A text that values were read from.
struct Source {
    std::string name;     // a file's path, or the command-line option
    std::string text;     // UTF-8; empty when there are no lines to show
    bool is_file = true;  // paths in a file are relative to it, and others to the working folder
};

struct Location {
    std::shared_ptr<const Source> source;
    size_t offset = 0;  // in bytes, into the source's text

    /// "file:line: message".
    std::string brief(std::string_view message) const;
    /// The same, then the line itself and a caret.
    std::string with_excerpt(std::string_view message) const;

    [[noreturn]] void fail(std::string_view message) const { throw InputError(with_excerpt(message)); }
};

/// Collects warnings from any thread, each distinct one once.
class Warnings {
public:
    void add(std::string message);
    /// For a file that the scene names and has to do without.
    void add_missing_file(std::string message);
    bool lacks_files() const { return lacks_files_; }
    /// Those not yet taken, sorted so that the order does not depend on threads.
    std::vector<std::string> take();

private:
    std::mutex mutex_;
    std::vector<std::string> messages_;
    std::atomic<bool> lacks_files_ = false;
};

/// The candidate that is fewest edits from a misspelt word; empty if none is like it.
std::string nearest_name(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace kaustik
