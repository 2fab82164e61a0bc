#pragma once

// Numbers, units and labels as other programs and people write them.

#include <optional>
#include <string>
#include <string_view>

namespace vshake {

/// A longer text is not searched for groups of digits, or for a range.
inline constexpr std::size_t max_number_bytes = 100;

/// True for an empty text and for the usual stand-ins: null, None, NA, n/a and a dash.
bool is_blank(std::string_view text);

/// Absent for a blank. Throws InputError for `field` if the text is anything else but a number.
std::optional<double> optional_number_of(const std::string& field, std::string_view text);
double number_of(const std::string& field, std::string_view text);

/// A number, a Roman numeral, or two neighbouring degrees such as "VI-VII", which is 6.5. Throws InputError.
double intensity_of(std::string_view text);

/// A descriptive text on one line, cut to the length that a name may have. It is trimmed, as it will be when it is
/// read from storage.
std::string label_of(std::string_view text, std::size_t max_bytes = 250);

/// The form in which headings and units are compared: "PGA (cm/s²)" is "pgacms2", "Stație" "statie", "%g" "pctg".
std::string simplified(std::string_view text);

/// The factor from a simplified unit to cm/s2, or to cm/s.
std::optional<double> acceleration_factor(std::string_view unit);
std::optional<double> velocity_factor(std::string_view unit);

/// Joins the two codes as RO.MLR, without doubling a network that the code already has.
std::string station_code_of(const std::string& network, const std::string& code);

}  // namespace vshake
