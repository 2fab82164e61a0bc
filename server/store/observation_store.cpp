#include "server/store/observation_store.hpp"

#include "core/base/json.hpp"
#include "core/formats/observations_json.hpp"
#include "server/store/database.hpp"

namespace vshake {

std::size_t ObservationStore::save(const std::string& event_id, const Observations& observations) {
    require_within_limits(observations.stations.size(), observations.reports.size());
    std::size_t changed = 0;
    const auto save_one = [&](const char* list, const std::string& key, const Json& document) {
        changed += database_.execute(
            "INSERT INTO observations VALUES (?1, ?2, ?3, ?4) ON CONFLICT (event_id, list, key) DO UPDATE SET document "
            "= ?4 WHERE observations.document <> ?4",
            event_id, list, key, to_text(document));
    };
    const auto count = [&](const char* list) {
        return database_.integer("SELECT count(*) FROM observations WHERE event_id = ? AND list = ?", event_id, list);
    };
    database_.transaction([&] {
        for (const auto& station : observations.stations) {
            save_one("stations", key_of(station), to_json(station));
        }
        const auto keys = keys_of(observations.reports);
        for (std::size_t i = 0; i < keys.size(); ++i) {
            save_one("reports", keys[i], to_json(observations.reports[i]));
        }
        require_within_limits(count("stations"), count("reports"));
    });
    return changed;
}

Observations ObservationStore::load(const std::string& event_id) {
    Json lists{{"stations", Json::array()}, {"reports", Json::array()}};
    // Parsed after the query, so that other threads can use the database meanwhile.
    const auto rows =
        database_.list([](const Statement& row) { return std::pair(row.text(0), row.text(1)); },
                       "SELECT list, document FROM observations WHERE event_id = ? ORDER BY list, key", event_id);
    for (const auto& [list, document] : rows) {
        lists[list].push_back(Json::parse(document));
    }
    return observations_from_json(lists);
}

bool ObservationStore::remove_station(const std::string& event_id, const std::string& key) {
    return database_.execute("DELETE FROM observations WHERE event_id = ? AND list = 'stations' AND key = ?", event_id,
                             key) > 0;
}

std::vector<std::string> ObservationStore::events_with_station(const std::string& code) {
    // Keys are the code, a tab and the source.
    return database_.list(first_text,
                          "SELECT id FROM events WHERE EXISTS (SELECT 1 FROM observations WHERE event_id = id AND list "
                          "= 'stations' AND key >= ? AND key < ?)",
                          code + '\t', code + '\n');
}

void ObservationStore::save_record(const std::string& event_id, const std::string& station,
                                   const std::string& document) {
    database_.execute(
        "INSERT INTO records VALUES (?1, ?2, ?3) ON CONFLICT (event_id, station) DO UPDATE SET document = ?3", event_id,
        station, document);
}

std::optional<std::string> ObservationStore::load_record(const std::string& event_id, const std::string& station) {
    return database_.first(first_text, "SELECT document FROM records WHERE event_id = ? AND station = ?", event_id,
                           station);
}

std::vector<std::string> ObservationStore::recorded_stations(const std::string& event_id) {
    return database_.list(first_text, "SELECT station FROM records WHERE event_id = ? ORDER BY station", event_id);
}

bool ObservationStore::remove_report(const std::string& event_id, const std::string& key) {
    return database_.execute("DELETE FROM observations WHERE event_id = ? AND list = 'reports' AND key = ?", event_id,
                             key) > 0;
}

}  // namespace vshake
