#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"
#include "core/domain/location.hpp"
#include "core/domain/quantity.hpp"

namespace vshake {

inline constexpr double standard_gravity_cm_s2 = 980.665;

inline constexpr std::size_t max_stations_per_event = 3000;
inline constexpr std::size_t max_reports_per_event = 100'000;

/// One value of one channel, as received.
struct Amplitude {
    std::string name;             ///< with its unit, such as "pga_cm_s2"
    std::optional<double> value;  ///< absent if it was not a number
    std::string flag;             ///< why it is not used; empty if it is good

    bool operator==(const Amplitude&) const = default;
};

enum class Orientation { horizontal, vertical, unknown };

struct Channel {
    std::string name;
    Orientation orientation = Orientation::unknown;
    std::vector<Amplitude> amplitudes;

    bool operator==(const Channel&) const = default;
};

/// How far a station's values can be trusted to be the whole earthquake's, from the most to the least.
enum class PeakState {
    complete,
    provisional,  ///< the strong shaking has passed, but the record is not yet closed
    at_least,     ///< the record broke off, so the true values may be higher
    growing,      ///< the ground still shakes
};

std::string_view name_of(PeakState state);
/// Throws InputError.
PeakState parse_peak_state(std::string_view name);

/// What one source says about one instrument. Peaks are of the larger horizontal component.
struct Station {
    std::string code;
    std::string name;
    std::string source;  ///< who sent it; a later record replaces an earlier one of the same code and source
    Location location;
    ByQuantity<std::optional<double>> motion;  ///< in the unit of each quantity; intensity is always absent
    std::optional<UtcTime> time;               ///< of the peak; lets it wait for its event

    std::optional<double> vs30_m_s;  ///< as measured at the site

    // From the station's accelerograms.
    std::optional<double> d5_75_s;
    std::optional<double> d5_95_s;
    std::optional<double> j_s;               ///< Sandi's spectrum-based intensity
    std::optional<double> wood_anderson_mm;  ///< horizontal, peak to peak

    std::vector<Channel> channels;  ///< as received, where the source gave them; the values above follow from them
    std::string fault;              ///< why the station has no usable value; it is then listed, and not used
    PeakState peak_state = PeakState::complete;

    bool is_lower_bound() const { return peak_state >= PeakState::at_least; }
    bool may_still_change() const { return peak_state == PeakState::provisional || peak_state == PeakState::growing; }
    bool operator==(const Station&) const = default;
};

/// An intensity that people observed.
struct Report {
    std::string place;
    Location location;
    double intensity = 0;
    std::optional<double> intensity_sigma;
    std::optional<int> responses;  ///< how many people's answers it sums up
    std::string fault;             ///< why its source says not to use it; it is then listed, and not used

    bool operator==(const Report&) const = default;
};

/// The place of a report that pools the public form's answers starts with this.
inline constexpr std::string_view felt_cell_prefix = "felt cell ";
/// The place of the public's answers that another service has gathered.
inline constexpr std::string_view felt_answer_place = "felt answer";

/// Anyone may have sent a report with such a place.
inline bool is_place_of_the_public(std::string_view place) {
    return place.starts_with(felt_cell_prefix) || place == felt_answer_place;
}

struct Observations {
    std::vector<Station> stations;
    std::vector<Report> reports;

    std::size_t size() const { return stations.size() + reports.size(); }
    bool operator==(const Observations&) const = default;
};

/// Each throws InputError naming the first bad field.
void validate(const Station& station);
void validate(const Report& report);

/// Throws InputError if one event cannot have this many.
void require_within_limits(std::size_t stations, std::size_t reports);

/// A record replaces an earlier one with the same key.
std::string key_of(const Station& station);

/// Keys by place and location. Reports that share both within one batch are numbered, so that all are kept.
std::vector<std::string> keys_of(const std::vector<Report>& reports);

/// Adds a batch, replacing records by key. Leaves both lists in key order, whatever the order of arrival.
void add_or_replace(Observations& held, const Observations& batch);

}  // namespace vshake
