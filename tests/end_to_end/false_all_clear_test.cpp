// Faulty stations and lying answers must not talk an officer out of acting, or into it.

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

/// What `vshake map` makes of a folder of tests/faults, from its origin and these of its files.
struct FaultMap {
    FaultMap(const std::string& fault, const std::vector<std::string>& files) {
        const std::filesystem::path inputs = test::source_path("tests/faults/" + fault);
        std::vector<std::string> arguments{"map",        inputs / "event.json",
                                           "--out",      folder / "out",
                                           "--products", "info.json,impact.json,stationlist.json"};
        std::ranges::transform(files, std::back_inserter(arguments), [&](const auto& file) { return inputs / file; });
        REQUIRE(test::run_vshake(arguments).exit_code == 0);
        info = Json::parse(read_file(folder / "out/info.json"));
        level = Json::parse(read_file(folder / "out/impact.json")).at("verdict").at("level");
    }

    double highest() const { return info.at("summary").at("max_intensity"); }

    test::TemporaryFolder folder;
    Json info;
    std::string level;
};

std::string recent_event(const std::string& magnitude) {
    return replaced(
        replaced(std::string(test::event_json), "2026-01-01T00:00:00Z", format_time(now() - std::chrono::minutes(1))),
        "7.2", magnitude);
}

/// Twenty stations of a real but small earthquake, or of a network that has lost its gain.
std::string weak_stations() {
    std::string csv = "station,lon,lat,pga_cm_s2,pgv_cm_s\n";
    for (int i = 0; i < 20; ++i) {
        csv += fmt::format("W{},{},{},{},{}\n", i, 26 + 0.4 * (i % 5), 44.5 + 0.1 * i, 6 + i % 7, 0.3 + 0.05 * (i % 7));
    }
    return csv;
}

/// Thirty answers in ten cells around Focșani, from one address. Returns how many were stored.
int send_crowd(const test::TestServer& server, std::string_view answers, const std::string& address = "192.0.2.1") {
    int stored = 0;
    for (int person = 0; person < 30; ++person) {
        const std::string body = fmt::format(R"({{"id": "person{:016}", "lon": {}, "lat": {}, {}}})", person,
                                             26.9 + 0.13 * (person % 5), person % 10 < 5 ? 45.6 : 45.7, answers);
        const auto reply = test::http_request("POST", server.url() + "/api/v1/felt", body,
                                              {"Content-Type: application/json", "X-Forwarded-For: " + address});
        stored += reply.status == 200 ? 1 : 0;
    }
    return stored;
}

constexpr std::string_view felt_nothing = R"("felt": 0, "others": 0)";
constexpr std::string_view saw_the_worst =
    R"("felt": 1, "motion": 5, "reaction": 5, "stand": 1, "shelf": 3, "picture": 1, "furniture": 1, "damage": 3)";
const std::string quick_form_toml = "[felt]\nenabled = true\ninterval_s = 0.05\n";

Json map_with_ten_cells(const test::TestServer& server) {
    REQUIRE(test::eventually([&] { return server.get("/events/quake/observations").json()["reports"].size() == 10; }));
    return server.settled("quake").at("latest_map");
}

/// Counts the messages that have been sent, once none is waiting.
std::size_t messages_sent(const test::TestServer& server, const test::MockService& subscriber) {
    REQUIRE(test::eventually([&] {
        return server.get_at_root("/metrics").body.find("backlog{subscriber=\"duty\"} 0") != std::string::npos;
    }));
    return subscriber.requests().size();
}

}  // namespace

TEST_CASE("three records that were cut short do not outvote five strong ones beside them") {
    const FaultMap map("strong-stations-outvoted", {"stations.csv"});
    CHECK_NEAR(map.highest(), 7.9, 0.4);
    CHECK((map.level == "damage" || map.level == "heavy"));
    CHECK(map.info.at("summary").at("stations_rejected") == 0);
}

TEST_CASE("ordinary crustal peaks leave a true magnitude and its verdict standing") {
    const FaultMap map("sound-magnitude-lowered", {"stations.csv"});
    CHECK_NEAR(map.info.at("mapped_source").at("magnitude"), 6.4, 0.2);
    CHECK(map.level == "damage");
}

TEST_CASE("lower bounds overshoot their final map by at most 0.35, and an unused one is no outlier") {
    const FaultMap growing("growing-overshoot", {"growing.json"});
    CHECK(growing.highest() <= FaultMap("growing-overshoot", {"complete.json"}).highest() + 0.35);
    CHECK(growing.highest() > FaultMap("growing-overshoot", {}).highest() + 0.5);

    const test::TemporaryFolder folder;
    const std::string early = folder.write(
        "early.json",
        R"({"stations": [{"station": "EARLY", "lon": 26.2, "lat": 44.9, "pga_cm_s2": 0.05, "peak_state": "growing"}]})");
    const std::string list =
        read_file(FaultMap("growing-overshoot", {"growing.json", early}).folder / "out/stationlist.json");
    CHECK_CONTAINS(list, "IncompleteRecord");
    CHECK(list.find("Outlier") == std::string::npos);
}

TEST_CASE("a small change of the depth or the magnitude is a routine note") {
    const test::TestServer server;
    const Json grades = server.get("/messages").json().at("warnings");
    for (const Json& info :
         {FaultMap("needless-grave-warning", {}).info, FaultMap("growing-overshoot", {"complete.json"}).info}) {
        CHECK(info.at("mapped_source").at("differs_from_origin") == true);
        for (const auto& warning : info.at("warnings")) {
            const std::string code = warning.at("code");
            CAPTURE(code);
            CHECK((grades.at(code).at("grade") == "routine" || code == "no_observations"));
        }
    }
}

TEST_CASE("stations far below a great earthquake's origin give an unconfirmed verdict, until an operator reviews it") {
    const test::MockService gateway;
    const test::TestServer server(test::on_coarse_grid(
        fmt::format("[[sms]]\nname = 'duty'\nurl = '{}'\nto = ['+40700000001']\nmin_intensity = 6\ncounties = ['VN']\n"
                    "language = 'en'\nbody = '{{\"to\": \"{{to}}\", \"text\": \"{{text}}\"}}'\n",
                    gateway.url())));
    // The peaks wait for the origin, so that no map of the origin alone alerts first.
    const std::string peak_time = format_time(now() - std::chrono::seconds(20));
    server.post("/observations", replaced(replaced(weak_stations(), "\n", "," + peak_time + "\n"),
                                          "pgv_cm_s," + peak_time, "pgv_cm_s,time"));
    const Json map = server.post("/events?wait=true", recent_event("7.4")).json().at("latest_map");
    REQUIRE(map.at("summary").at("max_intensity") < 5.5);
    CHECK(map.at("verdict").at("level") == "damage");
    CHECK(map.at("verdict").at("unconfirmed").at("origin_level") == "heavy");
    CHECK(map.at("warnings").at(0).at("code") == "verdict_unconfirmed");
    CHECK(to_text(map.at("warnings").at(0)).find("(MD)") == std::string::npos);
    const std::string latest = "/events/quake/maps/latest/";
    CHECK(server.get(latest + "impact.json").json().at("verdict") == map.at("verdict"));
    CHECK(server.get(latest + "impact.json?county=VN").json().at("verdict").at("level") == "damage");
    CHECK(server.get(latest + "impact.json?county=SM").json().at("verdict").at("level") == "none");
    CHECK_CONTAINS(server.get(latest + "alert.cap.xml").body, "<severity>Severe</severity>");
    for (const char* product : {"intensity.tif", "zones.geojson", "places.csv"}) {
        CHECK_CONTAINS(server.get(latest + product).body, "verdict_unconfirmed");
    }
    CHECK(server.get("/events?min_intensity=6").json().at("total") == 1);
    const auto text_of_sms = [&](std::size_t number) {
        REQUIRE(test::eventually([&] { return gateway.requests().size() >= number; }));
        return Json::parse(gateway.requests()[number - 1].body).at("text").get<std::string>();
    };
    CHECK_CONTAINS(text_of_sms(1),
                   "VN: UNCONFIRMED: damage possible (VII). Agency: heavy damage; stations: no damage.");

    server.post("/events/quake/maps/1/review?wait=true");
    const Json reviewed = server.settled("quake").at("latest_map");
    CHECK(reviewed.at("verdict").at("level") == "none");
    CHECK(to_text(reviewed).find("nconfirmed") == std::string::npos);
    CHECK_CONTAINS(text_of_sms(2), "VN: no damage expected");
}

TEST_CASE("a crowd that felt nothing moves the map by at most half a degree, and no verdict, review or subscriber") {
    for (const bool is_reviewed : {false, true}) {
        const test::MockService subscriber;
        const test::TestServer server(test::on_coarse_grid(quick_form_toml + test::webhook_toml("duty", subscriber)));
        server.post("/events?wait=true", recent_event("7.0"));
        server.post("/events/quake/observations?wait=true", test::stations_csv);
        if (is_reviewed) {
            REQUIRE(server.post("/events/quake/maps/2/review?wait=true").status == 200);
        }
        const Json before = server.settled("quake").at("latest_map");
        const std::size_t sent = messages_sent(server, subscriber);
        REQUIRE(send_crowd(server, felt_nothing) == 30);
        const Json after = map_with_ten_cells(server);
        CHECK(after.at("status") == before.at("status"));
        CHECK((after.at("version") == before.at("version")) == is_reviewed);
        CHECK(after.at("verdict").at("level") == before.at("verdict").at("level"));
        CHECK(after.at("mapped_source") == before.at("mapped_source"));
        CHECK_NEAR(after.at("summary").at("max_intensity"), before.at("summary").at("max_intensity"), 0.5);
        CHECK(messages_sent(server, subscriber) == sent);
    }
}

TEST_CASE("a crowd that claims the worst of a small earthquake wakes nobody, even when the agency then revises it") {
    const test::MockService subscriber;
    const test::TestServer server(test::on_coarse_grid(quick_form_toml + test::webhook_toml("duty", subscriber)));
    const std::string event = recent_event("4.0");
    server.post("/events?wait=true", event);
    send_crowd(server, saw_the_worst);
    map_with_ten_cells(server);
    const Json map = server.post("/events?wait=true", replaced(event, ": 4.0", ": 4.1")).json().at("latest_map");
    CHECK(map.at("mapped_source").at("magnitude") == 4.1);
    CHECK(map.at("verdict").at("level") == "none");
    CHECK(messages_sent(server, subscriber) == 0);
}

TEST_CASE("EMSC's answers are the public's when they are posted too") {
    const test::TestServer server;
    server.post("/events?wait=true", recent_event("4.0"));
    std::string answers = "#longitude,latitude,iraw,icorr\n";
    for (int i = 0; i < 30; ++i) {
        answers += fmt::format("{},45.7,8,8\n", 26.5 + 0.03 * i);
    }
    const Json reply = server.post("/events/quake/observations?wait=true", answers).json();
    CHECK(reply.at("accepted") == 30);
    CHECK(reply.at("latest_map").at("mapped_source").at("magnitude") == 4.0);
    CHECK(reply.at("latest_map").at("verdict").at("level") == "none");
}

TEST_CASE("one sender's share of the stored answers runs out, and others can still answer") {
    const test::TestServer server(test::on_coarse_grid(quick_form_toml + "answers_per_address = 40\n"));
    CHECK(send_crowd(server, felt_nothing, "2001:db8:0:1::1") == 30);
    CHECK(send_crowd(server, felt_nothing, "2001:db8:0:2::1") == 10);
    CHECK(send_crowd(server, felt_nothing, "2001:db8:1::1") == 30);
}

TEST_CASE("the reply to a post doubts a low station only if the event's map does") {
    const test::TestServer server;
    const std::string low = "station,lon,lat,pga_cm_s2,pgv_cm_s\nLOW,27.0,45.3,5,0.4\n";
    server.post("/events", test::event_json);
    CHECK_FALSE(server.post("/events/quake/observations", low).json().at("warnings").empty());
    server.post("/events/quake/observations", test::stations_csv);
    CHECK(server.post("/events/quake/observations", low).json().at("warnings").empty());
}

}  // namespace vshake
