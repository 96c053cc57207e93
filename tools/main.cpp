#include <cstdlib>
#include <exception>

#include "tools/cli/shared/command.h"

int main(int argc, char** argv) {
    // When memory is too short to start a thread, TBB throws in another thread, where nothing can catch it.
    std::set_terminate([] {
        if (!std::current_exception()) std::abort();
        std::_Exit(kaustik::report_failures([]() -> int { std::rethrow_exception(std::current_exception()); }));
    });
    return kaustik::run_command_line({argv + 1, argv + argc});
}
