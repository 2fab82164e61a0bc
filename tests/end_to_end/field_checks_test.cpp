#include <algorithm>
#include <csignal>
#include <set>

#include "core/base/text.hpp"
#include "core/domain/geodesy.hpp"
#include "core/formats/inputs.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

const std::string checks_of_quake = "/events/quake/checks";

test::Reply mark(const test::TestServer& server, const char* county, const char* place, const char* state,
                 const Json& more = Json::object()) {
    Json body{{"county", county}, {"place", place}, {"state", state}};
    body.update(more);
    return server.post(checks_of_quake + "?wait=true", to_text(body));
}

Json listed_place(const test::TestServer& server, const std::string& county, const char* name) {
    const Json places = server.get("/events/quake/maps/latest/places.json?county=" + county).json()["places"];
    return *std::find_if(places.begin(), places.end(), [&](const Json& place) { return place["name"] == name; });
}

Json impact_in(const test::TestServer& server, const std::string& county) {
    return server.get("/events/quake/maps/latest/impact.json?county=" + county).json();
}

std::string text_of_pdf(const test::TestServer& server, const test::Reply& reply) {
    const std::string file = server.folder().write("report.pdf", reply.body);
    CHECK_CONTAINS(test::run({"pdfinfo", file}).output, "Pages:           1\n");
    return test::run({"pdftotext", "-layout", file, "-"}).output;
}

}  // namespace

TEST_CASE("a finding reaches the map, the neighbours, the consequences and the verdict, and can be taken back") {
    test::TestServer server;
    server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "6.4"));
    const Json before = impact_in(server, "DJ");
    const Json neighbour = listed_place(server, "DJ", "Băilești");
    REQUIRE(before["verdict"]["level"] == "none");
    CHECK(neighbour["check"].is_null());

    CHECK(mark(server, "Dolj", "Municipiul CALAFAT", "heavy", {{"note", "School"}}).json()["check"]["place"] ==
          "Calafat");
    const Json after = impact_in(server, "DJ");
    CHECK(after["verdict"]["level"] == "heavy");
    CHECK_CONTAINS(after["verdict"]["message"].get<std::string>(), "Heavy damage found at Calafat");
    CHECK(server.settled("quake")["latest_map"]["verdict"]["level"] == "heavy");
    CHECK(after["consequences"]["unusable_dwellings"]["high"] > before["consequences"]["unusable_dwellings"]["high"]);
    CHECK(listed_place(server, "DJ", "Băilești")["intensity"] > neighbour["intensity"].get<double>() + 0.3);
    CHECK(listed_place(server, "DJ", "Calafat")["priority"] <= 2);
    CHECK(mark(server, "DJ", "Calafat", "heavy").json()["changed"] == 0);

    mark(server, "DJ", "Calafat", "team_sent");
    server.stop(SIGKILL);
    server.start();
    CHECK(listed_place(server, "DJ", "Calafat")["check"] == "team_sent");
    CHECK(impact_in(server, "DJ")["verdict"]["level"] == "heavy");
    const Json late = mark(server, "DJ", "Calafat", "none", {{"age_s", 600}}).json();
    CHECK(late["check"]["finding"] == "heavy");
    CHECK(late["check"]["note"] == "School");
    CHECK_CONTAINS(to_text(late["warnings"]), "made later stands");
    mark(server, "DJ", "Calafat", "slight");
    CHECK(impact_in(server, "DJ")["verdict"]["level"] == "slight");
    mark(server, "DJ", "Calafat", "withdrawn");
    CHECK(impact_in(server, "DJ")["places"] == before["places"]);
    CHECK(server.get(checks_of_quake).json()["checks"].empty());
    CHECK(server.call("GET", "/actions?event=quake").json()["actions"].size() == 6);
    CHECK(server.run_command({"rebuild", "quake", "2"}).exit_code == 0);
}

TEST_CASE("the verdict sends nobody to look at a place that a team is on its way to") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    const auto verdict = [&] { return impact_in(server, "BZ")["verdict"]["message"].get<std::string>(); };
    mark(server, "BZ", "Berca", "heavy");
    CHECK_CONTAINS(verdict(), "Look next at Buzău, Râmnicu Sărat");
    mark(server, "BZ", "Buzău", "team_sent");
    CHECK_CONTAINS(verdict(), "Look next at Râmnicu Sărat");
}

TEST_CASE("a check that names no one place is refused, and nothing is guessed") {
    const test::TestServer server;
    CHECK(mark(server, "DJ", "Calafat", "heavy").status == 404);
    server.post("/events", test::event_json);
    CHECK_CONTAINS(mark(server, "DJ", "Calaf", "heavy").body, "similar: Calafat");
    CHECK_CONTAINS(mark(server, "OT", "Calafat", "heavy").body, "Olt has no such");
    CHECK_CONTAINS(mark(server, "DJ", "Calafat", "ruined").body, "team_sent, none");
    CHECK_CONTAINS(mark(server, "SV", "Liteni", "none").body, "2 places of that name");
    CHECK_CONTAINS(mark(server, "DJ", "Calafat", "none", {{"note", std::string(501, 'x')}}).body, "500 characters");
    CHECK_CONTAINS(server.post(checks_of_quake, R"({"siruta": 70352, "state": "none"})").body, "give county and place");
    CHECK(server.get(checks_of_quake).json()["checks"].empty());
    CHECK(mark(server, "B", "sector 3", "none").json()["check"]["place"] == "București Sectorul 3");
    CHECK(mark(server, "Timis\u0326", "Sa\u0302nnicolau Mare", "none").json()["check"]["place"] == "Sânnicolau Mare");
    CHECK(mark(server, "VN", "Ma\u0306ra\u0306s\u0327es\u0327ti", "none").json()["check"]["place"] == "Mărășești");
}

TEST_CASE("a check stays with its place when the list of places changes") {
    test::TestServer server;
    server.post("/events", test::event_json);
    mark(server, "DJ", "Calafat", "heavy");
    mark(server, "GL", "Balintești", "damage");
    const std::string places = server.folder().write("places.csv",
                                                     "name,country,county,lon,lat,population,siruta\nCALAFAT,RO,DJ,22."
                                                     "95,44,13807,70352\nBerești-Meria,RO,GL,27.92,46.06,3300,\n");
    server.stop(SIGTERM);
    server.set_settings(test::on_coarse_grid("[region]\nplaces_file = '" + places + "'\n"));
    server.start();
    server.post(checks_of_quake + "?wait=true", R"({"siruta": 70352, "state": "team_sent"})");
    CHECK(server.get(checks_of_quake).json()["checks"].size() == 2);
    CHECK(listed_place(server, "GL", "Berești-Meria")["finding"] == "damage");
    CHECK(listed_place(server, "DJ", "CALAFAT")["finding"] == "heavy");
}

TEST_CASE("a merge brings a finding into the survivor's verdict, and undoing it takes the finding back out") {
    const test::TestServer server;
    server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "5.5"));
    server.post("/events?wait=true", replaced(replaced(test::event_named("twin"), "7.2", "5.4"), "00:00Z", "00:40Z"));
    server.post("/events/twin/checks?wait=true", R"({"county": "BZ", "place": "Nehoiu", "state": "heavy"})");
    const auto level_of = [&](const char* id) { return server.settled(id)["latest_map"]["verdict"]["level"]; };
    const Json own_level = level_of("quake");
    REQUIRE(own_level != "heavy");
    REQUIRE(server.post("/events/twin/merge", R"({"into": "quake"})").status == 200);
    CHECK(level_of("quake") == "heavy");
    REQUIRE(server.post("/events/twin/restore").status == 200);
    CHECK(level_of("quake") == own_level);
    CHECK(level_of("twin") == "heavy");
}

TEST_CASE("a finding for an event that has lost its map says so, and the report gives no all-clear") {
    const test::TestServer server;
    server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "5.0"));
    server.post("/events?wait=true", replaced(std::string(test::event_json), "7.2", "null"));
    CHECK_CONTAINS(mark(server, "BZ", "Nehoiu", "heavy").body, "no verdict or message follows");
    const std::string text = text_of_pdf(server, server.get("/events/quake/situation-en.pdf?county=BZ"));
    CHECK_CONTAINS(text, "Heavy damage found at Nehoiu");
    CHECK_CONTAINS(text, "present data have no map");
}

TEST_CASE("a field token checks only its counties, and notes and names need a token") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    const auto header_for = [&](std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"token", "create"});
        return "Authorization: Bearer " + std::string(trimmed(server.run_command(arguments).output));
    };
    const std::string officer = header_for({"isu-dolj", "--role", "field", "--counties", "dj, Olt"});
    const auto status_of = [&](const std::string& header, const std::string& path, std::string_view body) {
        return test::http_request("POST", server.url() + "/api/v1" + path, body, {header}).status;
    };
    const std::string in_dolj =
        R"({"county": "DJ", "place": "Calafat", "state": "heavy", "note": "<b>=2</b> & a\nbridge"})";
    CHECK(status_of("X-No-Token: 1", checks_of_quake, in_dolj) == 401);
    CHECK(status_of(header_for({"network", "--role", "ingest"}), checks_of_quake, in_dolj) == 403);
    CHECK(status_of(officer, checks_of_quake, R"({"county": "BZ", "place": "Buzău", "state": "none"})") == 403);
    CHECK(status_of(officer, "/events", test::event_json) == 403);
    CHECK(status_of(officer, "/events/quake/cancel", "") == 403);
    CHECK(status_of(officer, checks_of_quake + "?wait=true", in_dolj) == 200);
    CHECK(server.get("/token", {officer}).json()["counties"] == Json{"DJ", "OT"});

    CHECK(server.get(checks_of_quake, {officer}).json()["checks"][0]["note"] == "<b>=2</b> & a bridge");
    CHECK_CONTAINS(text_of_pdf(server, server.get("/events/quake/situation.pdf", {officer})),
                   "isu-dolj: <b>=2</b> & a bridge");
    std::string for_anyone = text_of_pdf(server, server.get("/events/quake/situation.pdf"));
    for (const std::string path : {"", "/checks", "/maps", "/maps/latest/info.json", "/maps/latest/stations.geojson",
                                   "/maps/latest/places.csv"}) {
        for_anyone += server.get("/events/quake" + path).body;
    }
    CHECK(for_anyone.find("bridge") == std::string::npos);
    CHECK(for_anyone.find("isu-dolj") == std::string::npos);
}

TEST_CASE("the situation report is one page with the aftershocks, the findings and what is unchecked") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    server.post("/events?wait=true", replaced(replaced(test::event_named("later"), "7.2", "5.1"), "T00:00", "T01:00"));
    mark(server, "BZ", "Buzău", "damage");
    const std::string text = text_of_pdf(server, server.get("/events/quake/situation-en.pdf?county=BZ"));
    for (const char* part :
         {"M5.1 at", "Estimated consequences: Buzău", "To check next", ". Râmnicu Sărat", "Ranges of 80 %"}) {
        CHECK_CONTAINS(text, part);
    }
    CHECK(text.find(". Buzău  ") == std::string::npos);
    const Json places = server.get("/events/quake/maps/latest/places.json?county=BZ").json()["places"];
    for (const auto& place : places) {
        server.post(
            checks_of_quake,
            to_text(
                {{"county", "BZ"}, {"place", place["name"]}, {"state", "slight"}, {"note", std::string(500, 'w')}}));
    }
    const std::string full = text_of_pdf(server, server.call("GET", "/events/quake/situation-en.pdf?county=BZ"));
    for (const char* part : {"Further checks", "No place is left unchecked", "Only the field checks are damage seen"}) {
        CHECK_CONTAINS(full, part);
    }
    // Without a pace, most of those checks would have had a version of their own.
    CHECK(server.get("/events/quake/maps").json()["maps"].size() < 30);
}

TEST_CASE("twenty reports of heavy damage that the map sets aside are listed as unconfirmed, until a team has looked") {
    const test::TestServer server(
        test::on_coarse_grid("[felt]\nenabled = true\ninterval_s = 0.05\nanswers_per_minute = 100\n"));
    server.post("/events?wait=true", replaced(replaced(std::string(test::event_json), "7.2", "5.5"),
                                              "2026-01-01T00:00:00Z", format_time(now() - std::chrono::minutes(1))));
    for (int person = 0; person < 24; ++person) {
        const Json answer{{"id", fmt::format("person{:016}", person)},
                          {"lon", person < 20 ? 22.94 : 23.8},
                          {"lat", person < 20 ? 43.99 : 44.32},
                          {"felt", 1},
                          {"motion", 5},
                          {"reaction", 5},
                          {"stand", 1},
                          {"shelf", 3},
                          {"furniture", 1},
                          {"damage", 3}};
        REQUIRE(test::http_request("POST", server.url() + "/api/v1/felt", to_text(answer),
                                   {"Content-Type: application/json"})
                    .status == 200);
    }
    const auto unconfirmed = [&] { return server.get(checks_of_quake + "?county=DJ").json()["unconfirmed"]; };
    REQUIRE(test::eventually([&] { return unconfirmed().size() == 1 && unconfirmed()[0]["reports"] == 20; }));
    CHECK(unconfirmed()[0]["place"] == "Calafat");
    CHECK(server.settled("quake")["latest_map"]["summary"]["reports_used"] == 0);
    CHECK(impact_in(server, "DJ")["verdict"]["level"] == "none");
    CHECK_CONTAINS(text_of_pdf(server, server.get("/events/quake/situation.pdf?county=DJ")), "Calafat: 20");

    server.post("/events/quake/observations?wait=true",
                R"({"reports": [{"place": "felt answer", "lon": 23.8, "lat": 44.32, "intensity": 8.5}]})");
    CHECK(test::eventually([&] { return unconfirmed().size() == 2; }));
    mark(server, "DJ", "Calafat", "none");
    CHECK(unconfirmed()[0]["place"] == "Craiova");
}

TEST_CASE("another service's reports of heavy damage are listed after a review too, though they make no version") {
    const test::TestServer server;
    server.post("/events?wait=true", test::event_json);
    REQUIRE(server.post("/events/quake/maps/1/review?wait=true").status == 200);
    const auto lists_after = [&](const Json& more, std::size_t count) {
        Json report{{"place", "felt answer"}, {"lon", 21.9}, {"lat", 45.69}, {"intensity", 8.5}, {"responses", 20}};
        report.update(more);
        server.post("/events/quake/observations", to_text({{"reports", Json::array({report})}}));
        return test::eventually([&] { return server.get(checks_of_quake).json()["unconfirmed"].size() == count; });
    };
    REQUIRE(lists_after(Json::object(), 1));
    CHECK(server.get(checks_of_quake).json()["unconfirmed"][0]["place"] == "Lugoj");
    CHECK(lists_after({{"fault", "a hoax"}}, 0));
    CHECK(server.settled("quake")["latest_map"]["version"] == 2);
}

TEST_CASE("30 checks in vshake's own order bring the map of 1990 nearer to what was observed elsewhere" *
          doctest::test_suite("sqlite")) {
    REQUIRE_SHARED_DATA();
    const test::TestServer server(test::two_minute_grid_toml);
    const std::string event =
        "/events/" + server.post("/events?wait=true", test::read_shared("cases/1990-05-30/event.json"))
                         .json()["id"]
                         .get<std::string>();
    const auto observed = read_inputs(test::read_shared("cases/1990-05-30/reports.csv")).observations.reports;
    std::set<const Report*> used;
    for (int count = 0; count < 30; ++count) {
        const Json places = server.get(event + "/maps/latest/places.json").json()["places"];
        const Json& next = *std::min_element(places.begin(), places.end(), [](const Json& one, const Json& other) {
            const auto turn = [](const Json& place) {
                return std::pair(place["county_code"].is_null() || !place["check"].is_null(),
                                 place["priority"].get<int>());
            };
            return turn(one) < turn(other);
        });
        const Report& nearest = *std::ranges::min_element(observed, {}, [&](const Report& one) {
            return geodesic_km(one.location, {next["lon"], next["lat"]});
        });
        used.insert(&nearest);
        const char* state =
            std::array{"none", "slight", "damage", "heavy"}.at(std::clamp(degree_of(nearest.intensity) - 5, 0, 3));
        REQUIRE(server
                    .post(event + "/checks?wait=true", to_text({{"county", next["county_code"]},
                                                                {"place", next["name"]},
                                                                {"lon", next["lon"]},
                                                                {"lat", next["lat"]},
                                                                {"state", state}}))
                    .status == 200);
    }
    const auto rms_error = [&](const char* version, std::string_view ending) {
        double sum = 0;
        int count = 0;
        for (const auto& report : observed) {
            const auto point = server.get(fmt::format("{}/maps/{}/point?lon={}&lat={}", event, version,
                                                      report.location.lon, report.location.lat));
            if (point.status == 200 && !used.contains(&report) && report.place.ends_with(ending)) {
                sum += std::pow(point.json()["intensity"].get<double>() - report.intensity, 2);
                ++count;
            }
        }
        MESSAGE("version ", std::string(version), ", ", count, " places ", std::string(ending), ": ",
                std::sqrt(sum / count));
        return std::sqrt(sum / count);
    };
    for (const char* ending : {"(ROM)", ""}) {
        CHECK(rms_error("latest", ending) < rms_error("1", ending));
    }
}

}  // namespace vshake
