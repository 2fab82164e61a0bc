#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <string_view>

namespace vshake {

/// Milliseconds reach back far enough for historical earthquakes; the system clock's nanoseconds stop at 1678.
using UtcTime = std::chrono::sys_time<std::chrono::milliseconds>;

UtcTime now();

/// Tells the time. The server's parts take it from their store, so that a test can set it.
using UtcClock = std::function<UtcTime()>;

/// Reads ISO 8601, with `T` or a space, any fraction, and `Z` or an offset. A time with no zone is UTC, as in seismic
/// catalogues. The date may also be 1990/05/30 or 30.05.1990. Throws InputError for `field`.
UtcTime parse_time(std::string_view field, std::string_view text);

/// Writes a time as 1990-05-30T10:40:06Z, with milliseconds only where there are any.
std::string format_time(UtcTime time);

}  // namespace vshake
