#include "core/formats/channels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/values.hpp"

namespace vshake {
namespace {

/// A ten-millionth of g: under the noise of any accelerometer, and 100,000 times less than people feel.
constexpr double dead_below_cm_s2 = 1e-4;
/// Among 1,100 Romanian records, no working vertical exceeds five times the larger horizontal.
constexpr double dead_below_share_of_vertical = 1.0 / 20;

std::optional<double> period_of(std::string name) {
    if (name.starts_with("psa")) {
        name.erase(0, 1);
    }
    if (!name.starts_with("sa")) {
        return std::nullopt;
    }
    const bool is_in_tenths = name.find_first_not_of("0123456789", 2) == std::string::npos;
    std::erase_if(name, [](char c) { return c == '(' || c == ')'; });
    const auto number = parse_number(replaced(name.substr(2), "p", "."));
    return number && is_in_tenths ? *number / 10 : number;
}

/// Turns ShakeMap's name for a quantity into vshake's, or into "" if it is not known.
std::string standard_name(const std::string& name) {
    if (name == "acc" || name == "pga") {
        return "pga_cm_s2";
    }
    if (name == "vel" || name == "pgv") {
        return "pgv_cm_s";
    }
    const auto period_s = period_of(name);
    if (!period_s) {
        return "";
    }
    if (const auto* row = std::ranges::find(quantity_table, *period_s, &QuantityInfo::period_s);
        *period_s > 0 && row != quantity_table.end()) {
        return std::string(row->value_name);
    }
    return fmt::format("psa({})_cm_s2", *period_s);
}

Orientation orientation_by_name(const Channel& channel, const Station& station) {
    if (station.channels.size() == 1 && channel.name == station.name) {
        return Orientation::horizontal;
    }
    const auto name = lower_case(channel.name);
    const auto code = name.substr(name.rfind('.') + 1);
    const std::set<std::string_view> horizontal{"mmi", "derived", "unk", "h1", "h2", "ns", "ew", "n-s", "e-w"};
    const std::set<std::string_view> vertical{"up", "ud", "u-d", "v", "vertical", "down"};
    if (vertical.contains(code) || code.ends_with('z')) {
        return Orientation::vertical;
    }
    // SeisComP drops the component letter from the larger of two horizontals.
    const bool lacks_component = code.size() == 2 && (code[1] == 'h' || code[1] == 'l' || code[1] == 'g');
    if (horizontal.contains(code) || code.ends_with('e') || code.ends_with('n') || lacks_component) {
        return Orientation::horizontal;
    }
    if (name.empty() || name.back() < '1' || name.back() > '3') {
        return Orientation::unknown;
    }
    const auto has_sibling = [&](char component) {
        const auto sibling = name.substr(0, name.size() - 1) + component;
        return std::ranges::any_of(station.channels,
                                   [&](const auto& other) { return lower_case(other.name) == sibling; });
    };
    // Of 1, 2 and 3 with no Z, any might be the vertical.
    return has_sibling('z') || !has_sibling('3') ? Orientation::horizontal : Orientation::unknown;
}

const StationValue* station_value_named(std::string_view name) {
    const auto* found = std::ranges::find(station_values, name, &StationValue::name);
    return found == station_values.end() ? nullptr : found;
}

void flag_impossible_values(Channel& channel) {
    for (auto& amplitude : channel.amplitudes) {
        const auto* kind = station_value_named(amplitude.name);
        if (!amplitude.flag.empty()) {
            continue;
        }
        if (!amplitude.value) {
            amplitude.flag = "no value";
        } else if (*amplitude.value <= 0) {
            amplitude.flag = "zero or negative";
        } else if (kind != nullptr && *amplitude.value > kind->max) {
            amplitude.flag = "impossibly large";
        }
    }
}

std::optional<double> good_pga_of(const Channel& channel) {
    for (const auto& amplitude : channel.amplitudes) {
        if (amplitude.name == "pga_cm_s2" && amplitude.flag.empty()) {
            return amplitude.value;
        }
    }
    return std::nullopt;
}

void flag_dead_channels(std::vector<Channel>& channels) {
    double vertical_cm_s2 = 0;
    for (const auto& channel : channels) {
        if (channel.orientation == Orientation::vertical) {
            vertical_cm_s2 = std::max(vertical_cm_s2, good_pga_of(channel).value_or(0));
        }
    }
    for (auto& channel : channels) {
        const auto pga = good_pga_of(channel);
        const bool is_flat = std::ranges::any_of(channel.amplitudes, [](const Amplitude& amplitude) {
            return amplitude.name == "pga_cm_s2" && amplitude.value >= 0.0 && amplitude.value < dead_below_cm_s2;
        });
        if (is_flat || (pga && channel.orientation == Orientation::horizontal &&
                        *pga < dead_below_share_of_vertical * vertical_cm_s2)) {
            for (auto& amplitude : channel.amplitudes) {
                amplitude.flag = amplitude.flag.empty() ? "dead channel" : amplitude.flag;
            }
        }
    }
}

std::string why_no_value(const std::vector<Channel>& channels) {
    std::set<std::string> flags;
    bool has_unknown = false;
    for (const auto& channel : channels) {
        has_unknown = has_unknown || channel.orientation == Orientation::unknown;
        for (const auto& amplitude : channel.amplitudes) {
            if (channel.orientation == Orientation::horizontal && !amplitude.flag.empty()) {
                flags.insert(amplitude.flag);
            }
        }
    }
    if (!flags.empty()) {
        return label_of("no usable horizontal value: " + joined({flags.begin(), flags.end()}, ", "));
    }
    return has_unknown ? "no channel is known to be horizontal" : "no horizontal channel with a peak value";
}

}  // namespace

Amplitude amplitude_from(std::string_view name, std::string_view value, std::string_view units, std::string_view flag) {
    Amplitude amplitude{standard_name(lower_case(name)), parse_number(value), flag_text(flag)};
    if (!amplitude.value) {
        amplitude.value = parse_number(replaced(std::string(value), ",", "."));
    }
    if (amplitude.name.empty()) {
        return {label_of(name, 60), amplitude.value, "not a known quantity"};
    }
    const bool is_velocity = amplitude.name == "pgv_cm_s";
    auto unit = simplified(units);
    const bool is_logarithm = unit.starts_with("ln");
    if (is_logarithm) {
        unit.erase(0, 2);
    } else if (unit.empty()) {
        unit = is_velocity ? "cms" : "pctg";
    }
    const auto factor = is_velocity ? velocity_factor(unit) : acceleration_factor(unit);
    if (!factor) {
        return {label_of(name, 60), amplitude.value, fmt::format("unknown unit {}", in_quotes(units))};
    }
    if (amplitude.value) {
        const double standard = (is_logarithm ? std::exp(*amplitude.value) : *amplitude.value) * *factor;
        amplitude.value = std::isfinite(standard) ? std::optional(standard) : std::nullopt;
    }
    return amplitude;
}

Orientation parse_orientation(std::string_view text) {
    const auto word = lower_case(trimmed(text));
    if (word == "h" || word == "horizontal") {
        return Orientation::horizontal;
    }
    return word == "v" || word == "vertical" ? Orientation::vertical : Orientation::unknown;
}

void derive_from_channels(Station& station) {
    if (station.channels.size() > max_channels_per_station) {
        throw InputError("channels", fmt::format("number more than the limit of {}", max_channels_per_station));
    }
    for (auto& channel : station.channels) {
        if (channel.orientation == Orientation::unknown) {
            channel.orientation = orientation_by_name(channel, station);
        }
        flag_impossible_values(channel);
    }
    flag_dead_channels(station.channels);
    for (const auto& channel : station.channels) {
        for (const auto& amplitude : channel.amplitudes) {
            const auto* kind = station_value_named(amplitude.name);
            if (kind != nullptr && channel.orientation == Orientation::horizontal && amplitude.flag.empty()) {
                kind->in(station) = std::max(kind->in(station), amplitude.value);
            }
        }
    }
    station.fault = has_any_value(station) ? "" : why_no_value(station.channels);
}

bool is_macroseismic_network(std::string_view network) {
    const auto code = lower_case(network);
    return code == "mmi" || code == "ciim" || code == "dyfi" || code.starts_with("intensity");
}

Report report_from(const ReportText& text, Location location) {
    Report report;
    report.place = label_of(text.place);
    report.location = location;
    report.intensity = intensity_of(text.intensity);
    // ShakeMap's files write 0, or -1 responses, for what is not known.
    if (const auto stddev = optional_number_of("intensity_stddev", text.stddev); stddev > 0.0) {
        report.intensity_sigma = stddev;
    }
    if (const auto responses = optional_number_of("nresp", text.responses); responses >= 1.0) {
        report.responses = static_cast<int>(require_positive("nresp", *responses, 1e7));
    }
    report.fault = flag_text(text.flag);
    validate(report);
    return report;
}

std::string flag_text(std::string_view flag) {
    if (flag = trimmed(flag); is_blank(flag) || parse_number(replaced(std::string(flag), ",", ".")) == 0) {
        return "";
    }
    return fmt::format("flagged {} by its source", shortened(flag));
}

}  // namespace vshake
