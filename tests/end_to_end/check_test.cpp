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
