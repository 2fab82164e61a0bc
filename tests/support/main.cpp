#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>

#include "tests/support/files.hpp"

int main(int argc, char** argv) {
    setenv("RC_PARAMS", "seed=1990", 0);  // property tests repeat exactly, unless the caller picks another seed
    const int exit_code = doctest::Context(argc, argv).run();
    // A failure wins over a skip, so that no skip can hide one.
    return exit_code == 0 && vshake::test::was_skipped() ? VSHAKE_SKIP_EXIT_CODE : exit_code;
}
