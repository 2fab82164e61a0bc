// What subscribers hear of field checks.

#include "server/events/field_checks.hpp"
#include "server/news/briefing.hpp"
#include "tests/server/news/night_watch.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

void mark_place(test::NightWatch& night, const char* county, const std::string& name, const char* word) {
    const PlaceIndex places(night.server.region.places);
    night.server.time += std::chrono::minutes(1);
    submit_check(night.server.store, places, "main",
                 {name_of(*places.named(*find_county(county), name).at(0)), word, "officer", "a private note"});
    night.server.publisher.settle("main");
}

}  // namespace

TEST_CASE("a finding above the map is told as found, with its place, and so is its withdrawal") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("timis", "counties = ['TM']\nmin_intensity = 6"));
    night.post(test::main_shock());
    mark_place(night, "TM", "Lugoj", "team_sent");
    CHECK(night.sms_for("timis").empty());
    mark_place(night, "TM", "Lugoj", "heavy");
    auto texts = night.sms_for("timis");
    REQUIRE(texts.size() == 1);
    CHECK_CONTAINS(texts[0], "TM: avarii grave constatate (VIII). Unde: Lugoj. https://");
    mark_place(night, "TM", "Lugoj", "team_sent");
    CHECK(night.sms_for("timis").empty());
    mark_place(night, "TM", "Lugoj", "withdrawn");
    texts = night.sms_for("timis");
    REQUIRE(texts.size() == 1);
    CHECK_CONTAINS(texts[0], "TM: nu se asteapta avarii");
    CHECK_CONTAINS(texts[0], "Era: avarii grave.");
}

TEST_CASE("findings that leave the level as it is wake nobody, though the priorities move") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("vrancea", "counties = ['VN']"));
    night.post(test::main_shock());
    CHECK_CONTAINS(night.sms_for("vrancea").at(0), "avarii grave probabile (VIII)");
    mark_place(night, "VN", "Vidra", "heavy");
    for (const auto* name : {"Focșani", "Adjud", "Mărășești", "Odobești", "Panciu"}) {
        mark_place(night, "VN", name, "none");
    }
    const std::string briefing = night.server.store.bookmarks(briefing_topic).get("main").value_or("");
    CHECK(Json::parse(briefing)["first_places"]["VN"][0]["message"] == "Vidra");
    CHECK(night.sms_for("vrancea") == test::Texts());
}

TEST_CASE("damage found where dead stations showed none does not lower the county's upper estimate") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, "");
    night.post(test::main_shock(7.4));
    std::vector<Station> dead;
    dead.reserve(12);
    for (int i = 0; i < 12; ++i) {
        dead.push_back(test::station_at("S" + std::to_string(i), {25.8 + 0.15 * i, 44.6 + 0.4 * (i % 4)}, 12, 1.2));
    }
    night.post(dead);
    const auto impact_of = [&](int version) {
        return Json::parse(night.server.shelf.read({"main", version}, "impact.json", find_county("BZ")));
    };
    const Json unconfirmed = impact_of(2);
    REQUIRE(unconfirmed["verdict"]["code"] == "unconfirmed");
    CHECK(unconfirmed["casualties"]["levels"][0]["probability"] < 0.7);
    mark_place(night, "BZ", "Nehoiu", "damage");
    CHECK(impact_of(3)["consequences"]["injured"]["high"] >= unconfirmed["consequences"]["injured"]["high"]);
}

TEST_CASE("a check leaves a review standing, and its map waits unless a verdict moves") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, "");
    night.post(test::main_shock());
    const PlaceIndex places(night.server.region.places);
    const auto after = [&](const char* word) {
        submit_check(night.server.store, places, "main",
                     {name_of(*places.named(*find_county("TM"), "Lugoj").at(0)), word, "officer"});
        return existing_event(night.server.store, "main");
    };
    CHECK(after("none").owes_only_checks);
    night.server.operations().review("main", 1);
    night.server.publisher.settle("main");
    CHECK(after("team_sent").owes_only_checks);
    CHECK(!after("damage").owes_only_checks);
    CHECK(night.server.publish("main")["status"] == "reviewed");
    CHECK(!after("withdrawn").owes_only_checks);
}

}  // namespace vshake
