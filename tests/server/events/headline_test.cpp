#include "server/events/headline.hpp"

#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

struct Past {
    std::string id;
    double hours_ago = 0;
    double magnitude = 0;
    EventKind kind = EventKind::actual;
    DeepPoint hypocentre{{26.6, 45.7}, 110};
    enum class Fate { mapped, cancelled, failed } fate = Fate::mapped;
};

Headlines headlines_after(const std::vector<Past>& events) {
    const test::TemporaryFolder folder;
    Region region = test::region_of_one_town(70'000);
    region.places.push_back({"Târgu Jiu", "RO", "Gorj", {23.27, 45.04}, 70'000});
    region.places.push_back({"Timișoara", "RO", "Timiș", {21.23, 45.75}, 250'000});
    test::Pipeline server(folder, test::coarse_settings(), region);
    for (const auto& past : events) {
        const UtcTime time = server.time - std::chrono::minutes(std::lround(60 * past.hours_ago));
        server.intake.submit_origin({past.id, time, past.hypocentre, past.magnitude, "Mw", "", past.kind});
        if (past.fate == Past::Fate::failed) {
            server.publisher.give_up(existing_event(server.store, past.id), MapState::failed, "out of memory");
            continue;
        }
        if (past.fate == Past::Fate::cancelled) {
            server.operations().cancel(past.id, "", true);
        }
        server.publisher.settle(past.id);
    }
    return find_headlines(server.store);
}

}  // namespace

TEST_CASE("the latest event is the one that people are dealing with") {
    const Past main{"main", 5, 7.2};
    const Past exercise{"exercise", 1, 7.5, EventKind::exercise};
    const std::vector<std::pair<std::vector<Past>, std::string>> cases{
        {{}, ""},
        {{main, {"aftershock", 1, 6}}, "main"},
        {{main, {"stronger", 1, 7.6}}, "stronger"},
        {{{"harmless", 9, 4.6}, {"newer", 1, 3.5}}, "newer"},
        {{{"last-week", 200, 7.2}, {"newer", 1, 3.5}}, "newer"},
        {{exercise, {"today", 20, 3.5}}, "today"},
        {{exercise, {"this-week", 100, 7.2}}, "this-week"},
        {{exercise, {"yesterday", 30, 3.5}}, "exercise"},
        {{{"plan", -9, 7.5, EventKind::scenario}, {"old", 9000, 3.5}}, "old"},
        {{main, {.id = "false", .hours_ago = 1, .magnitude = 7.6, .fate = Past::Fate::cancelled}}, "main"},
        {{main, {"off-the-map", 1, 8, EventKind::actual, {{140, 36}, 20}}}, "main"},
        {{main, {.id = "failed", .hours_ago = 1, .magnitude = 7.8, .fate = Past::Fate::failed}}, "failed"}};
    for (const auto& one : cases) {
        CHECK(headlines_after(one.first).event == one.second);
    }
}

TEST_CASE("a main shock stays the latest behind 520 small aftershocks") {
    std::vector<Past> events{{"main", 100, 7.2}};
    for (int number = 0; number < 520; ++number) {
        events.push_back({"small" + std::to_string(number), 0.1 * number, 3});
    }
    CHECK(headlines_after(events).event == "main");
}

TEST_CASE("a damaging earthquake elsewhere leads in its own county, and is a main shock of its own") {
    const Headlines headlines = headlines_after({{"gorj", 20, 6.5, EventKind::actual, {{23.2, 45.05}, 12}},
                                                 {"aftershock", 3, 5.8, EventKind::actual, {{23.25, 45.1}, 12}},
                                                 {"timis", 2, 5.8, EventKind::actual, {{21.23, 45.75}, 12}},
                                                 {"tiny", 1, 2.5}});
    CHECK(headlines.event == "gorj");
    CHECK(headlines.event_for("GJ") == "gorj");
    CHECK(headlines.event_for("TM") == "timis");
    CHECK(headlines.main_shocks == std::vector<std::string>{"gorj", "timis"});
    CHECK(headlines.aftershock_of.empty());
    CHECK(headlines_after({{"main", 5, 7.2}, {"next", 1, 5}}).aftershock_of.at("next") ==
          std::vector<std::string>{"main"});
}

}  // namespace vshake
