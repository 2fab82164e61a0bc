#include "server/events/record_intake.hpp"

namespace vshake {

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
