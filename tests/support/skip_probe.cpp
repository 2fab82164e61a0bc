// These cases are not tests themselves: tests/CMakeLists.txt runs each one and checks the program's exit code.

#include <doctest/doctest.h>

#include <stdexcept>

#include "tests/support/files.hpp"

TEST_CASE("skips") {
    vshake::test::mark_skipped("on purpose");
}

TEST_CASE("fails and then skips") {
    FAIL_CHECK("on purpose");
    vshake::test::mark_skipped("on purpose");
}

TEST_CASE("skips and then throws") {
    vshake::test::mark_skipped("on purpose");
    throw std::runtime_error("on purpose");
}
