#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

const UtcTime origin_time = test::vrancea_event().time;

std::string timed_peak(const std::string& code, int seconds_after_origin, double pga_cm_s2) {
    return fmt::format("station,lon,lat,pga_cm_s2,time\n{},26.1,44.43,{},{}\n", code, pga_cm_s2,
                       format_time(origin_time + std::chrono::seconds(seconds_after_origin)));
}

}  // namespace

TEST_CASE("two agencies' solutions are one event that follows the priority, in either order of arrival") {
    const std::string national = test::quakeml({"ro1", origin_time, 7.1}, origin_time + std::chrono::minutes(2));
    const std::string european =
        test::quakeml({"eu1", origin_time + std::chrono::seconds(3), 6.8, {26.8, 45.6}, "EMSC"},
                      origin_time + std::chrono::minutes(9));
    for (const auto& order : {std::pair(national, european), std::pair(european, national)}) {
        const test::TestServer server(test::on_coarse_grid("[intake]\npriority = ['niep', 'emsc']\n"));
        CHECK(server.post("/events", order.first).status == 201);
        CHECK(server.post("/events?wait=true", order.second).status == 200);
        CHECK(server.get("/events").json()["total"] == 1);
        for (const std::string id : {"ro1", "eu1"}) {
            CHECK(server.get("/events/" + id).json()["magnitude"] == 7.1);
            CHECK(server.get("/events/" + id + "/maps/latest/info.json").json()["event"]["magnitude"] == 7.1);
        }
        CHECK(server.get("/events/ro1").json()["aliases"].size() == 1);
        CHECK(server.get("/events/ro1/solutions").json()["solutions"].size() == 2);
    }
}

TEST_CASE("a late, older solution does not replace a newer one, and a changed id is the same event") {
    const test::TestServer server;
    const auto post = [&](const std::string& id, double magnitude, int minutes) {
        return server
            .post("/events", test::quakeml({id, origin_time, magnitude}, origin_time + std::chrono::minutes(minutes)))
            .json();
    };
    post("ro1", 7.2, 10);
    CHECK(post("ro1", 6.5, 2)["magnitude"] == 7.2);
    const Json renamed = post("ro2", 7.3, 20);
    CHECK(renamed["id"] == "ro1");
    CHECK(renamed["magnitude"] == 7.3);
}

TEST_CASE("aftershocks, doublets in one list and distant events stay apart") {
    const test::TestServer server;
    const auto second = std::chrono::seconds(1);
    CHECK(server.post("/events", test::fdsn_text({{"main", origin_time}, {"doublet", origin_time + 4 * second, 6.5}}))
              .json()["events"]
              .size() == 2);
    CHECK(server.post("/events", test::fdsn_text({{"after", origin_time + 25 * second, 5}})).status == 201);
    CHECK(server.post("/events", test::fdsn_text({{"banat", origin_time, 4, {21.2, 45.7}}})).status == 201);
}

TEST_CASE("an id that another agency uses for another earthquake makes an event of its own") {
    const test::TestServer server;
    server.post("/events", test::fdsn_text({{"main", origin_time}}));
    const std::string reused =
        test::fdsn_text({{"main", origin_time + std::chrono::days(300), 4, {26.6, 45.7}, "OTHER"}});
    CHECK(server.post("/events", reused).json()["id"] == "main-2");
    CHECK(server.post("/events", reused).json()["changed"] == 0);
    CHECK(server.get("/events/main").json()["magnitude"] == 7.0);
}

TEST_CASE("an aftershock listed ahead of its main shock, or alone, does not take that one's event") {
    const test::TestServer server(test::on_coarse_grid("[intake]\npriority = ['niep']\n"));
    const auto second = std::chrono::seconds(1);
    server.post("/events", test::fdsn_text({{"eu1", origin_time, 7.2, {26.6, 45.7}, "EMSC"}}));
    CHECK(server.post("/events", test::fdsn_text({{"small", origin_time + 13 * second, 4.5, {26.7, 45.7}, "OTHER"}}))
              .status == 201);
    server.post("/events", test::fdsn_text({{"ro2", origin_time + 4 * second, 5.6}, {"ro1", origin_time, 7.1}}));
    CHECK(server.get("/events/ro1").json()["id"] == "eu1");
    CHECK(server.get("/events/eu1").json()["magnitude"] == 7.1);
}

TEST_CASE("a lesser source's withdrawal leaves a direct correction standing, and the preferred one's does not") {
    const test::TestServer server(test::on_coarse_grid("[intake]\npriority = ['aa', 'bb', 'cc']\n"));
    const auto solution = [](const std::string& agency, double magnitude) {
        return test::quakeml({agency + "1", origin_time, magnitude, {26.6, 45.7}, agency}, origin_time);
    };
    const auto withdrawn = [](const std::string& text) {
        return replaced(text, "<origin ", "<type>not existing</type><origin ");
    };
    server.post("/events", solution("AA", 6.0));
    server.post("/events", solution("BB", 6.1));
    server.post("/events", solution("CC", 6.2));
    server.post("/events", replaced(std::string(test::event_json), "quake", "AA1"));
    CHECK(server.post("/events", withdrawn(solution("CC", 6.2))).json()["magnitude"] == 7.2);
    CHECK(server.post("/events", withdrawn(solution("AA", 6.0))).json()["magnitude"] == 6.1);
}

TEST_CASE("a corrected timed peak outlives a revised origin, a cancellation and its undoing") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    server.post("/observations", timed_peak("BUC", 45, 500));
    server.post("/events/quake/observations", timed_peak("BUC", 45, 50));
    server.post("/events", replaced(std::string(test::event_json), "7.2", "7.3"));
    for (const char* action : {"/events/quake/cancel", "/events/quake/restore"}) {
        server.post(action);
        CHECK(server.get("/events/quake/observations").json()["stations"][0]["pga_cm_s2"] == 50);
    }
}

TEST_CASE("in vshake's own format the id decides, unless association is asked for") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    CHECK(server.post("/events?associate=true", replaced(std::string(test::event_json), "quake", "joined"))
              .json()["id"] == "quake");
    const auto twin = server.post("/events", replaced(std::string(test::event_json), "quake", "twin"));
    CHECK(twin.status == 201);
    CHECK_CONTAINS(twin.json()["warnings"].dump(), "same earthquake as quake");
}

TEST_CASE("a rupture posted as a file outlives a revised origin") {
    const test::TestServer server;
    server.post("/events", test::event_json);
    const std::string fault_lat_first =
        "45.84 26.95 100\n45.71 26.81 100\n45.78 26.68 125\n45.92 26.81 125\n45.84 26.95 100\n";
    CHECK(server.post("/events/quake/observations", fault_lat_first).json()["rupture"]["quadrilaterals"][0][0][0] ==
          26.95);
    CHECK(server.post("/events", test::event_json).json()["changed"] == 0);
    CHECK(server.post("/events", replaced(std::string(test::event_json), "7.2", "7.3")).json().contains("rupture"));
}

TEST_CASE("timed peaks wait for their event, and move to an aftershock once it is known") {
    const test::TestServer server;
    const auto pga_in = [&](const std::string& id) {
        return server.get("/events/" + id + "/observations").json()["stations"][0]["pga_cm_s2"];
    };
    CHECK(server.post("/observations", timed_peak("BUC", 45, 120)).json()["held"] == 1);
    server.post("/observations", timed_peak("OLD", -3600, 120));
    CHECK(server.post("/events?wait=true", test::event_json).json()["latest_map"]["summary"]["stations_used"] == 1);

    CHECK(server.post("/observations", timed_peak("BUC", 165, 30)).json()["id"] == "quake");
    server.post("/observations", timed_peak("LATE", 168, 25));
    CHECK(pga_in("quake") == 120);
    server.post("/events", test::fdsn_text({{"after", origin_time + std::chrono::minutes(2), 6.4}}));
    CHECK(pga_in("after") == 30);
    CHECK(server.get("/events/after/observations").json()["stations"].size() == 2);
    CHECK(server.get("/events/quake/observations").json()["stations"].size() == 1);
    CHECK(server.post("/observations", test::stations_csv).status == 422);
}

}  // namespace vshake
