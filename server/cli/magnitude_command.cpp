#include <fmt/core.h>

#include <memory>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/models/craiu_2012.hpp"
#include "core/records/station_records.hpp"
#include "server/cli/commands.hpp"

namespace vshake {
namespace {

struct MagnitudeOptions {
    SettingsOptions settings;
    std::vector<std::string> inputs;
    std::optional<double> amplitude_mm;
    std::optional<double> distance_km;
    std::optional<double> duration_s;
    std::optional<double> s_minus_p_s;
    bool extrapolate = false;
    bool as_json = false;
};

/// The same result for programs and for people.
struct MagnitudeReport {
    Json json = Json::object();
    std::string text;
    std::vector<std::string> warnings;

    void add_local_magnitude(double magnitude, const std::string& remark) {
        const bool is_lower_bound = magnitude > craiu_2012::saturation_magnitude;
        json["ml"] = rounded(magnitude, 3);
        json["is_lower_bound"] = is_lower_bound;
        text += fmt::format("ML {}{:.2f}{}\n", is_lower_bound ? "at least " : "", magnitude, remark);
        if (is_lower_bound) {
            warnings.emplace_back("this ML saturates above 6: the earthquake may be much larger");
        }
    }
};

void add_network_magnitude(const MagnitudeOptions& options, MagnitudeReport& report) {
    const RecordSettings settings = options.settings.load().records;
    LoadedEvent loaded = load_event_files(options.inputs, "", is_record_file);
    add_recorded_stations(loaded, settings);
    for (const auto& note : loaded.notes) {
        fmt::print(stderr, "vshake: {}\n", note);
    }
    if (const auto reason = outside_magnitude_calibration(loaded.event.hypocentre)) {
        if (!options.extrapolate) {
            throw InputError("the event", *reason + "; give --extrapolate to see the value anyway");
        }
        report.warnings.push_back("extrapolated: " + *reason);
    }
    const auto network = network_magnitude(loaded.event.hypocentre, loaded.observations.stations);
    if (!network) {
        throw InputError("the inputs", fmt::format("hold no amplitude within {} km; give records, or a table of "
                                                   "station,lon,lat,wood_anderson_mm",
                                                   max_magnitude_distance_km));
    }
    report.json["event"] = loaded.event.id;
    report.add_local_magnitude(network->magnitude,
                               network->spread ? fmt::format(", the median of {} stations with a spread of {:.2f}",
                                                             network->stations_used, *network->spread)
                                               : ", from one station");
    report.json["spread"] = network->spread ? Json(rounded(*network->spread, 3)) : Json(nullptr);
    report.json["stations_used"] = network->stations_used;
    report.text += fmt::format("{:<14} {:>10} {:>8} {:>6}\n", "Station", "A, mm", "R, km", "ML");
    for (const auto& station : network->stations) {
        Json& entry = report.json["stations"].emplace_back();
        entry["station"] = station.station;
        entry["wood_anderson_mm"] = rounded_to_digits(station.wood_anderson_mm, 5);
        entry["hypocentral_km"] = rounded(station.hypocentral_km, 1);
        entry["ml"] = rounded(station.magnitude, 3);
        entry["left_out"] = station.left_out.empty() ? Json(nullptr) : Json(station.left_out);
        report.text += fmt::format("{:<14} {:>10.4g} {:>8.1f} {:>6.2f}{}{}\n", station.station,
                                   station.wood_anderson_mm, station.hypocentral_km, station.magnitude,
                                   station.left_out.empty() ? "" : "  ", station.left_out);
    }
}

ExitCode run_magnitude(const MagnitudeOptions& options) {
    if (options.amplitude_mm.has_value() != options.distance_km.has_value() ||
        options.duration_s.has_value() != options.s_minus_p_s.has_value() ||
        (options.inputs.empty() ? !options.amplitude_mm && !options.duration_s : options.amplitude_mm.has_value())) {
        throw UsageError(
            "for ML give either an origin with records or amplitudes, or --amplitude-mm with --distance-km; for MD "
            "give "
            "--duration-s with --s-minus-p-s");
    }
    MagnitudeReport report;
    if (!options.inputs.empty()) {
        add_network_magnitude(options, report);
    } else if (options.amplitude_mm) {
        report.add_local_magnitude(craiu_2012::local_magnitude(*options.amplitude_mm, *options.distance_km), "");
        report.warnings.push_back(fmt::format(
            "this ML holds only for Vrancea earthquakes {}-{} km deep{}", craiu_2012::min_depth_km,
            craiu_2012::max_depth_km, *options.distance_km < craiu_2012::min_depth_km ? ", and this is none" : ""));
    }
    if (options.duration_s) {
        const double magnitude = craiu_2012::duration_magnitude(*options.duration_s, *options.s_minus_p_s);
        report.json["md"] = rounded(magnitude, 3);
        report.text += fmt::format("MD {:.2f}\n", magnitude);
    }
    report.json["warnings"] = report.warnings;
    for (const auto& warning : report.warnings) {
        report.text += fmt::format("Warning: {}\n", warning);
    }
    fmt::print("{}", options.as_json ? to_text(report.json, 2) + "\n" : report.text);
    return ExitCode::success;
}

}  // namespace

Command magnitude_command() {
    const auto options = std::make_shared<MagnitudeOptions>();
    return {"magnitude",
            "Find the local or duration magnitude of a Vrancea earthquake",
            "vshake magnitude event.json *.mseed stations.xml\n"
            "  vshake magnitude --amplitude-mm 1 --distance-km 150",
            {
                {"INPUT", "", "An origin, with records or a table that has wood_anderson_mm", &options->inputs},
                {"--amplitude-mm", "MM", "One Wood-Anderson amplitude, peak to peak", &options->amplitude_mm},
                {"--distance-km", "KM", "Its hypocentral distance", &options->distance_km},
                {"--duration-s", "SECONDS", "For MD: from the P wave until the coda is lost in noise",
                 &options->duration_s},
                {"--s-minus-p-s", "SECONDS", "For MD: from the P wave to the S wave", &options->s_minus_p_s},
                {"--extrapolate", "", "Give ML even outside Vrancea or depths of 60-150 km", &options->extrapolate},
                {"--json", "", "Print JSON", &options->as_json},
                options->settings.config_option(),
            },
            [options] { return run_magnitude(*options); }};
}

}  // namespace vshake
