#include "server/maps/input_formats.hpp"

#include <fmt/format.h>

#include <array>

#include "core/base/json.hpp"

namespace vshake {
namespace {

/// The release of schema 1 wrote no number. It had one set of models, held its calibration in the inputs, named its
/// site raster by a fingerprint, and recorded no region.
void upgrade_format_1(Json& inputs) {
    inputs["settings"]["models"] = {{"large_vrancea", "sorensen_2010"},
                                    {"large_vrancea_spectra", "vacareanu_2015"},
                                    {"small_vrancea", "manea_2021"},
                                    {"crustal", "allen_2012"}};
    // It took the origin and the reports at face value, and predicted each quantity on its own.
    Json& settings = inputs["settings"];
    settings["origin"] = {{"trust", "given"},
                          {"magnitude_scale", 0.2},
                          {"event_sigma_log10", 0.17},
                          {"vrancea_depth_km", 95},
                          {"min_depth_km", 10}};
    settings["vrancea"]["peak_offset_log10"] = 0;
    settings["reports"]["bias_sigma"] = 0;
    settings["reports"]["max_pools"] = settings["reports"]["max_unpooled"];
    settings["stations"]["tie_spectra_to_peaks"] = false;
    inputs["assets"] = Json::object();
}

/// Until format 3, crustal motions followed from the intensity, and far observations counted as near ones do.
void upgrade_format_2(Json& inputs) {
    Json& settings = inputs["settings"];
    settings["models"]["crustal_motion"] = "none";
    settings["vrancea"]["far_sigma"] = 0;
    settings["crustal"]["far_sigma"] = 0;
    settings["reports"]["max_public_shift"] = 0.5;
}

/// Step n takes format n to n + 1. Add a step whenever a setting of the map is renamed or removed, or a new setting's
/// default differs from what earlier releases did. A released step is never edited.
constexpr std::array upgrade_steps{upgrade_format_1, upgrade_format_2};

}  // namespace

int current_input_format() {
    return static_cast<int>(upgrade_steps.size()) + 1;
}

int format_of(const Json& stored) {
    return stored.value("format", 1);
}

Json upgraded_inputs(Json stored) {
    const int format = format_of(stored);
    if (format < 1 || format > current_input_format()) {
        throw std::runtime_error(
            fmt::format("its inputs are in format {}, and this release knows 1 to {}", format, current_input_format()));
    }
    for (int step = format; step < current_input_format(); ++step) {
        upgrade_steps.at(step - 1)(stored);
    }
    stored["format"] = current_input_format();
    return stored;
}

}  // namespace vshake
