#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <ostream>
#include <string>
#include <string_view>

#include "core/base/input_error.hpp"
#include "tests/support/files.hpp"

/// Starts a test that needs the reference data.
#define REQUIRE_SHARED_DATA()               \
    if (!vshake::test::has_shared_data()) { \
        return;                             \
    }

#define CHECK_NEAR(actual, expected, tolerance)                                           \
    do {                                                                                  \
        const double actual_value = (actual);                                             \
        const double expected_value = (expected);                                         \
        INFO(#actual " is ", actual_value, ", and should be ", expected_value);           \
        CHECK(std::abs(actual_value - expected_value) <= static_cast<double>(tolerance)); \
    } while (false)

#define CHECK_CONTAINS(text, part) CHECK(vshake::test::contains(text, part))

namespace vshake::test {

inline bool contains(std::string_view text, std::string_view part) {
    if (text.find(part) == std::string_view::npos) {
        MESSAGE("'", std::string(part), "' is not in: ", std::string(text));
        return false;
    }
    return true;
}

/// The message of the InputError that `action` throws.
template <typename Action>
std::string input_error_of(Action action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(no error)";
}

}  // namespace vshake::test
