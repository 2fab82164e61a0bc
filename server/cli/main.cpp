#ifdef VSHAKE_TCMALLOC
#include <gperftools/malloc_extension.h>
#endif

#include "server/cli/command_line.hpp"

int main(int argc, char** argv) {
#ifdef VSHAKE_TCMALLOC
    // By default the threads keep up to 32 MB of freed memory to themselves, though most of them are idle.
    MallocExtension::instance()->SetNumericProperty("tcmalloc.max_total_thread_cache_bytes", 4 << 20);
#endif
    return vshake::run_command_line(argc, argv);
}
