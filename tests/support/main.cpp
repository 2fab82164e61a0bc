#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include <cstdlib>

int main(int argc, char** argv) {
    setenv("RC_PARAMS", "seed=1990", 0);  // property tests repeat exactly, unless the caller picks another seed
    return doctest::Context(argc, argv).run();
}
