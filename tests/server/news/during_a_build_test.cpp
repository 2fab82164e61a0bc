// What subscribers are told when an event changes while its map is being built.

#include <functional>

#include "server/events/field_checks.hpp"
#include "tests/server/news/night_watch.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using namespace std::chrono_literals;

const std::string duty_in_buzau = test::sms_toml("duty", "language = 'en'\ncounties = ['BZ']\nmin_intensity = 2");

/// Builds the map that "main" is owed, and makes the change before that map is published.
void build_during(test::NightWatch& night, const std::function<void()>& change) {
    auto revision = night.server.publisher.read("main");
    change();
    night.server.publisher.settle(std::move(revision));
}

void add_station(test::NightWatch& night, double pga_cm_s2) {
    night.server.intake.submit_observations("main", {{test::station_at("BUZ", {26.82, 45.15}, pga_cm_s2, {})}, {}},
                                            {"network"});
}

std::string next_sms(test::NightWatch& night) {
    night.server.publisher.settle("main");
    const auto texts = night.sms_for("duty");
    REQUIRE(texts.size() == 1);
    return texts.front();
}

}  // namespace

TEST_CASE("a larger magnitude that comes during a build is never sent with the smaller one's level") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau);
    night.server.intake.submit_origin(test::main_shock(4.5));
    CHECK_CONTAINS(next_sms(night), "no damage expected");
    SUBCASE("of a new map") {
        add_station(night, 3);
    }
    SUBCASE("that finds the map unchanged") {
        night.server.operations().refresh("main");
    }
    build_during(night, [&] { night.server.intake.submit_origin(test::main_shock(7.2)); });
    CHECK(night.sms_for("duty").empty());
    CHECK_CONTAINS(next_sms(night), "UPDATE M7.2");
}

TEST_CASE("a larger magnitude whose map fails is never sent with the smaller one's level") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau + "alarms = false");
    night.post(test::main_shock(4.5));
    night.sms_for("duty");
    night.server.intake.submit_origin(test::main_shock(7.2));
    const auto fail_during = [&](const std::function<void()>& change) {
        const StoredEvent owed = existing_event(night.server.store, "main");
        change();
        night.server.publisher.give_up(owed, MapState::failed, "out of memory");
        return night.sms_for("duty");
    };
    CHECK(fail_during([&] { add_station(night, 200); }).empty());
    CHECK_CONTAINS(fail_during([] {}).at(0), "The last map no longer holds");
    add_station(night, 250);
    CHECK(fail_during([&] { add_station(night, 260); }).empty());
    CHECK_CONTAINS(next_sms(night), "heavy damage likely");
}

TEST_CASE("a failed build alone takes no level back, and whoever is told of one hears of the next map") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau + "alarms = false");
    night.post(test::main_shock(7.2));
    night.sms_for("duty");
    const auto sms_after_failure = [&] {
        night.server.publisher.give_up(existing_event(night.server.store, "main"), MapState::failed, "out of memory");
        return night.sms_for("duty");
    };
    night.server.operations().refresh("main");
    CHECK(sms_after_failure().empty());
    night.server.intake.submit_origin(test::main_shock(7.7));
    CHECK_CONTAINS(sms_after_failure().at(0), "The last map no longer holds");
    night.server.operations().refresh("main");
    CHECK(sms_after_failure().empty());
    night.server.operations().refresh("main");
    CHECK_CONTAINS(next_sms(night), "It has a map again");
}

TEST_CASE("a correction that falls due after a failed build does not give the new magnitude the old level") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau + "alarms = false");
    night.post(test::main_shock(7.2));
    night.server.intake.submit_origin(test::main_shock(5));
    Station growing = test::station_at("BUZ", {26.82, 45.15}, 5, {});
    growing.peak_state = PeakState::growing;
    night.post({growing});
    REQUIRE(night.sms_for("duty").size() == 1);  // the fall waits

    night.server.intake.submit_origin(test::main_shock(7.5));
    const StoredEvent owed = existing_event(night.server.store, "main");
    night.server.store.events().mark_changed_keeping_review("main", false);  // as a check that may wait does
    night.server.publisher.give_up(owed, MapState::failed, "out of memory");
    night.server.time += 1min;
    announce_overdue(night.server.store, night.settings);
    CHECK(night.sms_for("duty").empty());
}

TEST_CASE("a merge during a build does not take back the merged event's finding") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau);
    night.post(test::main_shock(6));
    night.post(Event{"other", test::main_shock().time + 3min, {{26.55, 45.55}, 110}, 6, "Mw"});
    const PlaceIndex places(night.server.region.places);
    submit_check(night.server.store, places, "other",
                 {name_of(*places.named(*find_county("BZ"), "Berca").at(0)), "heavy", "an officer"});
    night.server.publisher.settle("other");
    CHECK_CONTAINS(night.sms_for("duty").back(), "heavy damage found");

    add_station(night, 30);
    build_during(night, [&] { night.server.operations().merge("other", "main"); });
    CHECK(night.sms_for("duty").empty());
    CHECK_CONTAINS(next_sms(night), "heavy damage found");
}

TEST_CASE("stations that come during a build do not hold its message back, and a cancellation does") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau);
    night.server.intake.submit_origin(test::main_shock());
    SUBCASE("stations") {
        build_during(night, [&] { add_station(night, 200); });
        CHECK(night.sms_for("duty").at(0).starts_with("EARTHQUAKE M7.2"));
    }
    SUBCASE("a cancellation") {
        build_during(night, [&] { night.server.operations().cancel("main", "", true); });
        night.server.publisher.settle("main");
        CHECK(night.sms_for("duty").empty());
    }
}

TEST_CASE("a first message that was held back is sent, even if the next map adds only the public's answers") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, duty_in_buzau);
    night.server.intake.submit_origin(test::main_shock());
    build_during(night, [&] { night.server.intake.submit_origin(test::main_shock(7)); });
    night.server.intake.submit_origin(test::main_shock());
    night.server.intake.submit_observations(
        "main", {{}, {test::report_at(std::string(felt_answer_place), {26.82, 45.15}, 7)}}, {"a form"});
    CHECK(next_sms(night).starts_with("EARTHQUAKE M7.2"));
    const Json changes = version_document(night.server.store.versions().latest("main").value())["change_details"];
    REQUIRE(changes.size() == 1);
    CHECK(changes[0]["code"] == "public_reports_added");
}

}  // namespace vshake
