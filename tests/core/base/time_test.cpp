#include "core/base/time.hpp"

#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("times are read in the spellings that catalogues use") {
    const UtcTime expected{std::chrono::seconds(644'064'006)};  // date -ud 1990-05-30T10:40:06Z +%s
    for (const char* text :
         {"1990-05-30T10:40:06Z", "1990-05-30 10:40:06", "1990-05-30T13:40:06+03:00", "1990-05-30T13:40:06+0300",
          "1990-05-30T13:40:06+03", "1990-05-30T13:40:06+3", "1990-05-30T07:10:06-3:30", "1990-05-30T10:40:06.000000Z",
          " 1990-05-30 10:40:06 UTC ", "30.05.1990 10:40:06", "1990/05/30 10:40:06,0"}) {
        const std::string spelling = text;
        CAPTURE(spelling);
        CHECK(parse_time("time", text) == expected);
    }
}

TEST_CASE("fractions and medieval dates survive writing") {
    for (const char* text : {"2020-03-22T05:24:03.828Z", "1230-05-10T07:00:00Z"}) {
        CHECK(format_time(parse_time("time", text)) == text);
    }
}

TEST_CASE("an impossible or ambiguous time is refused") {
    for (const char* text : {"1990-02-30T10:40:06Z", "1990-05-30T25:00:00Z", "01/02/2024 10:00", "90-05-30T10:40:06Z",
                             "1990-05-30", "1990-05-30T10:40:06Zjunk", "1990-05-30T10:40:Z", "1990-05-30T10:40:75Z",
                             "1990-05-30T10:40:06+30:00", "1990-05-30T10:40:06+03:75", "1990-05-30T10:40:06-",
                             "1990-05-30T10:40:06+030", "0000-01-01T00:00:00+01:00", "9999-12-31T23:59:60Z", ""}) {
        CHECK_CONTAINS(test::input_error_of([&] { parse_time("time", text); }), "time: ");
    }
}

}  // namespace vshake
