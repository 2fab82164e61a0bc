#include "server/news/tell.hpp"

#include <random>

#include "core/base/json.hpp"
#include "tests/server/news/night_watch.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

using namespace std::chrono_literals;

namespace {

Situation situation_at(double intensity, double magnitude = 7.2) {
    return {.event = test::main_shock(magnitude),
            .has_observations = true,
            .counties = {"BZ"},
            .level = level_at(intensity),
            .intensity = intensity,
            .degree = degree_of(intensity)};
}

/// Keeps what it was told, as the store does.
struct Listener {
    std::optional<News> hears(const Situation& now, const std::vector<Situation>& others = {}) {
        const Telling telling = tell(subscriber, heard, now, time, [&] { return others; });
        if (telling.news) {
            heard = Heard{situation_from_json(to_json(now))};
        } else if (heard) {
            heard->outdated_since = telling.outdated_since;
        }
        return telling.news;
    }

    SubscriberSettings subscriber{.medium = SubscriberSettings::Medium::sms};
    std::optional<Heard> heard;
    UtcTime time = test::main_shock().time;
};

}  // namespace

TEST_CASE_FIXTURE(Listener, "a person hears of every change of level, however slight, and of no small change") {
    CHECK_FALSE(hears(situation_at(4.4)));
    CHECK(hears(situation_at(6.51)));
    CHECK_FALSE(hears(situation_at(7.49, 7.5)));
    CHECK(hears(situation_at(7.5)));
    CHECK_FALSE(hears(situation_at(8.4)));
    CHECK(hears(situation_at(8.6)));
    CHECK(hears(situation_at(7.49)));
    CHECK(hears(situation_at(7.49, 7.7)));
    CHECK(hears(situation_at(2)));
    CHECK_FALSE(hears(situation_at(4)));
}

TEST_CASE_FIXTURE(Listener, "an unsure map's slight damage is told to whoever asked for VI, and not for more") {
    Situation now = situation_at(3.8);
    now.level = DamageLevel::slight;
    subscriber.min_intensity = 5.6;
    CHECK_FALSE(hears(now));
    subscriber.min_intensity = 5.5;
    CHECK(hears(now));
}

TEST_CASE_FIXTURE(Listener, "a program also hears of 0.3 of intensity, 0.2 of magnitude, 15 km and a review") {
    subscriber.medium = SubscriberSettings::Medium::webhook;
    CHECK(hears(situation_at(6.6)));
    CHECK_FALSE(hears(situation_at(6.8, 7.3)));
    CHECK(hears(situation_at(6.9)));
    Situation now = situation_at(6.9, 7.4);
    CHECK(hears(now));
    now.event.hypocentre.depth_km += 15;
    CHECK(hears(now));
    now.status = MapStatus::reviewed;
    CHECK(hears(now));
}

TEST_CASE_FIXTURE(Listener, "a growing map that wavers at a level's edge is told once, and a fall that lasts is told") {
    const auto growing_at = [&](double intensity) {
        time += 2s;
        Situation now = situation_at(intensity);
        now.is_growing = true;
        return hears(now).has_value();
    };
    CHECK(growing_at(7));
    CHECK(growing_at(7.52));
    for (int round = 0; round < 30; ++round) {
        CHECK_FALSE(growing_at(round % 2 == 0 ? 7.48 : 7.52));
    }
    for (int seconds = 0; seconds < 20; seconds += 2) {
        CHECK_FALSE(growing_at(7.2));
    }
    CHECK(growing_at(7.2));
    CHECK_FALSE(growing_at(6.2));
    CHECK(hears(situation_at(6.2)));
}

TEST_CASE_FIXTURE(Listener, "the country hears when one of its first counties changes level") {
    Situation now = situation_at(8.2);
    now.counties = {};
    now.followed_counties = {"B", "PH"};
    now.county_levels = {{"B", DamageLevel::heavy}, {"PH", DamageLevel::heavy}, {"DJ", DamageLevel::slight}};
    CHECK(hears(now));
    now.county_levels["DJ"] = DamageLevel::damage;
    now.followed_counties = {"PH", "B"};
    CHECK_FALSE(hears(now));
    now.county_levels["B"] = DamageLevel::damage;
    CHECK(hears(now).value_or(News()).changes == std::vector{Change::county_level});
}

TEST_CASE_FIXTURE(Listener,
                  "a subscriber hears when a place comes first that it was not told of, but not of a new order") {
    const auto with_first = [&](const std::string& first, const std::string& second) {
        Situation now = situation_at(7);
        now.first_places = {{first, first}, {second, second}};
        return hears(now).has_value();
    };
    CHECK(with_first("Timișoara", "Giroc"));
    CHECK_FALSE(with_first("Giroc", "Lugoj"));
    CHECK(with_first("Lugoj", "Giroc"));
}

TEST_CASE_FIXTURE(Listener, "a facility that has newly passed its threshold is named before likelier ones") {
    Situation now = situation_at(7);
    now.facilities = {{"D1", "First", "dam", 0.9}};
    CHECK(hears(now));
    now.facilities.push_back({"D2", "Second", "dam", 0.6});
    CHECK(hears(now).value_or(News()).now.facilities.at(0).id == "D2");
    now.facilities.pop_back();
    CHECK_FALSE(hears(now));
}

TEST_CASE("only a smaller, later and near earthquake is an aftershock, but any milder one leaves the alert standing") {
    const auto first_news = [](double lon, std::chrono::minutes after, double magnitude, double intensity) {
        Situation now = situation_at(intensity, magnitude);
        now.event.id = "other";
        now.event.time += after;
        now.event.hypocentre.location.lon = lon;
        const News news = Listener().hears(now, {situation_at(7)}).value_or(News());
        return std::pair(news.kind, news.standing_alert.has_value());
    };
    CHECK(first_news(26.5, 20min, 5.8, 6) == std::pair(NewsKind::aftershock, true));
    // Gardner and Knopoff's window is 75 km at M 7.2, and a degree of longitude is 78 km here.
    CHECK(first_news(27.5, 20min, 5.8, 6).first == NewsKind::aftershock);
    CHECK(first_news(27.6, 20min, 5.8, 6).first == NewsKind::earthquake);
    CHECK(first_news(26.5, 20min, 5.8, 8) == std::pair(NewsKind::aftershock, false));
    CHECK(first_news(26.5, 20min, 7.5, 8) == std::pair(NewsKind::earthquake, false));
    CHECK(first_news(23.1, 20min, 5.8, 6) == std::pair(NewsKind::earthquake, true));
    CHECK(first_news(26.5, -20min, 5.8, 6) == std::pair(NewsKind::earthquake, true));
}

TEST_CASE("in any run of maps, the last message gives the level once the map has rested, and is never repeated") {
    std::mt19937 random(1977);
    for (int run = 0; run < 300; ++run) {
        Listener listener;
        Situation now;
        for (int map = 0; map < 12; ++map) {
            now = situation_at(test::uniform(random, 4.5, 9), test::uniform(random, 6.5, 7.5));
            now.is_growing = random() % 2 == 0;
            listener.time += 3s;
            listener.hears(now);
            REQUIRE(listener.heard.value_or(Heard()).situation.level >= now.level);
        }
        listener.time += growing_map_wait;
        listener.hears(now);
        CHECK(listener.heard.value_or(Heard()).situation.level == now.level);
        CHECK_FALSE(listener.hears(now));
    }
}

}  // namespace vshake
