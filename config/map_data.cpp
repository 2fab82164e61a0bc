#include "config/map_data.hpp"

#include <fmt/format.h>

#include "config/shipped_data.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "grid/prediction/calibration.hpp"
#include "grid/prediction/site_raster.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_calibration_bytes = std::size_t{8} << 20;

std::shared_ptr<const Calibration> parse_calibration(std::string_view bytes) {
    return std::make_shared<Calibration>(calibration_from_json(parse_json(decode_text(bytes))));
}

}  // namespace

MapSettings default_map_settings() {
    MapSettings settings;
    load_calibration(settings);
    return settings;
}

void load_calibration(MapSettings& settings) {
    const std::string& file = settings.calibration_file;
    if (file == "shipped") {
        static const auto shipped = parse_calibration(shipped_file("data/calibration.json"));
        settings.calibration = shipped;
        return;
    }
    try {
        settings.calibration = file == "none" ? nullptr : parse_calibration(read_file(file, max_calibration_bytes));
        for (const auto kind : calibrated_kinds) {
            const SourceCalibration* part = settings.calibration ? &settings.calibration->of(kind) : nullptr;
            if (part != nullptr && !part->events.empty() && part->model != settings.models.of(kind) &&
                part->model != SourceModels(kind, settings).model_of(Quantity::pga).id) {
                throw InputError(
                    std::string(name_of(kind)),
                    fmt::format(
                        "adjusts the model {}, and [models] names {}; run `vshake calibrate` again with these settings",
                        in_quotes(part->model), settings.models.of(kind)));
            }
        }
    } catch (const InputError& error) {
        throw error.within(file).within("stations.calibration");
    } catch (const std::system_error& error) {
        throw InputError("stations.calibration", file + " cannot be read: " + error.code().message());
    }
}

void load_site_raster(MapSettings& settings) {
    SiteSettings& site = settings.site;
    if (site.raster_file.empty()) {
        return;
    }
    // Each version records the file's name, which must not depend on the working folder.
    site.raster_file = std::filesystem::absolute(site.raster_file).string();
    site.raster = read_site_raster(settings);
    site.fingerprint = site.raster->fingerprint;
}

}  // namespace vshake
