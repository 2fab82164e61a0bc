#pragma once

// What the products for people say, in Romanian and in English.

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "core/base/language.hpp"
#include "grid/impact/consequences.hpp"
#include "grid/impact/region.hpp"
#include "grid/impact/verdict.hpp"
#include "grid/products/common/map_label.hpp"

namespace vshake {

/// "CANCELLED", "EXERCISE", "SCENARIO" or two of them; empty for a real earthquake that stands.
std::string stamp_of(const MapLabel& label, Language language);
/// Writes a title, such as "EXERCISE: Earthquake of magnitude 7.4, Vrancea".
std::string title_of(const MapLabel& label, Language language);
/// Names the version, as in "Version 3, automatic, not reviewed".
std::string version_text(const MapLabel& label, Language language);
/// The local time, the time in UTC, the epicentre and the depth.
std::string origin_text(const Event& event, Language language);
/// The event's id and kind, the version, its status and the warnings' codes, in ASCII, for a file's metadata.
std::string summary_line(const MapLabel& label);

/// Introduces the instruction as the agency's own.
std::string action_text(const BilingualText& action, Language language);

/// Names each consequence, with its range: "1,200 – 34,000", "up to 50" or "none expected".
std::array<std::pair<std::string, std::string>, 3> consequence_texts(const Consequences& consequences,
                                                                     Language language);

std::string casualty_caveat_text(Language language);
/// A word or two for what a degree of MSK-64 is like.
std::string degree_text(int degree, Language language);

std::string places_credit(const Region& region, Language language);
/// What the numbers of people cover, and what they miss.
std::string population_note(const Region& region, Language language);

std::string decimal_text(double value, int decimals, Language language);
/// Writes one decimal, but never rounded up into the next degree: 5.47 is V, and is shown as 5.4.
std::string intensity_text(double intensity, Language language);
/// Does the same for an intensity that is already rounded, given the degree that it had before.
std::string intensity_text(double intensity, int degree, Language language);
/// Rounds to two or three digits, as "57,500" or "8.4 M".
std::string people_text(std::int64_t people, Language language);

/// Writes "4 March 1977, 21:21:54 Romanian time". With no time zone data, it writes UTC and says so.
std::string local_time_text(UtcTime time, Language language);

/// Writes "21:21" if that is on the same local day as `read_at`, and otherwise "4 Mar 21:21", or "4 Mar 1977 21:21"
/// once it is over two days old.
std::string short_time_text(UtcTime time, UtcTime read_at, Language language);

/// Drops diacritics, and writes any other letter that is not ASCII as near as it can.
std::string in_ascii(const std::string& text);

}  // namespace vshake
