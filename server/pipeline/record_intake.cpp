#include "server/pipeline/record_intake.hpp"

#include "core/files.hpp"
#include "core/input_error.hpp"

namespace vshake {

RecordedStations process_record_files(const std::vector<std::filesystem::path>& files, const Event& event,
                                      const RecordSettings& settings) {
    std::size_t bytes_left = std::size_t{1} << 30;
    std::vector<NamedFile> contents;
    for (const auto& file : files) {
        try {
            contents.push_back({file.filename(), read_file(file, bytes_left)});
            bytes_left -= contents.back().bytes.size();
        } catch (const std::system_error& error) {
            throw InputError(file.string(), "cannot be read: " + error.code().message());
        }
    }
    return contents.empty() ? RecordedStations() : process_records(contents, event, settings);
}

std::vector<std::string> notes_of(const RecordedStations& recorded) {
    std::vector<std::string> notes = recorded.warnings;
    for (const auto& refusal : recorded.refused) {
        notes.push_back("refused " + describe(refusal));
    }
    return notes;
}

Receipt submit_records(Store& store, Intake& intake, const std::string& event_id, const RecordedStations& recorded) {
    Receipt receipt;
    store.transaction([&] {
        receipt = intake.submit_observations(event_id, {recorded.stations, {}});
        for (const auto& [station, document] : recorded.details) {
            store.observations().save_record(receipt.event_id, station, document);
        }
    });
    return receipt;
}

}  // namespace vshake
