#include "core/time.hpp"

#include <date/date.h>
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {

UtcTime now() {
    return std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now());
}

UtcTime parse_time(std::string_view field, std::string_view text) {
    std::string clean = replaced(lower_case(trimmed(text)), " utc", "z");
    if (clean.size() > 10 && clean[10] == ' ') {
        clean[10] = 't';
    }
    std::ranges::replace(clean, ',', '.');
    if (clean.size() > 10 && clean[2] == '.' && clean[5] == '.') {
        // With dots the day always comes first; with slashes it may not, and the time is refused.
        clean = fmt::format("{}-{}-{}{}", clean.substr(6, 4), clean.substr(3, 2), clean.substr(0, 2), clean.substr(10));
    } else if (clean.size() > 10 && clean[4] == clean[7] && (clean[4] == '/' || clean[4] == '.')) {
        clean[4] = clean[7] = '-';
    }
    if (clean.ends_with('z')) {
        clean.pop_back();
    }
    // The date library reads only as many digits of a fraction as the result can hold.
    if (const auto point = clean.find('.'); point != std::string::npos) {
        const auto end = std::min(clean.find_first_not_of("0123456789", point + 1), clean.size());
        const auto kept = std::min(point + 4, end);
        clean.erase(kept, end - kept);
    }
    for (const char* pattern : {"%Ft%T", "%Ft%T%Ez", "%Ft%T%z", "%Ft%R", "%Ft%R%Ez"}) {
        std::istringstream stream(clean);
        UtcTime time;
        date::from_stream(stream, pattern, time);
        if (stream && stream.peek() == EOF && clean.find('-') == 4) {
            return time;
        }
    }
    throw InputError(std::string(field),
                     fmt::format("{} is not a date and time; write it as 1990-05-30T10:40:06Z", in_quotes(text)));
}

std::string format_time(UtcTime time) {
    const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
    return seconds == time ? date::format("%FT%TZ", seconds) : date::format("%FT%TZ", time);
}

}  // namespace vshake
