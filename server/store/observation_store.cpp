#include "server/store/observation_store.hpp"

#include <map>

#include "core/base/json.hpp"
#include "core/formats/observations_json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

/// Saves many rows with each statement, since on a shared database each is a round trip. Returns how many changed.
std::size_t save_list(Database& database, const std::string& event_id, const char* list,
                      const std::map<std::string, std::string>& documents_by_key) {
    constexpr std::size_t rows_per_statement = 200;
    std::size_t changed = 0;
    for (auto row = documents_by_key.begin(); row != documents_by_key.end();) {
        std::string sql = "INSERT INTO observations VALUES ";
        std::vector<SqlValue> values;
        for (std::size_t i = 0; i < rows_per_statement && row != documents_by_key.end(); ++i, ++row) {
            sql += i == 0 ? "(?, ?, ?, ?)" : ", (?, ?, ?, ?)";
            values.insert(values.end(), {sql_value_of(event_id), sql_value_of(list), sql_value_of(row->first),
                                         sql_value_of(row->second)});
        }
        changed += database.write(sql +
                                      " ON CONFLICT (event_id, list, key) DO UPDATE SET document = excluded.document "
                                      "WHERE observations.document <> excluded.document",
                                  values);
    }
    return changed;
}

}  // namespace

std::size_t ObservationStore::save(const std::string& event_id, const Observations& observations) {
    require_within_limits(observations.stations.size(), observations.reports.size());
    std::map<std::string, std::string> stations;
    for (const auto& station : observations.stations) {
        stations[key_of(station)] = to_text(to_json(station));
    }
    std::map<std::string, std::string> reports;
    const auto keys = keys_of(observations.reports);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        reports[keys[i]] = to_text(to_json(observations.reports[i]));
    }
    const auto count = [&](const char* list) {
        return database_.integer("SELECT count(*) FROM observations WHERE event_id = ? AND list = ?", event_id, list);
    };
    std::size_t changed = 0;
    database_.transaction([&] {
        changed =
            save_list(database_, event_id, "stations", stations) + save_list(database_, event_id, "reports", reports);
        require_within_limits(count("stations"), count("reports"));
    });
    return changed;
}

Observations ObservationRecords::parsed() const {
    Json lists{{"stations", Json::array()}, {"reports", Json::array()}};
    for (const auto& [name, records] : {std::pair{"stations", &stations}, {"reports", &reports}}) {
        for (const auto& record : *records) {
            lists[name].push_back(Json::parse(record.document));
        }
    }
    return observations_from_json(lists);
}

ObservationRecords ObservationStore::records_of(const std::string& event_id) {
    ObservationRecords records;
    for (auto row = database_.query(
             "SELECT list, key, document FROM observations WHERE event_id = ? ORDER BY list, key", event_id);
         row.next();) {
        (row.text(0) == "stations" ? records.stations : records.reports).push_back({row.text(1), row.text(2)});
    }
    return records;
}

std::vector<Station> ObservationStore::stations_of(const std::string& event_id) {
    const ObservationRecords records{database_.list(
        [](const Statement& row) {
            return ObservationRecord{row.text(0), row.text(1)};
        },
        "SELECT key, document FROM observations WHERE event_id = ? AND list = 'stations' ORDER BY key", event_id)};
    return records.parsed().stations;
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
