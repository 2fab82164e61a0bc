// Small sets of facts, each in every order that keeps each sender's own. The simulator searches for others.

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "core/base/files.hpp"
#include "server/events/felt_pooler.hpp"
#include "server/feeds/watched_files.hpp"
#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using Fact = std::function<void(test::Pipeline&)>;

UtcTime at_second(double seconds) {
    return test::vrancea_event().time + std::chrono::milliseconds(std::llround(1000 * seconds));
}

/// The id starts with its agency's name.
Fact lists(const std::string& id, double seconds, std::optional<double> magnitude, const OriginNote& note = {}) {
    Event origin = test::vrancea_event();
    origin.id = id;
    origin.time = at_second(seconds);
    origin.magnitude = magnitude;
    return [=](test::Pipeline& server) { server.offer(id.substr(0, 1), origin, note); };
}

Station bucharest(double pga_cm_s2, std::optional<double> seconds = {}) {
    Station station = test::station_at("BUC", {26.1, 44.43}, pga_cm_s2, {});
    station.time = seconds ? std::optional(at_second(*seconds)) : std::nullopt;
    return station;
}

Fact posts(const std::string& id, double pga_cm_s2, const Sender& sender = {"network"}) {
    return [=](test::Pipeline& server) { server.intake.submit_observations(id, {{bucharest(pga_cm_s2)}, {}}, sender); };
}

Fact posts_timed(double pga_cm_s2, double seconds) {
    return [=](test::Pipeline& server) { server.intake.submit_timed_peaks({bucharest(pga_cm_s2, seconds)}); };
}

Settings with_three_agencies() {
    return test::coarse_settings("[intake]\npriority = ['a', 'b', 'c']\n[felt]\nenabled = true\n");
}

/// Each live event's magnitude, with its stations' peaks, oldest first.
std::string live_events(test::Pipeline& server) {
    std::vector<std::string> events;
    for (const auto& stored : server.store.events().standing_between(at_second(-600), at_second(600))) {
        events.push_back(fmt::format("M{:.1f}", stored.event.magnitude.value_or(0)));
        for (const auto& station : server.store.observations().stations_of(stored.event.id)) {
            events.back() += fmt::format(" {}", station.motion[Quantity::pga].value_or(0));
        }
    }
    return fmt::format("{}", fmt::join(events, ", "));
}

std::string after(const std::vector<Fact>& facts) {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder, with_three_agencies());
    for (const auto& fact : facts) {
        fact(server);
    }
    return live_events(server);
}

void check_every_order(const std::vector<std::vector<Fact>>& senders, const std::string& expected) {
    std::vector<std::size_t> turns;
    for (std::size_t i = 0; i < senders.size(); ++i) {
        turns.insert(turns.end(), senders[i].size(), i);
    }
    do {
        INFO("the senders in turn: ", fmt::format("{}", fmt::join(turns, " ")));
        std::vector<Fact> facts;
        std::map<std::size_t, std::size_t> sent;
        std::ranges::transform(turns, std::back_inserter(facts), [&](std::size_t i) { return senders[i][sent[i]++]; });
        CHECK(after(facts) == expected);
    } while (std::ranges::next_permutation(turns).found);
}

Fact cancels(const std::string& id) {
    return [=](test::Pipeline& server) { server.operations().cancel(id, "", true); };
}

Fact merges(const std::string& id, const std::string& into) {
    return [=](test::Pipeline& server) { server.operations().merge(id, into); };
}

}  // namespace

TEST_CASE("two events become one when their sources come to agree") {
    check_every_order({{lists("a1", -6, 6.3), lists("a1", 0, 7.2)}, {lists("b1", 0, 7.2)}}, "M7.2");
}

TEST_CASE("three solutions in a row are one earthquake, whichever comes first") {
    check_every_order({{lists("a1", 0, 6.4)}, {lists("b1", 3, 6.9)}, {lists("c1", 6, 7.1)}}, "M6.4");
}

TEST_CASE("an origin with no magnitude follows the revisions of the source that has one") {
    check_every_order({{lists("a1", 0, {})}, {lists("b1", 0, 5.0), lists("b1", 0, 7.2)}}, "M7.2");
}

TEST_CASE("an aftershock's timed peak neither overwrites nor deletes the main shock's") {
    check_every_order({{lists("a1", 0, 7.2), posts("a1", 208)}, {posts_timed(12, 245)}, {lists("b2", 200, 5.5)}},
                      "M7.2 208, M5.5 12");
}

TEST_CASE("a posted peak follows the id that it was posted to") {
    check_every_order(
        {{lists("a1", 0, 7.0), posts("a1", 208), lists("a2", 12, 6.6)}, {lists("b1", 12, 6.6), posts("b1", 60)}},
        "M7.0 208, M6.6 60");
}

TEST_CASE("solutions that once had the same id stay one earthquake") {
    const OriginNote renamed{.other_ids = {"old"}};
    check_every_order({{lists("a1", 0, 6.2, renamed)}, {lists("b1", -7, 5.3, renamed)}}, "M6.2");
}

TEST_CASE("the id of a withdrawn solution takes posts while it is in no event") {
    CHECK(after({lists("a1", 0, 6.0), lists("b1", 10, 6.0), lists("b1", 10, 6.0, {.is_withdrawn = true}),
                 lists("a1", -20, 6.0), posts("b1", 50), lists("c1", 11, 5.5)}) == "M6.0, M5.5 50");
}

TEST_CASE("the night that docs/feeds.md works through") {
    check_every_order({{lists("b1", 0, 7.2), lists("b2", 200, 5.5)},
                       {lists("a1", -6, 6.3), posts("a1", 208), lists("a1", 0, 7.3)},
                       {posts_timed(12, 245)}},
                      "M7.3 208, M5.5 12");
}

TEST_CASE("of two senders' values the larger is used, but a sender corrects itself, and an operator anyone") {
    const Fact origin = lists("a1", 0, 7.2);
    check_every_order(
        {{origin, posts("a1", 300, {"one"}), posts("a1", 80, {"one"})}, {origin, posts("a1", 90, {"two"})}}, "M7.2 90");
    check_every_order({{origin, posts("a1", 300)}, {origin, posts("a1", 30, {"duty", Precedence::posted_by_operator})}},
                      "M7.2 30");
}

TEST_CASE("whoever posts a value that is not used is told so") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    lists("a1", 0, 7.2)(server);
    const auto notes_on = [&](double pga_cm_s2, const char* sender) {
        return server.intake.submit_observations("a1", {{bucharest(pga_cm_s2)}, {}}, {sender}).notes;
    };
    CHECK(notes_on(90, "one").empty());
    CHECK_CONTAINS(notes_on(80, "two").at(0), "1 of these are stored but not used");
    CHECK(notes_on(90, "one").empty());
}

TEST_CASE("a record waits while its peak is clearly another earthquake's") {
    const Fact record = [](test::Pipeline& server) {
        server.intake.submit_records("a1", {.stations = {bucharest(208, 85)}}, {"network"});
    };
    check_every_order({{lists("a1", 0, 4.0), record}, {lists("b2", 40, 7.2)}}, "M4.0, M7.2");
    CHECK(after({lists("a1", 0, 4.0), record, lists("b2", 40, 7.2), lists("b2", 40, 7.2, {.is_withdrawn = true})}) ==
          "M4.0 208");
}

TEST_CASE("cancelling a duplicate hides no earthquake") {
    const Fact early = lists("b1", -6, 6.3);
    const Fact right = lists("c1", 0, 7.2);
    const Fact revised = lists("b1", 0, 7.2);
    for (const char* id : {"b1", "c1"}) {
        CAPTURE(id);
        CHECK(after({early, right, revised, cancels(id), lists("a1", 0, 7.7)}) == "M7.7");
        CHECK(after({early, right, cancels(id), revised, lists("a1", 0, 7.7)}) == "M7.7");
    }
}

TEST_CASE("a merge follows the best source, and ends when its solution becomes another earthquake") {
    const std::vector<Fact> merged{lists("a1", -8, 6.3), lists("b1", 0, 7.2), merges("a1", "b1")};
    const auto then = [&](const Fact& fact) { return after({merged[0], merged[1], merged[2], fact}); };
    CHECK(then(lists("a1", -8, 7.7)) == "M7.7");
    CHECK(then(lists("a1", 200, 6.0)) == "M7.2, M6.0");
    CHECK(then(lists("b1", 240, 4.5)) == "M6.3, M4.5");
}

TEST_CASE("undoing a merge brings back the id that was merged, and no older one") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    for (const Fact& fact : {lists("a1", -6, 6.0), lists("a1", -6, 6.0, {.is_withdrawn = true}), lists("b1", 40, 7.2),
                             lists("b1", 0, 7.2), lists("c1", 25, 6.5), merges("b1", "c1")}) {
        fact(server);
        server.time += std::chrono::seconds(1);
    }
    server.operations().restore("b1");
    CHECK(own_event(server.store, "b1").status == MapStatus::automatic);
}

TEST_CASE("a cancelled event that a larger magnitude brings back has that magnitude, and stays") {
    CHECK(after({lists("a1", 0, 5.5), cancels("a1"), lists("b1", 1, 5.7)}).empty());
    CHECK(after({lists("a1", 0, 5.5), cancels("a1"), lists("b1", 1, 7.4)}) == "M7.4");
    CHECK(after({lists("b1", -6, 6.8), cancels("b1"), lists("a1", 0, 7.4), lists("a1", 0, 7.2)}) == "M7.2");
}

TEST_CASE("an id that is posted beside an agency's earthquake neither shrinks nor cancels it") {
    const auto enters = [](double magnitude) -> Fact {
        return [=](test::Pipeline& server) {
            server.intake.submit_origin({"own", at_second(2), test::vrancea_event().hypocentre, magnitude, "Mw"});
        };
    };
    check_every_order({{lists("a1", 0, 7.4)}, {enters(7.4)}}, "M7.4");
    CHECK(after({lists("a1", 0, 7.4), enters(5.0)}) == "M7.4, M5.0");
    CHECK(after({lists("a1", 0, 7.4), enters(7.3), cancels("own")}) == "M7.4");
    CHECK(after({enters(5.0), lists("a1", 0, 7.4)}) == "M7.4");
    CHECK(after({enters(7.3), lists("a1", 0, 7.4), cancels("own")}).empty());
}

TEST_CASE("a deleted event's stations do not go to an earthquake that is only its twin") {
    CHECK(after({lists("a1", 0, 7.0), posts("a1", 450), lists("b1", 25, 5.2),
                 lists("a1", 0, 7.0, {.is_withdrawn = true})}) == "M5.2");
}

TEST_CASE("one sender's faulty record hides no other's, and anyone's fault takes a report out") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    lists("a1", 0, 6.0)(server);
    const Observations sound{{bucharest(208)}, {test::report_at("Iași", {27.6, 47.15}, 9)}};
    Observations faulty{{bucharest(900)}, sound.reports};
    faulty.stations[0].fault = faulty.reports[0].fault = "not to be trusted";
    server.intake.submit_observations("a1", faulty, {"one"});
    server.intake.submit_observations("a1", sound, {"two"});
    CHECK(server.store.observations().records_of("a1").parsed() == Observations{sound.stations, faulty.reports});
}

TEST_CASE("an answer that names an alias is counted, however late") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder, with_three_agencies());
    lists("a1", 0, 7.2)(server);
    lists("b1", 1, 7.2)(server);
    server.time = at_second(50 * 60);
    server.store.felt().save("key", {{26.1, 44.43}, server.time, 0, {1.0F, 4.0F}, "b1"});
    FeltIntake answers(server.store, server.settings.felt);
    const PlaceIndex places(server.region.places);
    FeltPooler pooler(server.store, server.intake, answers, server.settings, places);
    pooler.step();
    CHECK(pooler.cells_of("a1").size() == 1);
}

TEST_CASE("a new id in a watched folder revises its earthquake") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    for (const std::string name : {"event-1.xml", "event-2.xml"}) {
        const auto text = read_file(test::source_path("tests/faults/folder-revision-splits/" + name));
        read_event_folder(server.store, server.intake, server.settings, "q1",
                          {folder.write("q1/current/event.xml", text)});
    }
    CHECK(live_events(server) == "M5.0");
    CHECK(server.store.events().aliases_of_each({"first"}).at("first") == std::vector<std::string>{"second"});
}

TEST_CASE("a minute holds only so many solutions") {
    const test::TemporaryFolder folder;
    test::Pipeline server(folder);
    Inputs inputs;
    for (int i = 0; i <= Intake::max_solutions_per_minute; ++i) {
        inputs.events.push_back(test::vrancea_event());
        inputs.events.back().id = std::to_string(i);
        inputs.origin_notes.emplace_back();
    }
    CHECK_CONTAINS(test::input_error_of([&] { server.intake.submit_solutions(inputs, {}); }),
                   "more than 1000 solutions");
    CHECK(live_events(server).empty());
}

}  // namespace vshake
