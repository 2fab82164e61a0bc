// Waveforms over real sockets. Each earthquake lies a few minutes back, so that it plays as fast as it can be sent.

#include <algorithm>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <map>
#include <regex>
#include <utility>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/records/station_records.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/postgres_server.hpp"
#include "tests/support/seedlink_server.hpp"
#include "tests/support/synthetic_records.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

using Habits = test::SeedlinkServer::Habits;

/// Four synthetic stations around the epicentre. Their shaking starts 30 s after the origin, and peaks at about 34 s.
struct SyntheticNetwork {
    explicit SyntheticNetwork(int seconds_ago)
        : origin(std::chrono::floor<std::chrono::seconds>(now()) - std::chrono::seconds(seconds_ago)) {
        for (const auto& [code, pga] : pga_of) {
            folder.write(code + ".xml", test::synthetic_station_xml(code, {26.3 + pga / 400, 45.6}));
        }
    }

    std::string records(const std::string& code, int from_s, int to_s,
                        const std::vector<std::string>& channels = {"HNE", "HNN", "HNZ"}) const {
        std::string bytes;
        for (const auto& channel : channels) {
            const auto all =
                test::synthetic_shaking(channel[2] + code[0], channel == "HNE" ? pga_of.at(code) : 80, 90, 300);
            bytes += test::synthetic_miniseed(
                code, channel, {all.begin() + 100L * (from_s + 60), all.begin() + 100L * (to_s + 60)}, from_s + 60);
        }
        return test::shifted_records(bytes, origin - std::chrono::seconds(60) - test::vrancea_event().time);
    }

    /// Eight minutes of one station, with a second shock whose origin is `later_s` after the first's.
    std::string two_shocks(const std::string& code, double first_pga, double second_pga, int later_s) const {
        std::string bytes;
        for (const std::string channel : {"HNE", "HNN", "HNZ"}) {
            auto samples = test::synthetic_shaking(channel[2], first_pga, 60, 480);
            std::ranges::transform(samples, test::synthetic_shaking(channel[2] + 1, second_pga, 60 + later_s, 480),
                                   samples.begin(), std::plus());
            bytes += test::synthetic_miniseed(code, channel, samples);
        }
        return test::shifted_records(bytes, origin - std::chrono::seconds(30) - test::vrancea_event().time);
    }

    void publish(test::SeedlinkServer& server, int from_s, int to_s, const std::string& except = "") const {
        for (const auto& entry : pga_of) {
            server.publish(entry.first == except ? "" : records(entry.first, from_s, to_s));
        }
    }

    std::string toml(const std::string& name, const test::SeedlinkServer& server) const {
        return fmt::format("[[seedlink]]\nname = '{}'\naddress = '{}'\ninventory = '{}'\ntimeout_s = 1.5\n", name,
                           server.address(), folder / "");
    }

    std::string archive_toml(const test::MockService& archive) const {
        return fmt::format(
            "[[waveforms]]\nname = 'node'\nfirst_interval_s = 0.05\nurl = '{}/fdsnws/dataselect/1/query'\n"
            "inventory = '{}'\n",
            archive.url(), folder / "");
    }

    std::string event_json(const std::string& id = "quake", int later_s = 0,
                           const std::string& magnitude = "7.2") const {
        return replaced(replaced(replaced(std::string(test::event_json), "quake", id), "7.2", magnitude),
                        "2026-01-01T00:00:00Z", format_time(origin + std::chrono::seconds(later_s)));
    }

    const std::map<std::string, double> pga_of{{"AAA", 100}, {"BBB", 140}, {"CCC", 180}, {"DDD", 220}};
    UtcTime origin;
    test::TemporaryFolder folder;
};

/// Waits until that many stations are in that state, and gives all by code.
std::map<std::string, Json> stations_once(const test::TestServer& server, std::size_t count, const std::string& state) {
    std::map<std::string, Json> stations;
    const bool has_come = test::eventually([&] {
        const Json observations = server.get("/events/quake/observations").json();
        stations.clear();
        for (const auto& station : observations["stations"]) {
            stations[station["station"]] = station;
        }
        return std::cmp_equal(std::ranges::count_if(stations,
                                                    [&](const auto& entry) {
                                                        return entry.second.value("peak_state", "complete") == state &&
                                                               !entry.second.contains("fault");
                                                    }),
                              count);
    });
    REQUIRE_MESSAGE(has_come, state, ": ", Json(stations).dump());
    return stations;
}

/// Only the reply to a post tells how many peaks wait, so this posts one that no earthquake will take.
int held_peaks(const test::TestServer& server) {
    const std::string probe = "station,lon,lat,pga_cm_s2,time\nOLD,26,44,1,2000-01-01T00:00:00Z\n";
    return server.post("/observations", probe).json()["held"].get<int>() - 1;
}

std::string warnings_once_settled(const test::TestServer& server) {
    return server.settled("quake")["latest_map"]["warnings"].dump();
}

}  // namespace

TEST_CASE(
    "a map grows with the stream, through a dead link and a restart, and a station that dies counts as at least") {
    for (const Habits habits : {Habits::seiscomp, Habits::ringserver}) {
        const SyntheticNetwork network(195);
        test::SeedlinkServer link(habits);
        network.publish(link, -60, 32);
        const test::MockService subscriber;
        test::TestServer server(
            test::on_coarse_grid("[live]\nalarm_stations = 9\n[records]\nkept_after_s_wave_s = 150\n" +
                                 network.toml("one", link) + test::webhook_toml("duty", subscriber)));
        server.post("/events", network.event_json());
        CHECK(stations_once(server, 4, "growing").at("XX.DDD")["pga_cm_s2"] < 220);
        CHECK_CONTAINS(warnings_once_settled(server), "still_growing");

        if (habits == Habits::seiscomp) {
            link.freeze_links();
        } else {
            server.stop(SIGKILL);
            server.start();
        }
        link.publish_junk("SL00 not a packet");
        link.publish(network.records("AAA", 32, 36));
        network.publish(link, 20, 200, "AAA");
        auto stations = stations_once(server, 3, "complete");
        CHECK_NEAR(stations.at("XX.DDD")["pga_cm_s2"].get<double>(), 220, 220 * 0.02);
        CHECK(stations.at("XX.DDD").contains("d5_95_s"));
        if (habits == Habits::seiscomp) {
            CHECK(stations_once(server, 1, "at_least").at("XX.AAA")["pga_cm_s2"] > 50);
            CHECK(warnings_once_settled(server).find("still_growing") == std::string::npos);
            CHECK_CONTAINS(warnings_once_settled(server), "stations_cut_off");
            CHECK(server.get("/live").json()["stations"][0]["state"] == "silent");
            CHECK(subscriber.requests().size() <= 3);
        }
    }
}

TEST_CASE("when the leader is killed or frozen during the shaking, another node finishes the map from its own stream") {
    for (const int fault : {SIGKILL, SIGSTOP}) {
        test::PostgresServer database;
        const SyntheticNetwork network(150);
        test::SeedlinkServer link;
        network.publish(link, -60, 32);
        const std::string settings =
            test::on_coarse_grid("[live]\nalarm_stations = 9\n[records]\nkept_after_s_wave_s = 140\n" +
                                 network.toml("one", link) + "[store]\nurl = '" + database.url_of("shared") + "'\n");
        test::TestServer leader(settings);
        const test::TestServer other(settings);
        REQUIRE(leader.get("/status").json()["leader"] == true);
        other.post("/events", network.event_json());
        CHECK(stations_once(other, 4, "growing").at("XX.DDD")["pga_cm_s2"] < 220);

        kill(leader.process().id(), fault);
        network.publish(link, 32, 175);
        const auto stations = stations_once(other, 4, "complete");
        for (const auto& [code, pga] : network.pga_of) {
            CHECK_NEAR(stations.at("XX." + code)["pga_cm_s2"].get<double>(), pga, pga * 0.02);
        }
        CHECK(warnings_once_settled(other).find("still_growing") == std::string::npos);
        leader.stop(SIGKILL);
    }
}

TEST_CASE("shaking at several stations with no origin raises one alarm and its peaks wait, but one raises none") {
    const SyntheticNetwork network(300);
    test::SeedlinkServer first(Habits::ringserver);
    test::SeedlinkServer second(Habits::ringserver);
    first.publish(network.records("AAA", -60, 240));
    const test::MockService subscriber;
    test::TestServer server(test::on_coarse_grid(network.toml("one", first) + network.toml("two", second) +
                                                 test::webhook_toml("duty", subscriber)));
    REQUIRE(test::eventually([&] { return server.get("/live").body.find("\"age_s\":6") != std::string::npos; }));
    CHECK(server.get("/status").json()["alarms"].empty());

    network.publish(second, -60, 240);
    REQUIRE(test::eventually([&] { return !subscriber.requests().empty(); }));
    CHECK(Json::parse(subscriber.requests()[0].body)["notice"]["code"] == "shaking_without_origin");
    REQUIRE(test::eventually([&] { return held_peaks(server) == 4; }));
    CHECK(subscriber.requests().size() == 1);

    // The samples are gone by the time the origin comes.
    server.stop(SIGTERM);
    const test::SeedlinkServer empty(Habits::ringserver);
    server.set_settings(test::on_coarse_grid(network.toml("one", empty)));
    server.start();
    CHECK(server.post("/events?wait=true", network.event_json()).json()["latest_map"]["summary"]["stations_used"] == 4);
    CHECK(test::eventually([&] { return server.get("/status").json()["alarms"].empty(); }));
}

TEST_CASE("the peaks of an aftershock with no origin wait for it, and leave the main shock's alone") {
    const SyntheticNetwork network(480);
    test::SeedlinkServer link;
    for (const auto& entry : network.pga_of) {
        link.publish(network.two_shocks(entry.first, 200, 30, 240));
    }
    const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
    server.post("/events", network.event_json());
    REQUIRE(test::eventually([&] { return held_peaks(server) == 4; }));
    CHECK_NEAR(stations_once(server, 4, "complete").at("XX.AAA")["pga_cm_s2"].get<double>(), 200, 4);

    server.post("/events?wait=true", network.event_json("after", 240, "6.0"));
    CHECK(held_peaks(server) == 0);
    CHECK(test::eventually([&] { return server.get("/status").json()["alarms"].empty(); }));
    CHECK_NEAR(stations_once(server, 4, "complete").at("XX.AAA")["pga_cm_s2"].get<double>(), 200, 4);
}

TEST_CASE("an origin that is moved away from the shaking loses its peaks") {
    const SyntheticNetwork network(480);
    test::SeedlinkServer link;
    link.publish(network.two_shocks("AAA", 200, 0, 240));
    const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
    server.post("/events", network.event_json());
    stations_once(server, 1, "complete");
    server.post("/events", network.event_json("quake", 200, "7.2"));
    stations_once(server, 0, "complete");
}

TEST_CASE("a station whose larger horizontal breaks off keeps that one's peak, as a lower bound") {
    const SyntheticNetwork network(480);
    test::SeedlinkServer link;
    link.publish(network.records("DDD", -60, 38, {"HNE"}) + network.records("DDD", -60, 240, {"HNN", "HNZ"}));
    const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
    server.post("/events", network.event_json());
    CHECK_NEAR(stations_once(server, 1, "at_least").at("XX.DDD")["pga_cm_s2"].get<double>(), 220, 220 * 0.05);
}

TEST_CASE("Ridgecrest, streamed, gives the values of its files") {
    REQUIRE_SHARED_DATA();
    Event event{"quake", parse_time("time", "2019-07-06T03:19:53.04Z"), {{-117.599, 35.770}, 8}, 7.1, "Mw"};
    const auto shift = std::chrono::floor<std::chrono::seconds>(now() - event.time) - std::chrono::seconds(400);
    event.time += shift;
    test::SeedlinkServer link;
    const test::TemporaryFolder inventory;
    std::vector<NamedFile> files;
    for (const auto& entry : std::filesystem::directory_iterator(test::shared_path("data/records/ridgecrest-2019"))) {
        const std::string name = entry.path().filename();
        if (name.ends_with(".mseed")) {
            link.publish(files.emplace_back(NamedFile{name, test::shifted_records(read_file(entry), shift)}).bytes);
        } else if (name.ends_with(".xml")) {
            // The epochs that were open in 2019 stay open.
            static const std::regex later_end(R"( endDate="(2019-(07-[123]|0[89]|1)|20[2-9]|[3-9])[^"]*")");
            inventory.write(
                name, files.emplace_back(NamedFile{name, std::regex_replace(read_file(entry), later_end, "")}).bytes);
        }
    }
    const test::TestServer server(
        fmt::format("[grid]\nwest_lon = -119\nnorth_lat = 37\nstep_arcsec = 300\ncolumns = 36\nrows = 30\n"
                    "[[seedlink]]\nname = 'ci'\naddress = '{}'\ninventory = '{}'\n",
                    link.address(), inventory / ""));
    server.post("/events", Json{{"id", "quake"},
                                {"time", format_time(event.time)},
                                {"lon", -117.599},
                                {"lat", 35.77},
                                {"depth_km", 8},
                                {"magnitude", 7.1},
                                {"magnitude_type", "Mw"}}
                               .dump());
    auto expected = process_records(files, event, {}).stations;
    std::erase_if(expected, [](const Station& station) { return !station.fault.empty(); });
    REQUIRE(expected.size() >= 9);
    const auto live = stations_once(server, expected.size(), "complete");
    for (const auto& station : expected) {
        CHECK(live.at(station.code)["pga_cm_s2"] == station.motion[Quantity::pga].value());
        CHECK(live.at(station.code)["psa10_cm_s2"] == station.motion[Quantity::psa10].value());
        CHECK(live.at(station.code).value("d5_95_s", 0.0) == station.d5_95_s.value_or(0));
    }
    CHECK_NEAR(live.at("CI.CCC")["pga_cm_s2"].get<double>(), 556, 556 * 0.02);  // as published
}

TEST_CASE("an aftershock inside the window gets its own peaks") {
    const SyntheticNetwork network(450);
    test::SeedlinkServer link;
    link.publish(network.two_shocks("AAA", 200, 30, 100));
    const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
    server.post("/events", network.event_json("main"));
    server.post("/events", network.event_json("quake", 100, "6.0"));
    CHECK_NEAR(stations_once(server, 1, "complete").at("XX.AAA")["pga_cm_s2"].get<double>(), 30, 1);
}

TEST_CASE("an archive is asked until it has caught up, with an inventory that outlives its service") {
    const SyntheticNetwork network(600);
    test::MockService service;
    std::atomic<bool> is_station_service_up = true;
    std::atomic<int> queries = 0;
    service.answer_with([&](const test::ReceivedRequest& request) {
        if (request.target.starts_with("/fdsnws/station/1/query?")) {
            return is_station_service_up ? test::MockReply{200, read_file(network.folder / "DDD.xml")}
                                         : test::MockReply{503};
        }
        const int query = ++queries;
        return query == 1 ? test::MockReply{204}
                          : test::MockReply{200, network.records("DDD", -30, query == 2 ? 34 : 230)};
    });
    test::TestServer server(test::on_coarse_grid("[[waveforms]]\nname = 'node'\nfirst_interval_s = 0.05\nurl = '" +
                                                 service.url() + "/fdsnws/dataselect/1/query'\n"));
    REQUIRE(test::eventually(
        [&] { return std::filesystem::exists(server.data_dir() + "/inventories/waveforms-node.xml"); }));
    server.stop(SIGTERM);
    is_station_service_up = false;
    server.start();
    server.post("/events", network.event_json());
    CHECK_NEAR(stations_once(server, 1, "complete").at("XX.DDD")["pga_cm_s2"].get<double>(), 220, 220 * 0.02);
    const auto requests = service.requests();
    CHECK(std::ranges::find(requests, "POST", &test::ReceivedRequest::method)->body.starts_with("XX DDD -- HNE 20"));
}

TEST_CASE("an archive is asked again for a horizontal that it lacked") {
    const SyntheticNetwork network(600);
    test::MockService archive({200, network.records("DDD", -30, 230, {"HNN", "HNZ"})});
    const test::TestServer server(test::on_coarse_grid(network.archive_toml(archive)));
    server.post("/events", network.event_json());
    CHECK_NEAR(stations_once(server, 1, "complete").at("XX.DDD")["pga_cm_s2"].get<double>(), 80, 2);
    archive.answer_with({200, network.records("DDD", -30, 230)});
    CHECK(test::eventually([&] { return stations_once(server, 1, "complete").at("XX.DDD")["pga_cm_s2"] > 215; }));
}

TEST_CASE("an archive that gives less when it is asked again costs no sound record") {
    const SyntheticNetwork network(900);
    test::MockService archive({200, network.records("DDD", -30, 230)});
    const test::TestServer server(test::on_coarse_grid(network.archive_toml(archive)));
    server.post("/events", network.event_json());
    stations_once(server, 1, "complete");
    archive.answer_with({200, network.records("DDD", -30, 10)});
    server.post("/events", network.event_json("after", 100, "5.5"));
    REQUIRE(test::eventually([&] { return !server.get("/events/after/observations").json()["stations"].empty(); }));
    archive.wait_for_more(3);
    CHECK(server.get("/events/quake/observations").json()["stations"][0]["pga_cm_s2"] > 215);
}

TEST_CASE("a foreshock gives up the archive's records of its main shock, once that is known") {
    const SyntheticNetwork network(900);
    const test::MockService archive({200, network.two_shocks("AAA", 2, 200, 15)});
    const test::TestServer server(test::on_coarse_grid(network.archive_toml(archive)));
    server.post("/events", network.event_json("quake", 0, "3.8"));
    REQUIRE(stations_once(server, 1, "complete").at("XX.AAA")["pga_cm_s2"] > 190);
    server.post("/events", network.event_json("main", 15));
    CHECK(test::eventually([&] {
        return server.get("/events/quake/observations").json()["stations"][0]["pga_cm_s2"] < 10 &&
               server.get("/events/main/observations").json()["stations"][0]["pga_cm_s2"] > 190;
    }));
}

TEST_CASE("a stream whose clocks are all wrong fails the check, and shows in the status") {
    const SyntheticNetwork network(-7200);
    test::SeedlinkServer link;
    network.publish(link, 0, 20);
    const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
    CHECK(test::eventually(
        [&] { return server.get("/status").body.find("nothing that can be used") != std::string::npos; }));
    CHECK_CONTAINS(server.run_command({"check"}).output, "sends no waveform of use: the clock of XX.");
}

TEST_CASE("check tells a SeedLink server that sends waveforms from one that only accepts the stations") {
    const SyntheticNetwork network(10);
    test::SeedlinkServer working;
    const test::SeedlinkServer empty(Habits::ringserver);
    network.publish(working, 0, 5);
    const test::TemporaryFolder folder;
    const auto result =
        test::run_vshake({"check", "--data-dir", folder / "data", "--config",
                          folder.write("vshake.toml", test::on_coarse_grid(network.toml("good", working) +
                                                                           network.toml("empty", empty)))});
    CHECK_CONTAINS(result.output, "ok      seedlink good: SeedLink v3.3");
    CHECK_CONTAINS(result.output, "FAILED  seedlink empty: it accepts 4 of 4 stations, and sends no waveform");
}

}  // namespace vshake
