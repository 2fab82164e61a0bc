#include <algorithm>

#include "core/base/json.hpp"
#include "tests/support/catalogues.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/test_server.hpp"

namespace vshake {
namespace {

test::Finished check(const std::string& toml, const std::vector<std::string>& more = {}) {
    const test::TemporaryFolder folder;
    std::vector<std::string> arguments{"check", "--config", folder.write("vshake.toml", test::on_coarse_grid(toml)),
                                       "--data-dir", folder / "data"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return test::run_vshake(arguments);
}

}  // namespace

TEST_CASE("check passes working connections, and sends a marked test message only on request") {
    const test::MockService agency({200, test::fdsn_text({{"one", now()}})});
    const test::MockService subscriber;
    const std::string toml = "[intake]\npriority = ['NIEP', 'national']\n" + test::feed_toml("national", agency) +
                             test::webhook_toml("duty", subscriber);
    const auto quiet = check(toml);
    CHECK(quiet.exit_code == 0);
    CHECK_CONTAINS(quiet.output, "ok      feed national: answers, with 1 events");
    CHECK(std::ranges::count(subscriber.requests(), "POST", &test::ReceivedRequest::method) == 0);
    CHECK(check(toml, {"--send-test"}).exit_code == 0);
    CHECK(Json::parse(subscriber.requests().back().body)["type"] == "test");
}

TEST_CASE("check says that all is well only when it has proved a source and a subscriber") {
    const auto bare = check("");
    CHECK(bare.exit_code == 0);
    for (const auto* line :
         {"there is no source of earthquakes", "there is no subscriber", "Not proved: sources, subscribers."}) {
        CHECK_CONTAINS(bare.output, line);
    }
    CHECK(bare.output.ends_with("Nothing failed.\n"));
    const test::MockService agency({200, test::fdsn_text({{"one", now()}})});
    const test::MockService subscriber;
    const std::string toml = test::feed_toml("national", agency) + test::webhook_toml("duty", subscriber);
    CHECK_CONTAINS(check(toml).output, "Not proved: subscribers.");
    CHECK(check(toml, {"--send-test"}).output.ends_with("All is well.\n"));
}

TEST_CASE(
    "a source of peaks whose replies hold nothing is not proved, and has a warning in service until it gives some") {
    const test::MockService agency({200, test::fdsn_text({{"one", now()}})});
    test::MockService peaks({404});
    const std::string toml = test::feed_toml("national", agency) +
                             "[[peaks]]\nname = 'rrsm'\nfirst_interval_s = 0.05\nlongest_interval_s = 0.05\nurl = '" +
                             peaks.url() + "/{id}'\n";
    CHECK_CONTAINS(check(toml).output, "note    peaks rrsm: it has nothing for one");
    const test::TestServer server(test::on_coarse_grid(toml));
    const auto has_warning = [&] {
        return server.get_at_root("/metrics").body.find("vshake_feed_warning{feed=\"rrsm\"} 1") != std::string::npos;
    };
    REQUIRE(test::eventually(has_warning));
    CHECK_CONTAINS(server.get("/status").body, "its replies hold nothing");
    peaks.answer_with({200, std::string(test::stations_csv)});
    CHECK(test::eventually([&] { return !has_warning(); }));
    CHECK(check(toml).output.find("note    peaks") == std::string::npos);
}

TEST_CASE("check gives a gateway's own reason, without the secrets that it quotes") {
    const test::MockService kannel({400, "Sender missing and no global set, rejected"});
    test::MockService echo;
    echo.answer_with([](const test::ReceivedRequest& request) {
        return test::MockReply{401, "<p>Unknown key in " + request.target.substr(0, request.target.find("&to=")) +
                                        " or " + request.head.substr(request.head.find("Bearer"), 20) +
                                        " or p@ss/word</p>"};
    });
    const auto result = check(
        fmt::format("[[sms]]\nname = 'kannel'\nto = ['+40700000001']\n"
                    "url = '{}/cgi-bin/sendsms?username=u&password=p&to={{to}}&text={{text}}'\n"
                    "[[sms]]\nname = 'echo'\nto = ['+40700000001']\nheaders = ['Authorization: Bearer header-secret']\n"
                    "url = '{}/token-in-the-path/send?pin=1234&password=p%40ss%2Fword&to={{to}}&text={{text}}'\n",
                    kannel.url(), echo.url()),
        {"--send-test"});
    CHECK_CONTAINS(result.output,
                   "FAILED  sms kannel: HTTP status 400, and says \"Sender missing and no global set, rejected\"");
    CHECK_CONTAINS(result.output, "says \"Unknown key in /***/send?pin=***&password=*** or *** *** or ***\"");
}

TEST_CASE("check names each fault with its cure, and fails") {
    const test::MockService agency({503});
    const test::MockService subscriber({403});
    const auto result = check("[intake]\npriority = ['natoinal']\n[watch]\nfolder = '/nowhere/at/all'\n" +
                                  test::feed_toml("national", agency) + test::webhook_toml("duty", subscriber),
                              {"--send-test"});
    CHECK(result.exit_code == 1);
    for (const auto* line :
         {"FAILED  feed national: HTTP status 503. To do: the service itself is failing", "FAILED  watched folder",
          "FAILED  webhook duty", "FAILED  priority natoinal", "4 of the checks failed."}) {
        CHECK_CONTAINS(result.output, line);
    }
}

TEST_CASE("check fails a source of peaks whose rows are all refused") {
    const test::MockService peaks({200, "station,lon,lat,pga_cm_s2\nAAA,,,100\n"});
    CHECK_CONTAINS(check("[[peaks]]\nname = 'rrsm'\nurl = '" + peaks.url() + "/{id}'\n").output,
                   "FAILED  peaks rrsm: every row is refused");
}

TEST_CASE("a subscriber whose county has no place fails the check, and is told by the whole map") {
    const test::MockService subscriber;
    const test::TemporaryFolder folder;
    const std::string toml =
        "[region]\nplaces_file = '" +
        folder.write("own.csv", "name,country,county,lon,lat,population\nBuzău,RO,Buzeu,26.82,45.15,100000\n") + "'\n" +
        test::webhook_toml("duty", subscriber, "counties = ['BZ']\nmin_intensity = 5.5");
    CHECK_CONTAINS(check(toml).output, "FAILED  places: none lies in the county BZ");
    const test::TestServer server(test::on_coarse_grid(toml));
    server.post("/events", test::event_json);
    CHECK(test::eventually(
        [&] { return std::ranges::count(subscriber.requests(), "POST", &test::ReceivedRequest::method) == 1; }));
}

TEST_CASE("a facility that a subscriber names and no list has fails the check, and is named at each upload") {
    const test::MockService subscriber;
    const std::string toml = test::webhook_toml("duty", subscriber, "facilities = ['dam', 'hospitl']");
    CHECK_CONTAINS(check(toml).output, "FAILED  facilities: webhook duty names");
    const test::TestServer server(test::on_coarse_grid(toml));
    const Json warnings =
        server.call("PUT", "/facilities", "name,type,lon,lat\nA,dam,26,45\nB,hospital,26,45\n").json().at("warnings");
    REQUIRE(warnings.size() == 1);
    CHECK_CONTAINS(warnings[0].get<std::string>(), "hospitl");
}

TEST_CASE("check suits the cure of a feed to the cause") {
    const test::MockService misplaced({404});
    const test::MockService closed({403});
    const test::MockService garbled({200, "<html>Welcome</html>"});
    const std::string stopped = test::feed_toml("stopped", test::MockService());
    const auto result = check(test::feed_toml("misplaced", misplaced) + test::feed_toml("closed", closed) +
                              test::feed_toml("garbled", garbled) + stopped);
    for (const auto* line : {"feed misplaced: HTTP status 404. To do: check the path",
                             "feed closed: HTTP status 403. To do: ask the service's owner",
                             "To do: check its url and format", "To do: check the host and the port"}) {
        CHECK_CONTAINS(result.output, line);
    }
}

}  // namespace vshake
