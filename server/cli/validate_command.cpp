#include <fmt/core.h>

#include <memory>

#include "config/map_data.hpp"
#include "config/region.hpp"
#include "core/base/json.hpp"
#include "grid/training/fault_trial.hpp"
#include "grid/training/rough_origins.hpp"
#include "grid/training/validation.hpp"
#include "server/cli/commands.hpp"
#include "server/cli/past_events.hpp"

namespace vshake {
namespace {

struct ValidateOptions {
    SettingsOptions settings;
    std::vector<std::string> folders;
    std::string calibration;
    bool cross_validate = false;
    bool rough_origins = false;
    bool faults = false;
    bool json = false;
};

void print_figures(const std::string& title, const Json& figures) {
    fmt::print("{}\n  {:<10}{:<22}{:>6}{:>8}{:>8}{:>8}{:>8}{:>9}\n", title, "quantity", "trial", "count", "bias",
               "median", "MAE", "RMS", "in 90 %");
    for (const auto& quantity : figures.items()) {
        for (const auto& trial : quantity.value().items()) {
            const auto figure = [&](const char* key) { return trial.value().at(key).get<double>(); };
            fmt::print("  {:<10}{:<22}{:>6}{:>+8.3f}{:>+8.3f}{:>8.3f}{:>8.3f}{:>7.0f} %\n", quantity.key(), trial.key(),
                       figure("count"), figure("bias"), figure("median_bias"), figure("mean_absolute_error"),
                       figure("rms_error"), 100 * figure("coverage_90"));
        }
    }
    fmt::print("\n");
}

void print_validation(const std::vector<EventValidation>& results) {
    const Json report = to_json(results);
    for (std::size_t i = 0; i < results.size(); ++i) {
        const Event& event = results[i].event;
        print_figures(fmt::format("{}: {}, {}, {:.0f} km deep, {}{}", event.id, format_time(event.time),
                                  event.magnitude ? fmt::format("magnitude {:.1f}", *event.magnitude) : "no magnitude",
                                  event.hypocentre.depth_km, name_of(results[i].kind),
                                  results[i].is_in_calibration ? ", in the calibration" : ""),
                      report.at("events").at(i).at("figures"));
    }
    for (const auto& source : report.at("summary").items()) {
        print_figures(fmt::format("All {} events", source.key()), source.value());
    }
    fmt::print("Errors are observed less expected, in degrees for intensity and in log10 units for the rest.\n");
    if (const auto seen = std::ranges::count(results, true, &EventValidation::is_in_calibration)) {
        fmt::print(
            "{} of the {} events are in the calibration, which flatters these figures; --cross-validate avoids that.\n",
            seen, results.size());
    }
}

void print_rough_origins(const Json& rows) {
    fmt::print("{:<15}{:>10}{:>7}   {:<20}{:<20}{:<20}\n{:35}{:<20}{:<20}{:<20}\n", "source", "magnitude", "depth",
               "reports, from", "reports, from", "PGV at withheld", "", "the stations", "the origin", "stations");
    for (const auto& row : rows) {
        const auto cell = [&](const char* path) {
            const Json figures = row.at("figures").value(Json::json_pointer(path), Json());
            return figures.is_null() ? ""
                                     : fmt::format("{:.3f} {:3.0f} %", figures.at("rms_error").get<double>(),
                                                   100 * figures.at("coverage_90").get<double>());
        };
        fmt::print("{:<15}{:>5} {:+.1f}{:>7}   {:<20}{:<20}{:<20}\n", row.at("source").get<std::string>(),
                   row.at("magnitude_type").is_null() ? "" : row.at("magnitude_type").get<std::string>(),
                   row.at("magnitude_error").get<double>(),
                   row.at("depth_km").is_null() ? "true" : fmt::format("{} km", row.at("depth_km").get<double>()),
                   cell("/intensity/reports_from_stations"), cell("/intensity/reports_from_origin"),
                   cell("/pgv/withheld"));
    }
    fmt::print("Each cell has the RMS error, in degrees or in log10 units, and the share inside the 90 % interval.\n");
}

void print_faults(const Json& rows) {
    constexpr std::string_view layout = "{:<15}{:>6}{:>12}{:>10}{:>14}{:>8}{:>11}{:>16}\n";
    fmt::print(layout, "fault", "maps", "false", "in some", "two levels", "false", "RMS of the", "RMS at");
    fmt::print(layout, "", "", "all-clears", "county", "below origin", "alarms", "highest", "the reports");
    for (const auto& row : rows) {
        const auto count = [&](const char* key) { return row.at(key).get<int>(); };
        const Json& reports = row.at("reports");
        fmt::print(layout, row.at("fault").get<std::string>(), count("maps"), count("false_all_clears"),
                   count("false_county_all_clears"), count("below_origin"), count("false_alarms"),
                   fmt::format("{:.2f}", row.at("highest_intensity_rms_error").get<double>()),
                   reports.at("count") == 0 ? ""
                                            : fmt::format("{:.2f} {:3.0f} %", reports.at("rms_error").get<double>(),
                                                          100 * reports.at("coverage_90").get<double>()));
    }
    fmt::print(
        "In a false all-clear the verdict is two levels below that from the sound stations, and in a false alarm two "
        "above.\n\"Below origin\" counts maps in which any verdict is two below that of the origin alone. Errors are "
        "in "
        "degrees.\n");
}

ExitCode run_validate(const ValidateOptions& options) {
    const Settings loaded = options.settings.load();
    MapSettings settings = loaded.map;
    if (!options.calibration.empty()) {
        if (options.cross_validate) {
            throw UsageError("--cross-validate fits its own calibrations, so it cannot go with --calibration");
        }
        settings.calibration_file = options.calibration;
        load_calibration(settings);
    }
    if (options.faults) {
        if (options.cross_validate || options.rough_origins) {
            throw UsageError("--faults cannot go with --cross-validate or --rough-origins");
        }
        const Json rows = fault_trial(load_past_events(options.folders, settings), region_of(loaded).places);
        options.json ? fmt::print("{}\n", to_text({{"faults", rows}}, 2)) : print_faults(rows);
        return ExitCode::success;
    }
    if (options.rough_origins) {
        if (options.cross_validate) {
            throw UsageError("--rough-origins cannot go with --cross-validate; give it a --calibration instead");
        }
        const Json rows = rough_origin_trial(load_past_events(options.folders, settings));
        options.json ? fmt::print("{}\n", to_text({{"rough_origins", rows}}, 2)) : print_rough_origins(rows);
        return ExitCode::success;
    }
    const auto results = validate_events(load_past_events(options.folders, settings), options.cross_validate);
    if (options.json) {
        fmt::print("{}\n", to_text(to_json(results), 2));
    } else {
        print_validation(results);
    }
    return ExitCode::success;
}

}  // namespace

Command validate_command() {
    const auto options = std::make_shared<ValidateOptions>();
    return {"validate",
            "Measure how well maps of past earthquakes foretell observations that they were not given",
            "vshake validate past-events/ --cross-validate",
            {
                {"FOLDER", "", "Folders of one event each, or folders of such folders", &options->folders, true},
                {"--cross-validate", "", "Score each event with a calibration fitted to the other events",
                 &options->cross_validate},
                {"--calibration", "FILE|none", "Use this calibration, or the published models alone",
                 &options->calibration},
                {"--rough-origins", "", "Score each event with wrong first magnitudes and placeholder depths",
                 &options->rough_origins},
                {"--faults", "", "Put faults into the stations, and count the false all-clears and alarms",
                 &options->faults},
                {"--json", "", "Print JSON in place of the tables", &options->json},
                options->settings.config_option(),
            },
            [options] { return run_validate(*options); }};
}

}  // namespace vshake
