#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input_error.hpp"
#include "core/domain/observations.hpp"

namespace vshake {

/// The most samples that one channel may have: 83 minutes at 200 Hz.
inline constexpr std::size_t max_trace_samples = 1'000'000;
inline constexpr double min_sample_rate_hz = 20;
inline constexpr double max_sample_rate_hz = 2000;

/// Why a channel gives no values. field() is a code that never changes, such as "gap" or "clipped".
class TraceFault : public InputError {
public:
    using InputError::InputError;
};

enum class Sensor { accelerometer, seismometer };
enum class Processing { raw, processed, unstated };

/// Evenly spaced samples of one channel.
struct Trace {
    std::optional<UtcTime> start;
    double step_s = 0;
    std::vector<double> samples;  ///< cm/s2 from an accelerometer, cm/s from a seismometer
    Processing processing = Processing::unstated;
    Sensor sensor = Sensor::accelerometer;
    std::optional<double> counts_per_unit;
    std::string doubt;  ///< why its unit or scale may be wrong, to follow the channel's name; empty if there is none
};

/// When an earthquake's waves reach a station.
struct Arrivals {
    UtcTime earliest_p;
    UtcTime earliest_s;
    UtcTime latest_s;
    /// The part of a longer record that belongs to this earthquake.
    UtcTime from;
    UtcTime to;
    /// Until then the rupture may still be sending waves, so a lull is not the end of the shaking.
    UtcTime earliest_end;
    /// When the waves of the next known earthquake come. `to` is no later.
    std::optional<UtcTime> next_earthquake;

    /// That long after the latest S wave, or when the next earthquake comes if that is sooner.
    UtcTime after_s_wave(double seconds) const;
    /// The next earthquake comes before this one's S wave.
    bool is_overtaken() const { return next_earthquake && *next_earthquake < latest_s; }
};

/// However small an earthquake is said to be, its shaking is given this long after the S wave.
inline constexpr double least_shaking_s = 20;

/// SEED's names for a channel. The network and the location may be empty.
struct ChannelCodes {
    std::string network;
    std::string station;
    std::string location;
    std::string channel;

    std::string id() const { return network + '.' + station + '.' + location + '.' + channel; }
};

struct TraceHeader {
    std::string file;
    std::string station;     ///< NET.STA where there is a network
    std::string name;        ///< of the channel, such as "HNE" or "00.HNE"
    std::string instrument;  ///< shared by the components of one sensor
    Orientation orientation = Orientation::unknown;
    std::string station_name;
    std::optional<Location> location;
    double sensor_depth_m = 0;
    std::optional<double> vs30_m_s;
};

/// A channel whose samples are still in their file, so that memory does not grow with the number of stations.
struct ListedTrace {
    TraceHeader header;
    /// Throws InputError. May leave out samples that do not belong to the earthquake.
    std::function<Trace(const std::optional<Arrivals>&)> load;
};

/// A file that is read in parts, when they are needed, from any thread.
struct RecordFile {
    std::string name;
    /// Reads at most `count` bytes from `offset`. Throws InputError.
    std::function<std::string(std::size_t offset, std::size_t count)> read;
};

inline constexpr double nanometre_cm = 1e-7;

struct MotionUnit {
    Sensor sensor;
    double in_cm;  ///< one of it, in cm/s2 or cm/s
};

/// Such as "g", "gal", "cm/s^2", "nm/s**2", "NM/(S**2)", "m s-2", "m_s2", "M/S" or "metres per second".
std::optional<MotionUnit> parse_motion_unit(std::string_view text);

/// Tells the orientation from a SEED code (HNE), a word (NS, UP, transverse) or an azimuth (270).
Orientation orientation_from_name(std::string_view name);

/// From the angle to the horizontal, in degrees.
Orientation orientation_from_dip(double dip_deg);

TraceHeader header_of_channel(const std::string& file, const ChannelCodes& codes);

double seconds_between(UtcTime from, UtcTime to);
UtcTime seconds_after(UtcTime time, double seconds);

/// Throws TraceFault past max_trace_samples.
void require_sample_count(std::size_t count);

}  // namespace vshake
