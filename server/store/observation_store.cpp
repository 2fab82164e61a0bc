#include "server/store/observation_store.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <set>
#include <tuple>

#include "core/base/json.hpp"
#include "core/formats/observations_json.hpp"
#include "server/store/bookmark_store.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

/// No key sorts after this, the last character of Unicode.
constexpr const char* last_key = "\U0010FFFF\U0010FFFF";

std::string select_facts(std::string_view rest) {
    return "SELECT address, list, key, sender, precedence, arrival, time, lon, lat, document, event_id FROM "
           "observations " +
           std::string(rest);
}

ObservationFact fact_in(const Statement& row) {
    return {row.text(0),
            row.text(1),
            row.text(2),
            {row.text(3), static_cast<Precedence>(row.integer(4))},
            row.integer(5),
            row.optional_time(6),
            {row.real(7), row.real(8)},
            row.text(9),
            row.text(10)};
}

Observations observations_in(const ObservationFact& fact) {
    return observations_from_json({{fact.list, Json::array({Json::parse(fact.document)})}});
}

/// Of an event's facts with one key, moves the one that is used to the front, and returns what the map gets of it.
std::string choose_among(std::vector<ObservationFact>& rivals) {
    if (rivals.size() == 1) {
        return rivals.front().document;
    }
    const auto is_outdated = [&](const ObservationFact& fact) {
        return !fact.is_timed() && std::ranges::any_of(rivals, [&](const ObservationFact& other) {
            return other.arrival > fact.arrival && other.sender.precedence == fact.sender.precedence &&
                   (other.sender.name == fact.sender.name || fact.sender.precedence == Precedence::posted_by_operator);
        });
    };
    std::vector<std::tuple<Precedence, bool, bool, double, std::string_view>> standings;
    std::optional<double> largest_timed_pgv;
    for (const auto& fact : rivals) {
        const Observations one = observations_in(fact);
        const double size =
            one.stations.empty() ? one.reports.at(0).intensity : one.stations[0].motion[Quantity::pga].value_or(0);
        // A sound record is better than a faulty one. A report's fault is how anyone takes it out of the map.
        const bool is_decisive = one.stations.empty() ? !one.reports[0].fault.empty() : one.stations[0].fault.empty();
        standings.emplace_back(fact.sender.precedence, !is_outdated(fact), is_decisive, size, fact.document);
        if (fact.is_timed()) {
            largest_timed_pgv = std::max(largest_timed_pgv, one.stations.at(0).motion[Quantity::pgv]);
        }
    }
    std::iter_swap(rivals.begin(), rivals.begin() + (std::ranges::max_element(standings) - standings.begin()));
    if (!rivals.front().is_timed()) {
        return rivals.front().document;
    }
    // Acceleration and velocity peak at different moments, and so may come as two peaks.
    Station strongest = observations_in(rivals.front()).stations.at(0);
    strongest.motion[Quantity::pgv] = largest_timed_pgv;
    return to_text(to_json(strongest));
}

struct KeyRange {
    std::string first;
    std::string last = last_key;
};

/// Gives what the map uses of one list, and adds the facts that it does not use to `replaced`.
std::vector<ObservationRecord> records_in_use(Database& database, const std::string& event_id, const std::string& list,
                                              const KeyRange& keys = {},
                                              std::vector<ObservationFact>* replaced = nullptr) {
    std::vector<ObservationRecord> records;
    std::vector<ObservationFact> rivals;
    const auto choose = [&] {
        if (!rivals.empty()) {
            std::string document = choose_among(rivals);
            records.push_back({std::move(rivals.front().key), std::move(document)});
            if (replaced != nullptr) {
                replaced->insert(replaced->end(), rivals.begin() + 1, rivals.end());
            }
            rivals.clear();
        }
    };
    for (auto row = database.query(
             "SELECT key, document, sender, precedence, arrival FROM observations WHERE event_id = ? AND list = ? AND "
             "key BETWEEN ? AND ? ORDER BY key, address, sender",
             event_id, list, keys.first, keys.last);
         row.next();) {
        ObservationFact fact{.list = list,
                             .key = row.text(0),
                             .sender = {row.text(2), static_cast<Precedence>(row.integer(3))},
                             .arrival = row.integer(4),
                             .document = row.text(1)};
        if (!rivals.empty() && rivals.front().key != fact.key) {
            choose();
        }
        rivals.push_back(std::move(fact));
    }
    choose();
    return records;
}

/// Compares what maps use before and after a write. It reads only the keys that the write can touch.
class ChangeCounter {
public:
    void watch(const std::string& event_id, const ObservationFact& fact) {
        if (!event_id.empty()) {
            KeyRange& keys = watched_.try_emplace({event_id, fact.list}, KeyRange{fact.key, fact.key}).first->second;
            keys.first = std::min(keys.first, fact.key);
            keys.last = std::max(keys.last, fact.key);
            if (fact.list == "reports" && fact.key.starts_with(felt_answer_place)) {
                with_answers_.insert(event_id);
            }
        }
    }

    ChangeCounts count(Database& database, const std::function<void()>& write) const {
        ChangeCounts counts;
        database.transaction([&] {
            std::vector<std::map<std::string, std::string>> before;
            for (const auto& [place, keys] : watched_) {
                before.emplace_back();
                for (auto& record : records_in_use(database, place.first, place.second, keys)) {
                    before.back().emplace_hint(before.back().end(), std::move(record.key), std::move(record.document));
                }
            }
            write();
            auto documents = before.begin();
            for (const auto& [place, keys] : watched_) {
                std::size_t& changed = counts[place.first];
                for (const auto& record : records_in_use(database, place.first, place.second, keys)) {
                    const auto held = documents->extract(record.key);
                    changed += !held || held.mapped() != record.document ? 1 : 0;
                }
                changed += (documents++)->size();
            }
            BookmarkStore uncounted(database, uncounted_answers_topic);
            for (const auto& event_id : with_answers_) {
                if (counts[event_id] > 0) {
                    uncounted.set(event_id, std::to_string(std::stoll(uncounted.get(event_id).value_or("0")) + 1));
                }
            }
        });
        return counts;
    }

private:
    std::map<std::pair<std::string, std::string>, KeyRange> watched_;  // by event and list
    std::set<std::string> with_answers_;  // the events in which the write touches another service's felt answers
};

}  // namespace

bool ObservationFact::is_public() const {
    // A report's key starts with its place.
    return list == "reports" && is_place_of_the_public(std::string_view(key).substr(0, key.find('\t')));
}

std::vector<ObservationFact> facts_of(const Observations& observations, const std::string& address,
                                      const Sender& sender, std::int64_t arrival) {
    // Of two rows with one key, the later counts.
    std::map<std::string, ObservationFact> stations;
    for (const auto& station : observations.stations) {
        const std::string at =
            address.empty() ? '@' + std::to_string(station.time.value().time_since_epoch().count()) : address;
        stations[key_of(station) + at] = {at,      "stations",   key_of(station),  sender,
                                          arrival, station.time, station.location, to_text(to_json(station))};
    }
    std::vector<ObservationFact> facts;
    facts.reserve(observations.size());
    std::ranges::transform(stations, std::back_inserter(facts), [](auto& entry) { return std::move(entry.second); });
    const auto keys = keys_of(observations.reports);
    for (std::size_t i = 0; i < keys.size(); ++i) {
        facts.push_back(
            {address, "reports", keys[i], sender, arrival, {}, {}, to_text(to_json(observations.reports[i]))});
    }
    return facts;
}

ChangeCounts ObservationStore::save(const std::vector<std::pair<ObservationFact, std::string>>& facts_with_events) {
    ChangeCounter counter;
    for (const auto& [fact, event_id] : facts_with_events) {
        counter.watch(fact.event_id, fact);
        counter.watch(event_id, fact);
    }
    return counter.count(database_, [&] {
        // Many rows go with each statement, since on a shared database each is a round trip.
        constexpr std::size_t rows_per_statement = 200;
        for (auto row = facts_with_events.begin(); row != facts_with_events.end();) {
            std::string sql = "INSERT INTO observations VALUES ";
            std::vector<SqlValue> values;
            for (std::size_t i = 0; i < rows_per_statement && row != facts_with_events.end(); ++i, ++row) {
                const auto& [fact, event_id] = *row;
                sql += i == 0 ? "(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)" : ", (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
                values.insert(values.end(),
                              {sql_value_of(event_id), sql_value_of(fact.list), sql_value_of(fact.key),
                               sql_value_of(fact.address), sql_value_of(fact.sender.name),
                               sql_value_of(static_cast<int>(fact.sender.precedence)), sql_value_of(fact.arrival),
                               sql_value_of(fact.time), sql_value_of(fact.location.lon),
                               sql_value_of(fact.location.lat), sql_value_of(fact.document)});
            }
            // What is fetched again and again is written only when it differs. A repeated post is always written,
            // since it may have to replace what that sender posted to another id.
            database_.write(sql +
                                " ON CONFLICT (address, list, key, sender) DO UPDATE SET event_id = excluded.event_id, "
                                "precedence = excluded.precedence, arrival = excluded.arrival, time = excluded.time, "
                                "lon = excluded.lon, lat = excluded.lat, document = excluded.document WHERE "
                                "observations.document <> excluded.document OR observations.event_id <> "
                                "excluded.event_id OR excluded.precedence >= " +
                                std::to_string(static_cast<int>(Precedence::posted)),
                            values);
        }
    });
}

ChangeCounts ObservationStore::remove(const std::string& event_id, const std::vector<ObservationFact>& facts) {
    ChangeCounter counter;
    for (const auto& fact : facts) {
        counter.watch(event_id, fact);
    }
    return counter.count(database_, [&] {
        for (const auto& fact : facts) {
            database_.execute(
                "DELETE FROM observations WHERE event_id = ? AND list = ? AND key = ? AND (sender = ? OR precedence = "
                "?)",
                event_id, fact.list, fact.key, fact.sender.name, static_cast<int>(Precedence::earlier_schema));
        }
    });
}

void ObservationStore::require_within_limits(const std::string& event_id) {
    // Counting rows is quicker than counting keys, and mostly settles it.
    const auto count = [&](const char* list, std::size_t limit) {
        const std::string rest = " FROM observations WHERE event_id = ? AND list = ?";
        const auto rows = static_cast<std::size_t>(database_.integer("SELECT count(*)" + rest, event_id, list));
        return rows <= limit ? rows : database_.integer("SELECT count(DISTINCT key)" + rest, event_id, list);
    };
    vshake::require_within_limits(count("stations", max_stations_per_event), count("reports", max_reports_per_event));
}

std::vector<ObservationFact> ObservationStore::addressed_to(const std::string& entry) {
    return database_.list(fact_in, select_facts("WHERE address = ?"), entry);
}

std::vector<ObservationFact> ObservationStore::measured_for(const std::string& entry) {
    return database_.list(fact_in, select_facts("WHERE address = ? AND list = 'stations' AND time IS NOT NULL"), entry);
}

std::vector<ObservationFact> ObservationStore::between(UtcTime first, UtcTime last) {
    return database_.list(fact_in, select_facts("WHERE time BETWEEN ? AND ?"), first, last);
}

void ObservationStore::look_up_events(std::vector<ObservationFact>& facts) {
    if (facts.empty()) {
        return;
    }
    const auto [first, last] = std::ranges::minmax_element(facts, {}, &ObservationFact::time);
    auto events = database_.text_map(
        "SELECT address || ' ' || key, event_id FROM observations WHERE time BETWEEN ? AND ? AND sender = ?",
        first->time, last->time, first->sender.name);
    for (auto& fact : facts) {
        fact.event_id = events[fact.address + ' ' + fact.key];
    }
}

std::vector<ObservationFact> ObservationStore::unused_in(const std::string& event_id) {
    if (event_id.empty()) {
        return database_.list(fact_in, select_facts("WHERE event_id = '' ORDER BY list, key, address, sender"));
    }
    std::vector<ObservationFact> replaced;
    for (const char* list : {"stations", "reports"}) {
        records_in_use(database_, event_id, list, {}, &replaced);
    }
    return replaced;
}

std::size_t ObservationStore::count_unused(const std::string& event_id, const std::string& entry,
                                           std::int64_t arrival) {
    const auto came_then = [&](const ObservationFact& fact) { return fact.arrival == arrival && !fact.is_timed(); };
    const auto waits = [&](const ObservationFact& fact) { return came_then(fact) && fact.event_id.empty(); };
    return std::ranges::count_if(unused_in(event_id), came_then) + std::ranges::count_if(measured_for(entry), waits);
}

std::size_t ObservationStore::held_count() {
    return database_.integer("SELECT count(*) FROM observations WHERE event_id = '' AND precedence = ?",
                             static_cast<int>(Precedence::timed));
}

void ObservationStore::forget_held(const std::string& key, UtcTime time) {
    database_.execute("DELETE FROM observations WHERE event_id = '' AND list = 'stations' AND key = ? AND time = ?",
                      key, time);
}

int ObservationStore::forget_held_before(UtcTime received) {
    return database_.execute("DELETE FROM observations WHERE event_id = '' AND precedence = ? AND arrival < ?",
                             static_cast<int>(Precedence::timed), received);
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
    return {records_in_use(database_, event_id, "stations"), records_in_use(database_, event_id, "reports")};
}

std::vector<Station> ObservationStore::stations_of(const std::string& event_id) {
    return ObservationRecords{records_in_use(database_, event_id, "stations")}.parsed().stations;
}

std::vector<Report> ObservationStore::reports_of(const std::string& event_id, const std::string& prefix) {
    return ObservationRecords{{}, records_in_use(database_, event_id, "reports", {prefix, prefix + last_key})}
        .parsed()
        .reports;
}

std::vector<std::string> ObservationStore::events_with_station(const std::string& code) {
    // Keys are the code, a tab and the source.
    return database_.list(first_text,
                          "SELECT id FROM events WHERE EXISTS (SELECT 1 FROM observations WHERE event_id = id AND list "
                          "= 'stations' AND key >= ? AND key < ?)",
                          code + '\t', code + '\n');
}

void ObservationStore::save_record(const std::string& entry, const std::string& station, std::int64_t arrival,
                                   const std::string& document) {
    database_.execute(
        "INSERT INTO records VALUES (?1, ?2, ?3, ?4) ON CONFLICT (address, station) DO UPDATE SET arrival = ?3, "
        "document = ?4",
        entry, station, arrival, document);
}

std::optional<std::string> ObservationStore::load_record(const std::string& event_id, const std::string& station) {
    return database_.first(first_text,
                           "SELECT document FROM records WHERE address IN (SELECT entry FROM solutions WHERE event_id "
                           "= ?) AND station = ? ORDER BY arrival DESC, address",
                           event_id, station);
}

std::vector<std::string> ObservationStore::recorded_stations(const std::string& event_id) {
    return database_.list(first_text,
                          "SELECT DISTINCT station FROM records WHERE address IN (SELECT entry FROM solutions WHERE "
                          "event_id = ?) ORDER BY station",
                          event_id);
}

}  // namespace vshake
