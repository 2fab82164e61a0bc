// Breaks in a SeedLink stream, and what the status and `vshake check` say of a server that loses data.

#include "tests/end_to_end/synthetic_network.hpp"

namespace vshake {
namespace {

using test::stations_once;
using test::SyntheticNetwork;
using test::wait_for_samples;

/// The eight seconds around the peak are sent while no link is open, and the rest once one is streaming again.
void cut_across_the_peak(test::SeedlinkServer& link, const SyntheticNetwork& network, bool renumbers = false) {
    const int streams = link.streams_started;
    link.holds_new_links = true;
    renumbers ? link.renumber() : link.cut_links();
    network.publish(link, 30, 38);
    link.holds_new_links = false;
    REQUIRE(test::eventually([&] { return link.streams_started > streams; }));
    network.publish(link, 38, 240);
}

void check_every_peak(const test::TestServer& server, const SyntheticNetwork& network) {
    server.post("/events", network.event_json());
    const auto stations = stations_once(server, 4, "complete");
    for (const auto& [code, pga] : network.pga_of) {
        CHECK_NEAR(stations.at("XX." + code)["pga_cm_s2"].get<double>(), pga, pga * 0.02);
    }
}

std::string output_of_check(const std::string& toml) {
    const test::TemporaryFolder folder;
    return test::run_vshake({"check", "--data-dir", folder / "data", "--config",
                             folder.write("vshake.toml", test::on_coarse_grid(toml))})
        .output;
}

/// Sends all stations second by second, as a real network does.
void publish_in_step(test::SeedlinkServer& link, const SyntheticNetwork& network, const std::vector<std::string>& codes,
                     int from_s, int to_s) {
    std::vector<std::string> records;
    records.reserve(codes.size());
    for (const auto& code : codes) {
        records.push_back(network.records(code, from_s, to_s, {"HNE"}));
    }
    for (std::size_t at = 0; at < records.front().size(); at += test::synthetic_record_bytes) {
        for (const auto& station : records) {
            link.publish(std::string_view(station).substr(at, test::synthetic_record_bytes));
        }
    }
}

}  // namespace

TEST_CASE("a cut of 8 s across the peak costs no sample, and no packet is sent twice") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(250);
        test::SeedlinkServer link(habits);
        network.publish(link, -60, 30);
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link, 6)));
        wait_for_samples(server, network, 4, 30);
        cut_across_the_peak(link, network);
        check_every_peak(server, network);
        CHECK(link.packets_sent == 4 * 3 * 300);
        CHECK(test::feed_status(server, "seedlink one")["stalled"] == false);
    });
}

TEST_CASE("a server that has other numbers after a cut is asked by time, and one that cannot replay shows as stalled") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(250);
        test::SeedlinkServer link(habits);
        network.publish(link, -60, 30);
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link)));
        wait_for_samples(server, network, 4, 30);
        cut_across_the_peak(link, network, true);
        if (habits.replays_by_time()) {
            check_every_peak(server, network);
            return;
        }
        const auto feed = [&] { return test::feed_status(server, "seedlink one"); };
        REQUIRE(test::eventually(
            [&] { return feed().dump().find("did not replay what 12 channels") != std::string::npos; }));
        CHECK(feed()["stalled"] == true);
        CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_feed_stalled{feed=\"seedlink one\"} 1");
    });
}

TEST_CASE("a station that never sends does not make a new link replay the others") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(250);
        test::SeedlinkServer link(habits);
        publish_in_step(link, network, {"BBB", "CCC", "DDD"}, -60, 230);
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link, 6)));
        wait_for_samples(server, network, 3, 230);
        const std::size_t before = link.packets_sent;
        link.renumber();  // so that only the times count
        REQUIRE(test::eventually([&] { return link.streams_started == 2; }));
        publish_in_step(link, network, {"BBB", "CCC", "DDD"}, 230, 240);
        wait_for_samples(server, network, 3, 240);
        CHECK(link.packets_sent - before < 3 * 30);
    });
}

TEST_CASE("a link to 200 stations takes no more round trips than a link to one") {
    SyntheticNetwork network(10);
    network.add_stations(196);
    const std::string records = network.records("AAA", 0, 2);
    for (const auto& habits : {test::seiscomp, test::ringserver_4_5_3}) {
        test::SeedlinkServer link(habits);
        for (const auto& entry : network.pga_of) {
            link.publish(replaced(records, "D AAA  ", fmt::format("D {:<5}", entry.first)));
        }
        const test::TestServer server(test::on_coarse_grid(network.toml("one", link, 6)));
        wait_for_samples(server, network, 200, 2);
        CHECK(link.replies_sent == 6);  // to HELLO, STATION, two of SELECT, TIME and BATCH
    }
}

TEST_CASE("check hears every station and tries a replay, and says what it could not prove") {
    test::under_all_habits([](const test::SeedlinkHabits& habits) {
        const SyntheticNetwork network(100);
        test::SeedlinkServer link(habits);
        link.links_that_get_the_past = 0;
        publish_in_step(link, network, {"AAA", "BBB", "CCC", "DDD"}, -60, 90);
        auto output = std::async(std::launch::async, output_of_check, network.toml("one", link));
        REQUIRE(test::eventually([&] { return link.streams_started > 0; }));
        publish_in_step(link, network, {"AAA", "BBB", "CCC", "DDD"}, 90, 100);
        const std::string said = output.get();
        CHECK_CONTAINS(said, fmt::format("ok      seedlink one: {} sends 4 of 4 stations", habits.greeting));
        CHECK_CONTAINS(said,
                       habits.replays_by_time()
                           ? "ok      replay of seedlink one"
                           : "note    replay of seedlink one: it replays what a break would miss, but sent nothing");
    });
}

TEST_CASE("check names a channel whose sensitivity its stages contradict") {
    const test::SeedlinkServer link;
    const std::string said = output_of_check(
        fmt::format("[[seedlink]]\nname = 'one'\naddress = '{}'\ninventory = '{}'\ntimeout_s = 0.5\n", link.address(),
                    test::source_path("tests/faults/sensitivity-contradicts-stages/station.xml").string()));
    CHECK_CONTAINS(said, "are used, but are in doubt, such as XX.TEST..HNE: InstrumentSensitivity is 40000");
}

TEST_CASE("check fails a server that replays in neither way") {
    const SyntheticNetwork network(20);
    auto habits = test::ringserver_4_4_1;
    habits.takes_sequences = false;
    test::SeedlinkServer link(habits);
    publish_in_step(link, network, {"AAA", "BBB", "CCC", "DDD"}, 0, 10);
    auto output = std::async(std::launch::async, output_of_check, network.toml("one", link, 0.5));
    REQUIRE(test::eventually([&] { return link.streams_started == 2; }));
    publish_in_step(link, network, {"AAA"}, 10, 20);
    CHECK_CONTAINS(output.get(), "FAILED  replay of seedlink one: it replays neither");
}

TEST_CASE("many silent stations fail the check, and show in the status and the metrics, but a few are only named") {
    const SyntheticNetwork network(10);
    test::SeedlinkServer most(test::ringserver_2020);
    test::SeedlinkServer half(test::ringserver_2020);
    const test::SeedlinkServer none(test::ringserver_2020);
    publish_in_step(most, network, {"AAA", "BBB", "CCC"}, 0, 5);
    publish_in_step(half, network, {"AAA", "BBB"}, 0, 5);
    const test::TestServer server(test::on_coarse_grid(
        network.toml("most", most, 1.5) + network.toml("half", half, 1.5) + network.toml("none", none, 1.5)));
    const std::string output = server.run_command({"check"}).output;
    for (const auto* line : {"sends 3 of 4 stations; 1 of 4 stations are silent: XX.DDD",
                             "FAILED  seedlink half: 2 of 4 stations are silent: XX.CCC, XX.DDD",
                             "FAILED  seedlink none: it was asked for 4 stations, and sends no waveform"}) {
        CHECK_CONTAINS(output, line);
    }
    REQUIRE(test::eventually([&] { return test::feed_status(server, "seedlink half")["stalled"] == true; }));
    CHECK(test::feed_status(server, "seedlink half")["error"] == "2 of 4 stations are silent: XX.CCC, XX.DDD");
    CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_feed_stalled{feed=\"seedlink half\"} 1");
    // This server's ring holds only the last few seconds.
    CHECK(test::feed_status(server, "seedlink most")["stalled"] == false);
    CHECK(test::feed_status(server, "seedlink most")["warning"] ==
          "the server did not replay the minutes before the link was opened");
}

TEST_CASE("a stream whose clocks are all wrong fails the check, and shows in the status") {
    const SyntheticNetwork network(-7200);
    test::SeedlinkServer link;
    network.publish(link, 0, 20);
    const test::TestServer server(test::on_coarse_grid(network.toml("one", link, 0.5)));
    CHECK(test::eventually(
        [&] { return server.get("/status").body.find("nothing that can be used") != std::string::npos; }));
    CHECK_CONTAINS(server.run_command({"check"}).output, "sends no waveform of use: the clock of XX.");
}

}  // namespace vshake
