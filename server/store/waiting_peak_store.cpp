#include "server/store/waiting_peak_store.hpp"

#include "core/base/json.hpp"
#include "core/formats/observations_json.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

TimedPeak timed_peak_in(const Statement& row) {
    return {observations_from_json(Json::parse(row.text(0))).stations.at(0), row.text(1)};
}

}  // namespace

void WaitingPeakStore::add_timed(const Station& station) {
    database_.execute(
        "INSERT INTO timed_peaks VALUES (?1, ?2, ?3, NULL, ?4) ON CONFLICT (time, key) DO UPDATE SET document = ?4",
        key_of(station), station.time, database_.now(), to_text(to_json(station)));
}

std::vector<TimedPeak> WaitingPeakStore::timed_between(UtcTime first, UtcTime last) {
    return database_.list(timed_peak_in, "SELECT document, event_id FROM timed_peaks WHERE time BETWEEN ? AND ?", first,
                          last);
}

std::vector<TimedPeak> WaitingPeakStore::timed_of(const std::string& event_id, const std::string& station_key) {
    return database_.list(timed_peak_in,
                          "SELECT document, event_id FROM timed_peaks WHERE event_id = ? AND key = ? ORDER BY time",
                          event_id, station_key);
}

void WaitingPeakStore::assign(const TimedPeak& peak) {
    database_.execute("UPDATE timed_peaks SET event_id = nullif(?, '') WHERE time = ? AND key = ?", peak.event_id,
                      peak.station.time, key_of(peak.station));
}

std::size_t WaitingPeakStore::held_count() {
    return database_.integer("SELECT count(*) FROM timed_peaks WHERE event_id IS NULL");
}

int WaitingPeakStore::forget_held_before(UtcTime received) {
    return database_.execute("DELETE FROM timed_peaks WHERE event_id IS NULL AND received < ?", received);
}

void WaitingPeakStore::schedule(const std::string& event_id, UtcTime due, const Station& station) {
    database_.execute("INSERT INTO scheduled_stations VALUES (?, ?, ?)", due, event_id, to_text(to_json(station)));
}

std::optional<UtcTime> WaitingPeakStore::next_due() {
    return database_.first([](const Statement& row) { return row.time(0); },
                           "SELECT due FROM scheduled_stations ORDER BY due LIMIT 1");
}

std::vector<TimedPeak> WaitingPeakStore::take_due(UtcTime time) {
    std::vector<TimedPeak> due;
    database_.transaction(
        [&] {
            due = database_.list(timed_peak_in,
                                 "DELETE FROM scheduled_stations WHERE due <= ? RETURNING document, event_id", time);
        },
        false);
    return due;
}

}  // namespace vshake
