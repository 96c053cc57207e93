#include "tools/cli/shared/command.h"

#include <iostream>

#include "materials/base/errors/errors.h"

namespace kaustik {

std::vector<std::string> Option::spellings() const {
    const size_t comma = names.find(',');
    if (comma == std::string::npos) return {names};
    return {names.substr(0, comma), names.substr(comma + 1)};
}

Option Option::offering(std::vector<std::string> values) && {
    choices = std::move(values);
    return std::move(*this);
}

void Failure::rethrow() const {
    if (status == exit_status::bad_input) throw InputError(message);
    if (status != exit_status::done) throw SystemError(message);
}

Failure catch_failure(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const InputError& error) {
        return {exit_status::bad_input, error.what()};
    } catch (const std::bad_alloc&) {
        return {exit_status::system_failure, "kaustik: out of memory"};
    } catch (const std::exception& error) {
        return {exit_status::system_failure, error.what()};
    }
}

int report_failures(const std::function<int()>& work) {
    int status = exit_status::done;
    const Failure failure = catch_failure([&] { status = work(); });
    if (failure.status == exit_status::done) return status;
    std::cerr << failure.message + '\n';
    return failure.status;
}

}  // namespace kaustik
