// Records from an FDSN dataselect service, on the night and in `vshake check`.

#include <atomic>
#include <csignal>
#include <filesystem>

#include "core/base/files.hpp"
#include "tests/end_to_end/synthetic_network.hpp"

namespace vshake {
namespace {

using test::stations_once;
using test::SyntheticNetwork;

std::size_t post_count(const test::MockService& service) {
    return std::ranges::count(service.requests(), "POST", &test::ReceivedRequest::method);
}

}  // namespace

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

TEST_CASE("the 45 nearest stations being closed costs no open one, whether or not the inventory says so") {
    for (const bool is_announced : {true, false}) {
        SyntheticNetwork network(600);
        network.add_stations(45, is_announced ? "restrictedStatus='closed'" : "");
        std::map<std::string, std::string> open;
        for (const std::string code : {"AAA", "BBB", "CCC", "DDD"}) {
            open[code] = network.records(code, -30, 230);
        }
        test::MockService archive;
        // SeisComP refuses a request only if all of it is closed. This one is stricter.
        archive.answer_with([&](const test::ReceivedRequest& request) {
            std::string records;
            for (const auto& [code, bytes] : open) {
                records += request.body.find(code) == std::string::npos ? "" : bytes;
            }
            return request.body.find("XX S0") == std::string::npos ? test::MockReply{200, records}
                                                                   : test::MockReply{403};
        });
        const test::TestServer server(test::on_coarse_grid(network.archive_toml(archive)));
        CHECK_CONTAINS(server.run_command({"check"}).output,
                       "ok      waveforms node: gives records of 4 of 49 stations, and refuses 45 as closed");
        CHECK((!is_announced || post_count(archive) == 3));
        server.post("/events", network.event_json());
        CHECK_NEAR(stations_once(server, 4, "complete").at("XX.DDD")["pga_cm_s2"].get<double>(), 220, 220 * 0.02);
        CHECK(test::eventually([&] { return !test::feed_status(server, "waveforms node")["last_success"].is_null(); }));
    }
}

TEST_CASE("a request for records follows a redirect with its body, and a blank record in the reply costs nothing") {
    const SyntheticNetwork network(600);
    test::MockService moved_to;
    moved_to.answer_with([&](const test::ReceivedRequest& request) {
        return request.body.find("XX DDD -- HNE") == std::string::npos
                   ? test::MockReply{400}
                   : test::MockReply{200, fmt::format("{:<512}", "000001") + network.records("DDD", -30, 230)};
    });
    for (const int status : {307, 308}) {
        const test::MockService archive({status, "", moved_to.url() + "/fdsnws/dataselect/1/query"});
        const test::TestServer server(test::on_coarse_grid(network.archive_toml(archive)));
        CHECK_CONTAINS(server.run_command({"check"}).output, "ok      waveforms node: gives records of 1 of 4");
        server.post("/events", network.event_json());
        CHECK_NEAR(stations_once(server, 1, "complete").at("XX.DDD")["pga_cm_s2"].get<double>(), 220, 220 * 0.02);
    }
}

TEST_CASE("an archive that answers but gives no record fails the check, and shows in the status and the metrics") {
    const SyntheticNetwork network(600);
    for (const auto& [reply, cause] : {std::pair{test::MockReply{204}, "it gives records of 0 of 4 stations"},
                                       {{403}, "it gives records of 0 of 4 stations, and refuses 4 as closed"},
                                       {{200, "<html>Sign in</html>"}, "its reply is no miniSEED"}}) {
        const test::MockService archive(reply);
        const test::TestServer server(test::on_coarse_grid(network.archive_toml(archive)));
        CHECK_CONTAINS(server.run_command({"check"}).output, std::string("FAILED  waveforms node: ") + cause);
        server.post("/events", network.event_json());
        REQUIRE(test::eventually([&] { return test::feed_status(server, "waveforms node")["stalled"] == true; }));
        CHECK_CONTAINS(server.get_at_root("/metrics").body, "vshake_feed_stalled{feed=\"waveforms node\"} 1");
    }
}

}  // namespace vshake
