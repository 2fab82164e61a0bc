#pragma once

#include <string>
#include <vector>

#include "core/domain/observations.hpp"

namespace vshake {

class Database;

/// A station or a report as it is stored.
struct ObservationRecord {
    std::string key;
    std::string document;
};

struct ObservationRecords {
    std::vector<ObservationRecord> stations;
    std::vector<ObservationRecord> reports;

    Observations parsed() const;
};

class ObservationStore {
public:
    explicit ObservationStore(Database& database) : database_(database) {}

    /// Adds or replaces by key, and returns how many records are new or different. Throws InputError, having
    /// stored nothing, if the event would pass its limit of stations or reports.
    std::size_t save(const std::string& event_id, const Observations& observations);

    /// Loads both lists in the order of their keys, so that a map does not depend on the order of arrival.
    ObservationRecords records_of(const std::string& event_id);
    Observations load(const std::string& event_id) { return records_of(event_id).parsed(); }
    std::vector<Station> stations_of(const std::string& event_id);
    /// Returns false if the event has no station with that key.
    bool remove_station(const std::string& event_id, const std::string& key);
    bool remove_report(const std::string& event_id, const std::string& key);
    /// Lists the ids of the events that have a station with this code.
    std::vector<std::string> events_with_station(const std::string& code);

    /// A station's traces and spectra, as JSON for display.
    void save_record(const std::string& event_id, const std::string& station, const std::string& document);
    std::optional<std::string> load_record(const std::string& event_id, const std::string& station);
    std::vector<std::string> recorded_stations(const std::string& event_id);

private:
    Database& database_;
};

}  // namespace vshake
