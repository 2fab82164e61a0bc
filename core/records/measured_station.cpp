#include "core/records/measured_station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <future>
#include <map>
#include <thread>
#include <tuple>

#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "core/models/constantin_2021.hpp"

namespace vshake {
namespace {

/// The sound horizontals of one instrument.
using Horizontals = std::vector<const Component*>;

/// A sensor that has failed still gives its digitiser's noise, which only its neighbours show up.
void fault_silent_components(std::vector<Component>& components) {
    std::map<std::string, double> strongest;
    for (const auto& component : components) {
        if (component.measures && component.header.orientation != Orientation::unknown) {
            double& peak = strongest[component.header.instrument];
            peak = std::max(peak, component.measures->pga_cm_s2);
        }
    }
    for (auto& component : components) {
        if (component.measures && component.header.orientation == Orientation::horizontal &&
            component.measures->pga_cm_s2 < strongest[component.header.instrument] / 30) {
            component.measures.reset();
            component.fault = {"dead", "moves less than a thirtieth as much as another component"};
        }
    }
}

std::vector<Horizontals> usable_instruments(const std::vector<Component>& components) {
    std::map<std::string, Horizontals> instruments;
    for (const auto& component : components) {
        if (component.measures && component.header.orientation == Orientation::horizontal) {
            instruments[component.header.instrument].push_back(&component);
        }
    }
    // The horizontal that clipped was the larger one, so the other says only that the peak was higher.
    for (const auto& component : components) {
        if (component.fault && component.fault->code == "clipped" &&
            component.header.orientation == Orientation::horizontal) {
            instruments.erase(component.header.instrument);
        }
    }
    std::vector<Horizontals> usable;
    usable.reserve(instruments.size());
    for (auto& instrument : instruments) {
        usable.push_back(std::move(instrument.second));
    }
    return usable;
}

/// Prefers an instrument at the surface, then one with both horizontals, then the given sensor, then the fastest.
const Horizontals& best_of(const std::vector<Horizontals>& instruments, Sensor preferred) {
    return *std::ranges::max_element(instruments, {}, [&](const Horizontals& horizontals) {
        const Component& first = *horizontals.front();
        return std::tuple(first.header.sensor_depth_m<15, horizontals.size()> 1, first.measures->sensor == preferred,
                          -first.measures->step_s);
    });
}

template <typename Value>
double largest_of(const Horizontals& horizontals, Value value) {
    double largest = 0;
    for (const Component* component : horizontals) {
        largest = std::max(largest, value(*component->measures));
    }
    return largest;
}

double geometric_mean_of(const Horizontals& horizontals, double Measures::*value) {
    double logs = 0;
    for (const Component* component : horizontals) {
        logs += std::log((*component->measures).*value);
    }
    return std::exp(logs / static_cast<double>(horizontals.size()));
}

void take_values(const Horizontals& horizontals, const RecordSettings& settings, MeasuredStation& measured) {
    Station& station = measured.station;
    for (const auto quantity : motion_quantities) {
        station.motion[quantity] =
            largest_of(horizontals, [quantity](const Measures& of) { return of.motion(quantity); });
    }
    if (std::ranges::all_of(horizontals, [](const Component* of) { return of->measures->has_whole_duration; })) {
        station.d5_75_s = geometric_mean_of(horizontals, &Measures::d5_75_s);
        station.d5_95_s = geometric_mean_of(horizontals, &Measures::d5_95_s);
    }
    std::vector<const IntensityKinematics*> directions;
    double arias_m_s = 0;
    for (const Component* component : horizontals) {
        const Measures& measures = *component->measures;
        directions.push_back(&measures.spectra.kinematics);
        arias_m_s += measures.arias_m_s / static_cast<double>(horizontals.size());
        if (measures.start && measures.pga_cm_s2 == station.motion[Quantity::pga]) {
            station.time = seconds_after(*measures.start, measures.pga_at_s);
        }
    }
    measured.arias_m_s = arias_m_s;
    measured.kinematics = mean_over(directions);
    station.j_s = settings.intensity_scale.intensity(measured.kinematics->q_s, sandi_2017::j_s_global);
    if (horizontals.size() == 1) {
        measured.warnings.push_back({"one_horizontal", "has one sound horizontal, so its peaks may be too low"});
    }
    if (const double depth_m = horizontals.front()->header.sensor_depth_m; depth_m >= 15) {
        measured.warnings.push_back({"borehole", fmt::format("lies {} m down; the surface shakes more", depth_m)});
    }
}

Channel channel_of(const Component& component, const Horizontals& used) {
    Channel channel{component.header.name, component.header.orientation};
    if (!component.measures) {
        channel.amplitudes = {{"pga_cm_s2", std::nullopt, component.fault->code},
                              {"pgv_cm_s", std::nullopt, component.fault->code}};
        return channel;
    }
    const bool is_spare = channel.orientation == Orientation::horizontal && std::ranges::count(used, &component) == 0;
    const std::string flag = is_spare ? "instrument_not_used" : "";
    for (const auto quantity : motion_quantities) {
        channel.amplitudes.push_back(
            {std::string(info_of(quantity).value_name), component.measures->motion(quantity), flag});
    }
    return channel;
}

std::string why_unusable(const std::vector<Component>& components) {
    std::vector<std::string> faults;
    for (const auto& component : components) {
        if (component.fault && component.header.orientation != Orientation::vertical) {
            faults.push_back(fmt::format("{} {}", component.header.name, component.fault->code));
        }
    }
    return faults.empty() ? "no component is known to be horizontal"
                          : "no sound horizontal record: " + shortened(joined(faults, ", "), 150);
}

}  // namespace

Arrivals arrivals_at(Location location, const Event& event, const RecordSettings& settings,
                     std::optional<UtcTime> next_earthquake) {
    const double depth_km = event.hypocentre.depth_km;
    const double distance_km = std::hypot(geodesic_km(event.hypocentre.location, location), depth_km);
    // A second either way allows for the error of a first origin.
    const auto at_speed = [&](double km_s, double margin_s) {
        return seconds_after(event.time, distance_km / km_s + margin_s);
    };
    const UtcTime earliest_p = at_speed(8.3, -1);
    const UtcTime latest_s = at_speed(depth_km < 60 ? 3.0 : 3.9, 1);
    // Generous for a rupture: 20 s at magnitude 7, and a minute at 8.
    const double rupture_s = 2 * std::pow(10, (event.magnitude.value_or(7.5) - 5) / 2);
    return {
        .earliest_p = earliest_p,
        .earliest_s = at_speed(4.7, -1),
        .latest_s = latest_s,
        .from = seconds_after(earliest_p, -30),
        .to = std::min(seconds_after(latest_s, settings.kept_after_s_wave_s), next_earthquake.value_or(UtcTime::max())),
        .earliest_end = seconds_after(latest_s, std::max(least_shaking_s, rupture_s)),
        .next_earthquake = next_earthquake};
}

MeasuredStation measure_station(const std::vector<ListedTrace>& traces, const std::optional<Event>& event,
                                const RecordSettings& settings, std::optional<UtcTime> next_earthquake) {
    MeasuredStation measured;
    Station& station = measured.station;
    station.code = traces.front().header.station;
    station.source = records_source;
    for (const auto& trace : traces) {
        if (trace.header.location && !measured.has_location) {
            measured.has_location = true;
            station.location = *trace.header.location;
            station.name = trace.header.station_name;
            station.vs30_m_s = trace.header.vs30_m_s;
        }
    }
    std::optional<Arrivals> arrivals;
    if (event && measured.has_location) {
        arrivals = arrivals_at(station.location, *event, settings, next_earthquake);
    }
    for (const auto& trace : traces) {
        measured.components.push_back(measure_component(trace, arrivals, settings));
    }
    fault_silent_components(measured.components);

    Horizontals used;
    if (const auto instruments = usable_instruments(measured.components); instruments.empty()) {
        station.fault = why_unusable(measured.components);
    } else {
        used = best_of(instruments, Sensor::accelerometer);
        take_values(used, settings, measured);
        // The magnitude was calibrated on broadband seismometers.
        const double amplitude_mm = largest_of(best_of(instruments, Sensor::seismometer),
                                               [](const Measures& of) { return of.wood_anderson_mm; });
        if (amplitude_mm > 0) {
            station.wood_anderson_mm = amplitude_mm;
        }
    }
    for (const auto& component : measured.components) {
        station.channels.push_back(channel_of(component, used));
    }
    return measured;
}

void measure_stations(const RecordCatalogue& catalogue, const std::optional<Event>& event,
                      const RecordSettings& settings, const std::function<void(MeasuredStation)>& take) {
    const std::size_t at_once = std::clamp(std::thread::hardware_concurrency(), 1U, 16U) + 1;
    std::deque<std::future<MeasuredStation>> running;
    for (auto next = catalogue.stations.begin(); next != catalogue.stations.end() || !running.empty();) {
        for (; next != catalogue.stations.end() && running.size() < at_once; ++next) {
            running.push_back(
                std::async(std::launch::async, [&, next] { return measure_station(next->second, event, settings); }));
        }
        take(running.front().get());
        running.pop_front();
    }
}

double intensity_from_peaks(double pga_cm_s2, double pgv_cm_s) {
    return (constantin_2021::pga.intensity_from_peak(pga_cm_s2) + constantin_2021::pgv.intensity_from_peak(pgv_cm_s)) /
           2;
}

std::vector<Refusal> refusals_of(const MeasuredStation& measured) {
    std::vector<Refusal> refusals;
    for (const auto& [header, measures, fault, warnings] : measured.components) {
        if (fault) {
            refusals.push_back({0, fmt::format("{} {}", header.station, header.name), fault->code,
                                fmt::format("{} (in {})", fault->message, header.file)});
        }
    }
    return refusals;
}

std::vector<std::string> warnings_of(const MeasuredStation& measured) {
    std::vector<std::string> lines;
    for (const auto& component : measured.components) {
        for (const auto& warning : component.warnings) {
            lines.push_back(fmt::format("{} {} {}", measured.station.code, component.header.name, warning.message));
        }
    }
    for (const auto& warning : measured.warnings) {
        lines.push_back(fmt::format("{} {}", measured.station.code, warning.message));
    }
    return lines;
}

}  // namespace vshake
