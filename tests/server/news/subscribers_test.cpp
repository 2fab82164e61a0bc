// Who hears what, through the real store and publisher.

#include <filesystem>
#include <random>
#include <regex>

#include "core/base/text.hpp"
#include "grid/impact/facilities.hpp"
#include "server/events/alarm_messages.hpp"
#include "server/events/announcements.hpp"
#include "server/news/tell.hpp"
#include "server/notify/outbox_sender.hpp"
#include "tests/server/news/night_watch.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

using namespace std::chrono_literals;

namespace {

const std::string in_english = "language = 'en'\n";
const std::string in_buzau = in_english + "counties = ['BZ']\n";

std::string only(const test::Texts& texts) {
    CHECK_MESSAGE(texts.size() == 1, joined(texts, "\n"));
    return texts.empty() ? "" : texts.front();
}

void cancel_main_shock(test::NightWatch& night) {
    night.server.operations().cancel("main", "", true);
    night.server.publisher.settle("main");
}

}  // namespace

TEST_CASE("what a number was told, and is owed, stays with it in another place of its list or in another table") {
    const test::TemporaryFolder folder;
    test::NightWatch(folder, test::sms_toml("duty", in_buzau, "'+401111', '+402222'")).post(test::main_shock());
    test::NightWatch night(folder, test::sms_toml("duty", in_buzau, "'+403333', '+401111'") +
                                       test::sms_toml("moved", in_buzau, "'+402222'"));
    cancel_main_shock(night);
    CHECK(night.sms_for("duty").empty());
    for (const auto* name : {"duty.2", "moved"}) {
        const auto texts = night.sms_for(name);
        REQUIRE(texts.size() == 2);
        CHECK(texts[0].starts_with("EARTHQUAKE M7.2 at 11:24"));
        CHECK(texts[1] ==
              "CANCELLED: M7.2 of 11:24. Withdrawn as false. https://harti.example.org/#event=main&county=BZ");
    }
}

TEST_CASE("a number takes over what an earlier release told it and owed it under its position") {
    const test::TemporaryFolder folder;
    {
        test::NightWatch earlier(folder, "");
        earlier.post(test::main_shock(6.3));
        Store& store = earlier.server.store;
        store.bookmarks("told duty.2")
            .set("main", R"({"same": ["actual", false, "automatic", 6, false], "max_intensity": 6.2, "growing": false,
                "magnitude": 6.3, "lon": 26.6, "lat": 45.6, "depth_km": 120, "cancelled": false})");
        store.outbox().add("duty.2", "main",
                           to_text({{"id", "1"},
                                    {"type", "new"},
                                    {"created", "2026-12-21T09:25:00Z"},
                                    {"event", event_document(store, rows_of(store, existing_event(store, "main")))}}));
    }
    test::NightWatch night(folder, test::sms_toml("duty", in_buzau, "'+401111', '+402222'"));
    night.post(test::main_shock());
    CHECK(only(night.sms_for("duty")).starts_with("EARTHQUAKE M7.2"));
    const auto texts = night.sms_for("duty.2");
    REQUIRE(texts.size() == 2);
    CHECK(texts[0].starts_with("EARTHQUAKE M6.3 at 11:24. BZ: "));
    CHECK_CONTAINS(texts[1], "UPDATE M7.2 of 11:24. BZ: heavy damage likely (VIII). Was: slight damage, M6.3.");
}

TEST_CASE("a subscriber that names facilities hears when they have probably passed their thresholds, and not before") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("dams", in_english + "facilities = ['Baraj']") +
                                       test::sms_toml("one", in_english + "facilities = ['H2']") +
                                       test::sms_toml("county", in_buzau + "facilities = ['spital']") +
                                       test::sms_toml("other", in_buzau));
    // Synthetic. Buzău and Focșani reach VII or more in the main shock, and Oradea stays far below it.
    night.server.store.operations().save_facilities(to_text(
        to_json(read_facilities("id,name,type,lon,lat\nD1,Barajul A,baraj,26.8,45.16\nD2,Barajul B,baraj,21.9,47\n"
                                "H1,Spitalul C,spital,26.82,45.15\nH2,Spitalul D,spital,27.18,45.7\n")
                    .facilities)));
    night.post(test::main_shock(5.8));
    CHECK(night.sms_for("dams").empty());
    CHECK(night.sms_for("one").empty());
    CHECK(only(night.sms_for("county")).find("threshold") == std::string::npos);
    night.post(test::main_shock());
    CHECK_CONTAINS(only(night.sms_for("dams")), "Likely past threshold: Barajul A.");
    CHECK_CONTAINS(only(night.sms_for("one")), "Likely past threshold: Spitalul D.");
    CHECK(night.bodies_for("county").at(0).at("news").at("now").at("facilities").size() == 1);
    CHECK(to_text(night.bodies_for("other")).find("Spitalul") == std::string::npos);
    night.post(test::main_shock(5.8));
    CHECK_CONTAINS(only(night.sms_for("dams")), "No facility is past its threshold now.");
}

TEST_CASE("a growing map that overshot is corrected after 20 s, though nothing more arrives and the server restarts") {
    const test::TemporaryFolder folder;
    const std::string toml = test::sms_toml("duty", in_buzau);
    {
        test::NightWatch night(folder, toml);
        night.post(test::main_shock());
        night.sms_for("duty");
        Station station = test::station_at("FAR", {21.2, 45.7}, 5, 0.5);
        station.peak_state = PeakState::provisional;
        night.server.intake.submit_origin(test::main_shock(6.6));
        night.post({station});
        night.server.time += 19s;
        CHECK(announce_overdue(night.server.store, night.settings) == 1s);
        CHECK(night.sms_for("duty").empty());
    }
    test::NightWatch night(folder, toml);
    night.server.time += 20s;
    SUBCASE("with no map owed") {}
    SUBCASE("with a map owed that would only add a field check, and may wait") {
        night.server.store.events().mark_changed_keeping_review("main", false);
    }
    announce_overdue(night.server.store, night.settings);
    CHECK_CONTAINS(only(night.sms_for("duty")), "Was: heavy damage, M7.2. Values may still rise.");
    CHECK(announce_overdue(night.server.store, night.settings) == 1h);
}

TEST_CASE("a far county's message that an earlier release left unsent gives no all-clear that its verdict did not") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("duty", in_english + "counties = ['DJ']"));
    night.post(test::main_shock(6.3, "ML"));
    Json body = night.bodies_for("duty").at(0);
    body.erase("news");
    body["event"]["latest_map"].erase("county_levels");
    CHECK_CONTAINS(sms_text(night.subscriber("duty"), body, night.server.time), "DJ: slight damage possible (V).");
}

TEST_CASE("a level is given to the counties that reach it, or to places abroad, and to no others") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("three", in_english + "counties = ['SM', 'BZ', 'VN']") +
                                       test::sms_toml("country", in_english));
    night.post(test::main_shock());
    CHECK_CONTAINS(only(night.sms_for("three")), ". BZ, VN: heavy damage likely (VIII). SM: no damage.");
    night.post(test::main_shock(6.6));
    CHECK_CONTAINS(only(night.sms_for("three")), "damage likely (VII). Was: heavy damage, M7.2. SM: no damage.");
    night.sms_for("country");
    night.post(Event{"serbia", test::main_shock().time + 30 * 24h, {{20.9, 44}, 10}, 5.8, "Mw"});
    const std::string text = only(night.sms_for("country"));
    CHECK_CONTAINS(text, ". Abroad: heavy damage likely (VIII). Romania: no damage.");
}

TEST_CASE("a link names its event if the page would otherwise open another") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("west", "counties = ['TM', 'CS', 'AR']\nmin_intensity = 6"));
    night.post(test::main_shock(7));
    night.sms_for("west");
    night.post(Event{"ro_2026_abcdef", test::main_shock().time + 1h, {{21.23, 45.75}, 10}, 5.4, "Mw"});
    CHECK(only(night.sms_for("west")).ends_with("/#event=ro_2026_abcdef"));
}

TEST_CASE("a number that is moved to another county is not told that its old county's level has fallen") {
    const test::TemporaryFolder folder;
    test::NightWatch(folder, test::sms_toml("buzau", in_buzau)).post(test::main_shock());
    test::NightWatch night(folder, test::sms_toml("north", in_english + "counties = ['SM']"));
    night.post(test::main_shock(7.3));
    const std::string last = night.sms_for("north").at(1);
    CHECK_CONTAINS(last, "SM: no damage expected");
    CHECK(last.find("heavy") == std::string::npos);
}

TEST_CASE("a merge says that two events were one, and undoing it does not read as a fall") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("duty", in_buzau));
    night.post(test::main_shock());
    night.post(Event{"other", test::main_shock().time + 3min, {{26.55, 45.55}, 110}, 6, "Mw"});
    night.sms_for("duty");
    const auto sms_once_settled = [&] {
        for (const auto& owed : night.server.store.events().owed()) {
            night.server.publisher.settle(owed.event.id);
        }
        return only(night.sms_for("duty"));
    };
    night.server.operations().merge("other", "main");
    CHECK_CONTAINS(sms_once_settled(), "BZ: heavy damage likely (VIII). Two events were one earthquake.");
    night.server.operations().restore("other");
    const std::string separate = sms_once_settled();
    CHECK(separate.starts_with("UPDATE aftershock M6.0 of 11:27."));
    CHECK_CONTAINS(separate, "The 11:24 alert");
}

TEST_CASE("a cancelled aftershock says that the main shock's alert stands") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("duty", in_buzau));
    night.post(test::main_shock());
    night.post(Event{"later", test::main_shock().time + 22min, {{26.55, 45.55}, 110}, 5.8, "Mw"});
    night.sms_for("duty");
    night.server.operations().cancel("later", "", true);
    night.server.publisher.settle("later");
    CHECK(only(night.sms_for("duty"))
              .starts_with("CANCELLED: aftershock M5.8 of 11:46. Withdrawn as false. The 11:24 alert (heavy damage) "
                           "stands."));
}

TEST_CASE("an alarm tells of its end, once, and its SMS is whole however long its text is") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("duty") + test::sms_toml("asleep", "alarms = false"));
    Store& store = night.server.store;
    const Message alarm = message("earthquake_without_map", 6.3, std::string(64, 'x'), std::string(100, 'y'));
    raise_alarm(store, night.settings, "key", alarm, 6.3);
    night.server.time += 5min;
    end_alarm(store, night.settings, "key", message("now_mapped", 6.3, 7.2));
    end_alarm(store, night.settings, "key", message("now_mapped", 6.3, 7.2));
    CHECK(
        night.sms_for("duty") ==
        test::Texts{"ALARMA (M6,3, data la 11:25): Un cutremur anuntat nu are harta. https://harti.example.org/",
                    "ALARMA INCHEIATA (M6,3, data la 11:25): Harta foloseste acum M6,3; sursele indica cel mult M7,2. "
                    "https://harti.example.org/"});
    CHECK(night.sms_for("asleep").empty());
}

TEST_CASE("an alarm that a later solution mends ends with a message of the released type") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder,
                           "[[webhook]]\nname = 'duty'\nurl = 'http://127.0.0.1:1'\nsecret = 'sixteen letters!!'\n"
                           "min_intensity = 12");
    Event swapped = test::main_shock();
    swapped.hypocentre.location = {45.6, 26.6};
    night.post(swapped);
    night.post(test::main_shock());
    const auto bodies = night.bodies_for("duty");
    REQUIRE(bodies.size() == 2);
    CHECK(bodies[0].at("ended").is_null());
    CHECK(bodies[1].at("type") == "alarm");
    CHECK(bodies[1].at("ended").at("alarm") == bodies[0].at("notice"));
    CHECK(bodies[1].at("ended").at("reason").at("code") == "now_mapped");
}

TEST_CASE("a mail waits for the SMS to be tried, but for no more than a second") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("phone") +
                                       "[[email]]\nname = 'mail'\nurl = 'smtp://127.0.0.1:1'\nfrom = 'a@example.org'\n"
                                       "to = ['b@example.org']\n");
    night.post(test::main_shock());
    test::Pipeline& server = night.server;
    auto send_mail = outbox_sender(server.store, night.subscriber("mail"), server.metrics, &server.shelf);
    const auto has_drawn = [&] { return std::filesystem::exists(folder / "derived/main"); };
    send_mail({});
    CHECK_FALSE(has_drawn());
    SUBCASE("the SMS has gone") {
        night.sms_for("phone");
    }
    SUBCASE("its gateway hangs") {
        server.time += 1s;
    }
    send_mail({});
    CHECK(has_drawn());
}

TEST_CASE("whatever the news, an SMS fits, starts with its mark and its kind, and ends with a whole sentence or link") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, test::sms_toml("duty"));
    night.post(test::main_shock());
    const Json sent = night.bodies_for("duty").at(0);
    std::mt19937 random(23);
    const auto chance = [&] { return random() % 2 == 0; };
    for (int round = 0; round < 2000; ++round) {
        News news = news_from_json(sent.at("news"));
        news.kind = static_cast<NewsKind>(random() % 4);
        news.now.level = static_cast<DamageLevel>(random() % 3);
        news.now.degree = 8;
        news.now.observed_level = chance() ? std::optional(DamageLevel::none) : std::nullopt;
        news.now.counties = std::vector<std::string>(random() % 6, chance() ? "B" : "BZ");
        news.now.facilities.assign(random() % 3, {"id", std::string(random() % 250, '{') + "„Școala” 学校", "school"});
        news.now.level_in_romania =
            news.now.counties.empty() && chance() ? std::optional(DamageLevel::none) : std::nullopt;
        news.is_aftershock = chance();
        news.before = news.now;
        news.before->level = DamageLevel::heavy;
        news.changes = {Change::level, Change::restored, Change::location};
        news.standing_alert = chance() ? news.before : std::nullopt;
        Json body = sent;
        body["news"] = to_json(news);
        body["event"]["kind"] = chance() ? "exercise" : "actual";
        body["twin"] = news.kind == NewsKind::cancelled && body["event"]["kind"] == "actual" && chance()
                           ? Json{{"id", "twin"}}
                           : Json();
        body["link"] = "https://" + std::string(1 + random() % 58, 'h') + ".org/#event=" + std::string(64, 'e');
        SubscriberSettings reader = night.subscriber("duty");
        reader.language = chance() ? "ro" : "en";
        const std::string text = sms_text(reader, body, night.server.time + std::chrono::days(random() % 4));
        INFO(text);
        REQUIRE(text.size() <= 160);
        static const std::regex form(
            R"(((EXERCITIU|EXERCISE): )?(CUTREMUR|REPLICA|ACTUALIZARE|ANULAT|EARTHQUAKE|AFTERSHOCK|UPDATE|CANCELLED))"
            R"([^\[\]{}\\^~|`]*(\.|\.org/(#[a-zA-Z=&]+)?))");
        REQUIRE(std::regex_match(text, form));
        REQUIRE((text.find(" stands.") != std::string::npos || text.find(" ramane.") != std::string::npos) ==
                news.standing_alert.has_value());
    }
}

}  // namespace vshake
