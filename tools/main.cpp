#include "tools/cli/command.h"

int main(int argc, char** argv) {
    return kaustik::run_command_line({argv + 1, argv + argc});
}
