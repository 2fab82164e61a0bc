#include <fmt/core.h>

#include <memory>

#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "grid/training/calibration_fit.hpp"
#include "server/cli/commands.hpp"
#include "server/cli/past_events.hpp"

namespace vshake {
namespace {

struct CalibrateOptions {
    SettingsOptions settings;
    std::vector<std::string> folders;
    std::string out;
};

void print_calibration(const Calibration& calibration) {
    for (const auto kind : calibrated_kinds) {
        fmt::print("{}: {} events, {} stations\n", name_of(kind), calibration.of(kind).events.size(),
                   calibration.of(kind).stations.size());
    }
    fmt::print("Persistently dead or mis-scaled stations: {}\n", calibration.faulty_stations.size());
    for (const auto& station : calibration.faulty_stations) {
        fmt::print("  {}: {}; {} in most of its {} records\n", station.code,
                   station.fault() == "dead" ? "dead" : "mis-scaled",
                   station.offset_log10
                       ? fmt::format("about {:.2g} times its neighbours", std::pow(10.0, *station.offset_log10))
                       : "no usable value",
                   station.records);
    }
}

ExitCode run_calibrate(const CalibrateOptions& options) {
    std::vector<EventEvidence> evidence;
    for (auto& inputs : load_past_events(options.folders, options.settings.load().map)) {
        const std::string id = inputs.event.id;
        evidence.push_back(evidence_of(std::move(inputs)));
        if (!evidence.back().kind) {
            fmt::print(stderr, "vshake: {} teaches no terms: it is too large, or lies between two models\n", id);
        }
    }
    const Calibration calibration = calibrate(std::move(evidence));
    if (calibration.small_vrancea.stations.empty() && calibration.crustal.stations.empty()) {
        throw InputError("the folders", "hold no small earthquake with usable stations, so there is nothing to learn");
    }
    replace_file(std::filesystem::absolute(options.out), to_file_text(calibration));
    print_calibration(calibration);
    fmt::print("Wrote {}; name it in the setting stations.calibration\n", options.out);
    return ExitCode::success;
}

}  // namespace

Command calibrate_command() {
    const auto options = std::make_shared<CalibrateOptions>();
    return {"calibrate",
            "Learn station terms and model adjustments from past earthquakes",
            "vshake calibrate past-events/ --out calibration.json",
            {
                {"FOLDER", "", "Folders of one event each, or folders of such folders", &options->folders, true},
                {"--out", "FILE", "Where to write the calibration", &options->out, true},
                options->settings.config_option(),
            },
            [options] { return run_calibrate(*options); }};
}

}  // namespace vshake
