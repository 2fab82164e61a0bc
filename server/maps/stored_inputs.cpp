#include "server/maps/stored_inputs.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <optional>

#include "core/base/json.hpp"
#include "grid/prediction/calibration.hpp"
#include "server/maps/asset_formats.hpp"
#include "server/maps/input_formats.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

std::shared_ptr<const SiteRaster> stored_site_raster(Store& store, const Json& assets, const MapSettings& settings) {
    const auto sha256 = assets.contains("site_raster") ? std::optional(assets.at("site_raster").get<std::string>())
                                                       : store.bookmarks(format_1_topic).get(settings.site.fingerprint);
    if (sha256) {
        return std::make_shared<SiteRaster>(site_raster_from_bytes(store.assets().load(*sha256)));
    }
    return site_raster_of(settings);  // from its file, if that is unchanged
}

Json document_as_stored(Store& store, const VersionId& version) {
    return Json::parse(store.versions().inputs_of(version.event_id, version.number));
}

}  // namespace

InputRecorder::InputRecorder(const MapSettings& settings, const Region& region)
    : calibration_(settings.calibration ? Asset(to_text(to_json(*settings.calibration))) : Asset()),
      site_raster_(settings.site.raster ? Asset(to_bytes(*settings.site.raster)) : Asset()),
      site_fingerprint_(settings.site.fingerprint),
      region_(to_bytes(region)) {}

Json InputRecorder::document_of(const MapInputs& inputs, const std::vector<Asset>& report_chunks) const {
    Json document = to_json(inputs);
    document["format"] = current_input_format();
    for (const auto& [name, asset] :
         {std::pair{"calibration", &calibration_}, {"site_raster", &site_raster_}, {"region", &region_}}) {
        if (!asset->sha256.empty()) {
            document["assets"][name] = asset->sha256;
        }
    }
    for (const auto& chunk : report_chunks) {
        document["report_chunks"].push_back(chunk.sha256);
    }
    return document;
}

void InputRecorder::keep_assets(Store& store) const {
    store.transaction([&] {
        for (const Asset* asset : {&calibration_, &site_raster_, &region_}) {
            store.assets().keep(*asset);
        }
        auto of_format_1 = store.bookmarks(format_1_topic);
        for (const auto& [key, sha256] : {std::pair<std::string, std::string>{"region", region_.sha256},
                                          {site_fingerprint_, site_raster_.sha256}}) {
            if (!sha256.empty() && !of_format_1.get(key)) {
                of_format_1.set(key, sha256);
            }
        }
    });
}

Json stored_document(Store& store, const VersionId& version) {
    return upgraded_inputs(document_as_stored(store, version));
}

int stored_format(Store& store, const VersionId& version) {
    return format_of(document_as_stored(store, version));
}

std::vector<std::string> report_chunks_in(const Json& document) {
    return document.is_null() ? std::vector<std::string>()
                              : document.value("report_chunks", std::vector<std::string>());
}

void add_reports(Json& document, const std::string& chunk) {
    Json reports = Json::parse(chunk);
    std::move(reports.begin(), reports.end(), std::back_inserter(document.at("observations").at("reports")));
}

MapInputs stored_inputs(Store& store, const VersionId& version) {
    try {
        Json document = stored_document(store, version);
        for (const auto& sha256 : report_chunks_in(document)) {
            add_reports(document, store.assets().load(sha256));
        }
        const Json& assets = document.at("assets");
        MapInputs inputs = map_inputs_from_json(document);
        const Json calibration = assets.contains("calibration")
                                     ? Json::parse(store.assets().load(assets.at("calibration")))
                                     : document.value("calibration", Json());
        if (!calibration.is_null()) {
            inputs.settings.calibration = std::make_shared<Calibration>(calibration_from_json(calibration));
        }
        inputs.settings.site.raster = stored_site_raster(store, assets, inputs.settings);
        return inputs;
    } catch (const StorageError&) {
        throw;
    } catch (const std::exception& error) {
        spdlog::error("{}: its inputs cannot be read back: {}", version.key(), error.what());
        throw ProductGone(
            "What this version was made from can no longer be read, so this cannot be made. The server's log has the "
            "cause");
    }
}

std::string stored_region_sha256(Store& store, const VersionId& version) {
    // Not upgraded, so that the places of a version can be served even if its settings cannot be read.
    const Json assets = document_as_stored(store, version).value("assets", Json::object());
    return assets.value("region", store.bookmarks(format_1_topic).get("region").value_or(""));
}

}  // namespace vshake
