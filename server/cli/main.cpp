#include "grid/numerics/parallel.hpp"
#include "server/cli/command_line.hpp"

int main(int argc, char** argv) {
    vshake::reuse_freed_memory();
    return vshake::run_command_line(argc, argv);
}
