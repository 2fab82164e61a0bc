#include "server/store/check_store.hpp"

#include "server/store/database.hpp"

namespace vshake {

void CheckStore::save(const std::string& address, const CheckFact& fact) {
    database_.execute(
        "INSERT INTO checks VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10) ON CONFLICT (address, county, place, "
        "lon, lat, word) DO UPDATE SET siruta = ?7, time = ?8, actor = ?9, note = ?10 WHERE checks.time <= ?8",
        address, fact.place.county_code, fact.place.name, fact.place.location.lon, fact.place.location.lat, fact.word,
        fact.place.siruta, fact.time, fact.by, fact.note);
}

std::vector<CheckFact> CheckStore::of_event(const std::string& event_id, const std::string& county_code) {
    return database_.list(
        [](const Statement& row) {
            return CheckFact{{row.text(0), row.text(1), row.text(2), {row.real(3), row.real(4)}},
                             row.text(5),
                             row.time(6),
                             row.text(7),
                             row.text(8)};
        },
        "WITH own AS (SELECT id FROM events WHERE id = ?1 OR superseded_by = ?1) SELECT county, place, siruta, lon, "
        "lat, word, time, actor, note FROM checks WHERE address IN (SELECT id FROM own UNION SELECT alias FROM aliases "
        "WHERE event_id IN (SELECT id FROM own)) AND ?2 IN ('', county)",
        event_id, county_code);
}

std::map<std::string, std::string> CheckStore::events_by_address() {
    return database_.text_map(
        "SELECT address, coalesce(nullif(superseded_by, ''), id) FROM (SELECT DISTINCT address FROM checks) AS used "
        "JOIN events ON id = coalesce((SELECT event_id FROM aliases WHERE alias = address), address)");
}

}  // namespace vshake
