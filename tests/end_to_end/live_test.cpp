// Maps from a stream of waveforms, with each kind of SeedLink server.

#include <csignal>
#include <filesystem>
#include <regex>

#include "core/base/files.hpp"
#include "core/records/station_records.hpp"
#include "tests/end_to_end/synthetic_network.hpp"
#include "tests/support/postgres_server.hpp"

namespace vshake {
namespace {

using test::stations_once;
using test::SyntheticNetwork;

/// Waits until the peaks that wait for an origin are these and no others, within 2 % and with no lower bound among
/// them.
void wait_for_held_peaks(const test::TestServer& server, const std::map<std::string, double>& pga_of) {
    Json held;
    const auto is_expected = [&](const Json& observation) {
        const Json& peak = observation["station"];
        const auto expected = pga_of.find(peak["station"].get<std::string>().substr(3));
        return expected != pga_of.end() && peak.value("peak_state", "complete") == "complete" &&
               std::abs(peak["pga_cm_s2"].get<double>() / expected->second - 1) < 0.02;
    };
    const bool have_come = test::eventually([&] {
        held = server.call("GET", "/observations").json()["observations"];
        return held.size() == pga_of.size() && std::ranges::all_of(held, is_expected);
    });
    REQUIRE_MESSAGE(have_come, held.dump(), server.get("/status").body);
}

std::size_t alarm_count(const test::TestServer& server) {
    return server.get("/status").json()["alarms"].size();
}

std::string warnings_once_settled(const test::TestServer& server) {
    return server.settled("quake")["latest_map"]["warnings"].dump();
}

}  // namespace

TEST_CASE(
    "a map grows with the stream, through a dead link and a restart, and a station that dies counts as at least") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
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

        const bool restarts = habits.is_one_ring && habits.replays_by_time();
        if (!restarts) {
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
        if (!restarts) {
            CHECK(stations_once(server, 1, "at_least").at("XX.AAA")["pga_cm_s2"] > 50);
            CHECK(warnings_once_settled(server).find("still_growing") == std::string::npos);
            CHECK_CONTAINS(warnings_once_settled(server), "stations_cut_off");
            CHECK(server.get("/live").json()["stations"][0]["state"] == "silent");
            CHECK(subscriber.requests().size() <= 3);
        }
    });
}

TEST_CASE("when the leader is killed or frozen during the shaking, another node finishes the map from its own stream") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const int fault = habits.is_one_ring ? SIGKILL : SIGSTOP;
        test::PostgresServer database;
        const SyntheticNetwork network(150);
        test::SeedlinkServer link(habits);
        link.links_that_get_the_past = habits.replays_by_time() ? 0 : 2;
        network.publish(link, -60, 32);
        const std::string settings =
            test::on_coarse_grid("[live]\nalarm_stations = 9\n[records]\nkept_after_s_wave_s = 140\n" +
                                 network.toml("one", link) + "[store]\nurl = '" + database.url_of("shared") + "'\n");
        test::TestServer leader(settings);
        const test::TestServer other(settings);
        REQUIRE(leader.get("/status").json()["leader"] == true);
        REQUIRE(test::eventually([&] { return link.streams_started == 2; }));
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
    });
}

TEST_CASE("shaking at several stations with no origin raises one alarm and its peaks wait, but one raises none") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(300);
        test::SeedlinkServer first(habits);
        test::SeedlinkServer second(habits);
        first.publish(network.records("AAA", -60, 240));
        network.publish(second, -60, -59);  // SeisComP refuses a station of which it knows nothing
        const test::MockService subscriber;
        test::TestServer server(test::on_coarse_grid(network.toml("one", first) + network.toml("two", second) +
                                                     test::webhook_toml("duty", subscriber)));
        test::wait_for_samples(server, network, 1, 240);
        CHECK(alarm_count(server) == 0);

        network.publish(second, -60, 240);
        REQUIRE(test::eventually([&] { return !subscriber.requests().empty(); }));
        CHECK(Json::parse(subscriber.requests()[0].body)["notice"]["code"] == "shaking_without_origin");
        wait_for_held_peaks(server, network.pga_of);
        CHECK(subscriber.requests().size() == 1);

        // The samples are gone by the time the origin comes.
        server.stop(SIGTERM);
        const test::SeedlinkServer empty(habits);
        server.set_settings(test::on_coarse_grid(network.toml("one", empty)));
        server.start();
        CHECK(server.post("/events?wait=true", network.event_json()).json()["latest_map"]["summary"]["stations_used"] ==
              4);
        CHECK(test::eventually([&] { return alarm_count(server) == 0; }));
    });
}

TEST_CASE("the peaks that wait for an origin do not depend on how the backlog came, or on a restart") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(300);
        test::SeedlinkServer link(habits);
        link.publish(network.records("AAA", -60, -59));
        network.publish(link, -60, 32, "AAA");
        test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
        REQUIRE(test::eventually([&] { return server.call("GET", "/observations").json()["total"] == 3; }));
        CHECK_CONTAINS(server.call("GET", "/observations").body, "at_least");

        network.publish(link, 32, 240, "AAA");
        wait_for_held_peaks(server, {{"BBB", 140}, {"CCC", 180}, {"DDD", 220}});

        // The next server has all of the late station's record, but only the start of the others'.
        server.stop(SIGTERM);
        test::SeedlinkServer other(habits);
        network.publish(other, -60, 33, "AAA");
        other.publish(network.records("AAA", -60, 240));
        server.set_settings(test::on_coarse_grid(network.toml("one", other)));
        server.start();
        test::wait_for_samples(server, network, 4, 33);
        wait_for_held_peaks(server, network.pga_of);
        CHECK(alarm_count(server) == 1);
    });
}

TEST_CASE("earlier shaking whose samples come last is kept, and has an alarm of its own if it is long before") {
    for (const int later_s : {100, 240}) {
        test::under_all_habits([&](const test::SeedlinkHabits& habits) {
            INFO(later_s);
            const SyntheticNetwork network(480);
            test::SeedlinkServer first(habits);
            test::SeedlinkServer second(habits);
            first.publish(network.two_shocks("CCC", 0, 200, later_s) + network.two_shocks("DDD", 0, 200, later_s));
            second.publish(network.records("AAA", -60, -59) + network.records("BBB", -60, -59));
            const test::TestServer server(test::on_coarse_grid(
                "[live]\nalarm_stations = 2\n" + network.toml("one", first) + network.toml("two", second)));
            wait_for_held_peaks(server, {{"CCC", 200}, {"DDD", 200}});

            second.publish(network.two_shocks("AAA", 100, 0, later_s) + network.two_shocks("BBB", 100, 0, later_s));
            wait_for_held_peaks(server, {{"AAA", 100}, {"BBB", 100}, {"CCC", 200}, {"DDD", 200}});
            CHECK(test::eventually([&] { return alarm_count(server) == (later_s < 180 ? 1 : 2); }));
        });
    }
}

TEST_CASE("the peaks of an aftershock with no origin wait for it, and leave the main shock's alone") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(480);
        test::SeedlinkServer link(habits);
        for (const auto& entry : network.pga_of) {
            link.publish(network.two_shocks(entry.first, 200, 30, 240));
        }
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
        server.post("/events", network.event_json());
        wait_for_held_peaks(server, {{"AAA", 30}, {"BBB", 30}, {"CCC", 30}, {"DDD", 30}});
        CHECK_NEAR(stations_once(server, 4, "complete").at("XX.AAA")["pga_cm_s2"].get<double>(), 200, 4);

        server.post("/events?wait=true", network.event_json("after", 240, "6.0"));
        wait_for_held_peaks(server, {});
        CHECK(test::eventually([&] { return alarm_count(server) == 0; }));
        CHECK_NEAR(stations_once(server, 4, "complete").at("XX.AAA")["pga_cm_s2"].get<double>(), 200, 4);
    });
}

TEST_CASE("an origin that is moved away from the shaking loses its peaks") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(480);
        test::SeedlinkServer link(habits);
        link.publish(network.two_shocks("AAA", 200, 0, 240));
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
        server.post("/events", network.event_json());
        stations_once(server, 1, "complete");
        server.post("/events", network.event_json("quake", 200, "7.2"));
        stations_once(server, 0, "complete");
    });
}

TEST_CASE("a station whose larger horizontal breaks off keeps that one's peak, as a lower bound") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(480);
        test::SeedlinkServer link(habits);
        link.publish(network.records("DDD", -60, 38, {"HNE"}) + network.records("DDD", -60, 240, {"HNN", "HNZ"}));
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
        server.post("/events", network.event_json());
        CHECK_NEAR(stations_once(server, 1, "at_least").at("XX.DDD")["pga_cm_s2"].get<double>(), 220, 220 * 0.05);
    });
}

TEST_CASE("Ridgecrest, streamed, gives the values of its files") {
    REQUIRE_SHARED_DATA();
    Event event{"quake", parse_time("time", "2019-07-06T03:19:53.04Z"), {{-117.599, 35.770}, 8}, 7.1, "Mw"};
    const auto shift = std::chrono::floor<std::chrono::seconds>(now() - event.time) - std::chrono::seconds(400);
    event.time += shift;
    std::string records;
    const test::TemporaryFolder inventory;
    std::vector<NamedFile> files;
    for (const auto& entry : std::filesystem::directory_iterator(test::shared_path("data/records/ridgecrest-2019"))) {
        const std::string name = entry.path().filename();
        if (name.ends_with(".mseed")) {
            records += files.emplace_back(NamedFile{name, test::shifted_records(read_file(entry), shift)}).bytes;
        } else if (name.ends_with(".xml")) {
            // The epochs that were open in 2019 stay open.
            static const std::regex later_end(R"( endDate="(2019-(07-[123]|0[89]|1)|20[2-9]|[3-9])[^"]*")");
            inventory.write(
                name, files.emplace_back(NamedFile{name, std::regex_replace(read_file(entry), later_end, "")}).bytes);
        }
    }
    auto expected = process_records(files, event, {}).stations;
    std::erase_if(expected, [](const Station& station) { return !station.fault.empty(); });
    REQUIRE(expected.size() >= 9);
    test::under_all_habits([&](const test::SeedlinkHabits& habits) {
        test::SeedlinkServer link(habits);
        link.publish(records);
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
        const auto live = stations_once(server, expected.size(), "complete");
        for (const auto& station : expected) {
            CHECK(live.at(station.code)["pga_cm_s2"] == station.motion[Quantity::pga].value());
            CHECK(live.at(station.code)["psa10_cm_s2"] == station.motion[Quantity::psa10].value());
            CHECK(live.at(station.code).value("d5_95_s", 0.0) == station.d5_95_s.value_or(0));
        }
        CHECK_NEAR(live.at("CI.CCC")["pga_cm_s2"].get<double>(), 556, 556 * 0.02);  // as published
    });
}

TEST_CASE("an aftershock inside the window gets its own peaks") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(450);
        test::SeedlinkServer link(habits);
        link.publish(network.two_shocks("AAA", 200, 30, 100));
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
        server.post("/events", network.event_json("main"));
        server.post("/events", network.event_json("quake", 100, "6.0"));
        CHECK_NEAR(stations_once(server, 1, "complete").at("XX.AAA")["pga_cm_s2"].get<double>(), 30, 1);
    });
}

}  // namespace vshake
