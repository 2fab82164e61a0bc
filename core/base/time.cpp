#include "core/base/time.hpp"

#include <date/date.h>
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <sstream>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

/// Cuts any ":ss.fff" out of a time; nothing if it is malformed. The date library would use an unset variable then.
std::optional<std::chrono::milliseconds> take_seconds(std::string& time) {
    const auto first_colon = time.find(':');
    const auto start = time.find_first_not_of("0123456789", first_colon + 1);
    if (first_colon == std::string::npos || start == std::string::npos || time[start] != ':') {
        return std::chrono::milliseconds(0);
    }
    const auto length = std::min(time.find_first_not_of("0123456789.", start + 1), time.size()) - start;
    const auto seconds = parse_number(time.substr(start + 1, length - 1));
    time.erase(start, length);
    if (!seconds || *seconds >= 61) {
        return std::nullopt;
    }
    // Cut to whole milliseconds; the allowance is for decimals that binary cannot hold.
    return std::chrono::milliseconds(static_cast<int>(*seconds * 1000 + 1e-6));
}

/// Cuts any "+03:00", "+0300" or "+3" off a time; nothing if it is malformed. The date library would overflow on a
/// bare minus sign, and take +99:99.
std::optional<std::chrono::minutes> take_offset(std::string& time) {
    const auto sign = time.find_first_of("+-", time.find(':'));
    if (sign == std::string::npos) {
        return std::chrono::minutes(0);
    }
    const int direction = time[sign] == '-' ? -1 : 1;
    std::string digits = time.substr(sign + 1);
    time.erase(sign);
    if (digits.size() > 3 && digits[digits.size() - 3] == ':') {
        digits.erase(digits.size() - 3, 1);
    } else if (digits.size() == 1 || digits.size() == 2) {
        digits += "00";
    } else if (digits.size() != 4) {
        return std::nullopt;
    }
    if (digits.size() > 4 || digits.find_first_not_of("0123456789") != std::string::npos) {
        return std::nullopt;
    }
    const int hhmm = std::stoi(digits);
    if (hhmm / 100 > 23 || hhmm % 100 > 59) {
        return std::nullopt;
    }
    return std::chrono::minutes(direction * (hhmm / 100 * 60 + hhmm % 100));
}

/// Any other would be written in a form that cannot be read again.
bool has_year_of_four_digits(UtcTime time) {
    return time >= date::sys_days(date::year(0) / 1 / 1) && time < date::sys_days(date::year(10'000) / 1 / 1);
}

}  // namespace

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
    const auto seconds = take_seconds(clean);
    const auto offset = take_offset(clean);
    std::istringstream stream(clean);
    std::chrono::sys_seconds minute;
    date::from_stream(stream, "%Ft%R", minute);
    if (seconds && offset && stream && stream.peek() == EOF && clean.find('-') == 4) {
        if (const UtcTime time = minute + *seconds - *offset; has_year_of_four_digits(time)) {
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
