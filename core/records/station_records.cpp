#include "core/records/station_records.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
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

std::vector<RecordFile> files_on_disk(const std::vector<std::filesystem::path>& paths) {
    std::vector<RecordFile> files(paths.size());
    std::ranges::transform(paths, files.begin(), record_file_on_disk);
    return files;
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

RecordedStations process_record_files(const std::vector<std::filesystem::path>& files, const Event& event,
                                      const RecordSettings& settings) {
    auto readable = files_on_disk(files);
    std::atomic<bool> has_unread_file = false;
    for (std::size_t i = 0; i < files.size(); ++i) {
        readable[i].read = [read = readable[i].read, &has_unread_file](std::size_t offset, std::size_t count) {
            try {
                return read(offset, count);
            } catch (const InputError&) {
                has_unread_file = true;
                throw;
            }
        };
        readable[i].name = shortened(files[i].filename().string(), 200);  // it may be published, and its folder not
    }
    RecordedStations recorded = stations_from(readable, event, settings, Curves::included);
    recorded.has_unread_file = has_unread_file;
    return recorded;
}

std::vector<std::string> notes_of(const RecordedStations& recorded) {
    std::vector<std::string> notes(recorded.refused.size());
    std::ranges::transform(recorded.refused, notes.begin(),
                           [](const Refusal& refusal) { return "refused " + describe(refusal); });
    notes.insert(notes.end(), recorded.warnings.begin(), recorded.warnings.end());
    return notes;
}

void add_recorded_stations(LoadedEvent& loaded, const RecordSettings& settings) {
    RecordedStations recorded =
        stations_from(files_on_disk(loaded.record_files), loaded.event, settings, Curves::left_out);
    std::ranges::copy(notes_of(recorded), std::back_inserter(loaded.notes));
    loaded.refused_rows += recorded.refused.size();
    add_or_replace(loaded.observations, {std::move(recorded.stations), {}});
}

}  // namespace vshake
