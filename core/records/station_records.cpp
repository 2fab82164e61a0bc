#include "core/records/station_records.hpp"

#include <algorithm>

#include "core/json.hpp"
#include "core/records/record_json.hpp"

namespace vshake {
namespace {

/// Listed with a fault, such a station would replace the right record of itself.
bool is_of_another_event(const MeasuredStation& measured) {
    return std::ranges::all_of(measured.components, [](const Component& component) {
        return component.fault && component.fault->code == "wrong_time";
    });
}

RecordedStations stations_from(const std::vector<RecordFile>& files, const std::optional<Event>& event,
                               const RecordSettings& settings, Curves curves) {
    const RecordCatalogue catalogue = list_records(files);
    RecordedStations result{{}, catalogue.refused, catalogue.warnings};
    measure_stations(catalogue, event, settings, [&](MeasuredStation measured) {
        const auto refusals = refusals_of(measured);
        result.refused.insert(result.refused.end(), refusals.begin(), refusals.end());
        const std::string code = measured.station.code;
        if (!measured.has_location) {
            if (refusals.size() < measured.components.size()) {
                result.refused.push_back({0, code, "no_coordinates",
                                          "has no longitude and latitude, so it cannot be mapped (in " +
                                              measured.components.front().header.file + ")"});
            }
        } else if (!is_of_another_event(measured)) {
            try {
                validate(measured.station);
            } catch (const InputError& error) {
                result.refused.push_back({0, code, error.field(), error.cause()});
                return;
            }
            const auto warnings = warnings_of(measured);
            result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
            if (curves == Curves::included) {
                result.details[code] = to_text(to_json(measured, settings.intensity_scale, curves));
            }
            result.stations.push_back(std::move(measured.station));
        }
    });
    return result;
}

}  // namespace

bool is_record_file(std::string_view bytes) {
    return record_format_of(bytes).has_value();
}

RecordedStations process_records(const std::vector<NamedFile>& files, const std::optional<Event>& event,
                                 const RecordSettings& settings) {
    std::vector<RecordFile> readable;
    readable.reserve(files.size());
    for (const auto& file : files) {
        readable.push_back(record_file_in_memory(file.name, file.bytes));
    }
    return stations_from(readable, event, settings, Curves::included);
}

void add_recorded_stations(LoadedEvent& loaded, const RecordSettings& settings) {
    std::vector<RecordFile> files;
    files.reserve(loaded.record_files.size());
    for (const auto& path : loaded.record_files) {
        files.push_back(record_file_on_disk(path));
    }
    RecordedStations recorded = stations_from(files, loaded.event, settings, Curves::left_out);
    add_or_replace(loaded.observations, {std::move(recorded.stations), {}});
    loaded.refused_rows += recorded.refused.size();
    for (const auto& refusal : recorded.refused) {
        loaded.notes.push_back("refused " + describe(refusal));
    }
    loaded.notes.insert(loaded.notes.end(), recorded.warnings.begin(), recorded.warnings.end());
}

}  // namespace vshake
