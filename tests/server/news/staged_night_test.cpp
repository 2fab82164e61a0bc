// A synthetic night, as a duty officer lives it: ML 6.3, revised to Mw 7.2, stations in four batches, and an Mw 5.8
// twenty-two minutes later.

#include "core/base/text.hpp"
#include "tests/server/news/night_watch.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

void play_staged_night(test::NightWatch& night) {
    using test::station_at;
    night.post(test::main_shock(6.3, "ML"));
    night.post(test::main_shock());
    night.post({station_at("MLR", {25.95, 45.49}, 150, 13), station_at("VRI", {26.73, 45.87}, 170, 14),
                station_at("FOC", {27.18, 45.7}, 260, 28)});
    night.post({station_at("BUZ", {26.82, 45.15}, 270, 33), station_at("PLO", {26.02, 44.94}, 230, 30),
                station_at("BRV", {25.6, 45.65}, 70, 7)});
    night.post({station_at("BUC", {26.1, 44.43}, 70, 7), station_at("GAL", {28.04, 45.44}, 110, 11),
                station_at("BAC", {26.91, 46.57}, 100, 10)});
    night.post({station_at("CRA", {23.8, 44.32}, 45, 4.5), station_at("IAS", {27.6, 47.15}, 80, 7),
                station_at("CTA", {28.63, 44.18}, 35, 3)});
    night.server.time += std::chrono::minutes(22);
    night.post(Event{"later", test::main_shock().time + std::chrono::minutes(22), {{26.55, 45.55}, 110}, 5.8, "Mw"});
}

}  // namespace

TEST_CASE("the staged night's SMS, word for word") {
    const std::vector<std::pair<std::string, std::string>> expected{
        {"BZ-ro", R"(
CUTREMUR M6,3 la 11:24. BZ: avarii probabile (VII). Prima estimare. Prioritar: Buzau, Ramnicu Sarat, Berca. https://harti.example.org/#event=main&county=BZ
ACTUALIZARE M7,2 de la 11:24. BZ: avarii grave probabile (VIII). Era: avarii (VII), M6,3. Preliminar. Prioritar: Buzau. https://harti.example.org/#county=BZ
ACTUALIZARE M7,2 de la 11:24. BZ: avarii grave probabile (VIII). Acum cu date din statii. Prioritar: Buzau, Ramnicu Sarat. https://harti.example.org/#county=BZ
REPLICA M5,8 la 11:46. BZ: noi avarii usoare posibile (V). Prima estimare. Alerta de la 11:24 (avarii grave) ramane. https://harti.example.org/#county=BZ)"},
        {"BZ-en", R"(
EARTHQUAKE M6.3 at 11:24. BZ: damage likely (VII). First estimate. Priority: Buzau, Ramnicu Sarat, Berca. https://harti.example.org/#event=main&county=BZ
UPDATE M7.2 of 11:24. BZ: heavy damage likely (VIII). Was: damage (VII), M6.3. Preliminary. Priority: Buzau, Ramnicu Sarat. https://harti.example.org/#county=BZ
UPDATE M7.2 of 11:24. BZ: heavy damage likely (VIII). Now with station data. Priority: Buzau, Ramnicu Sarat, Berca. https://harti.example.org/#county=BZ
AFTERSHOCK M5.8 at 11:46. BZ: further slight damage possible (V). First estimate. The 11:24 alert (heavy damage) stands. https://harti.example.org/#county=BZ)"},
        {"DJ-ro", R"(
CUTREMUR M6,3 la 11:24. DJ: avarii usoare posibile (V). Prima estimare. Prioritar: Craiova, Filiasi, Leu. https://harti.example.org/#event=main&county=DJ
ACTUALIZARE M7,2 de la 11:24. DJ: avarii probabile (VII). Era: avarii usoare, M6,3. Preliminar. Prioritar: Craiova. https://harti.example.org/#county=DJ
ACTUALIZARE M7,2 de la 11:24. DJ: avarii probabile (VII). Acum cu date din statii. Prioritar: Craiova, Filiasi, Calopar. https://harti.example.org/#county=DJ)"},
        {"DJ-en", R"(
EARTHQUAKE M6.3 at 11:24. DJ: slight damage possible (V). First estimate. Priority: Craiova, Filiasi, Leu. https://harti.example.org/#event=main&county=DJ
UPDATE M7.2 of 11:24. DJ: damage likely (VII). Was: slight damage, M6.3. Preliminary. Priority: Craiova, Filiasi, Calopar. https://harti.example.org/#county=DJ
UPDATE M7.2 of 11:24. DJ: damage likely (VII). Now with station data. Priority: Craiova, Filiasi, Calopar. https://harti.example.org/#event=main&county=DJ)"},
        {"B-ro", R"(
CUTREMUR M6,3 la 11:24. Bucuresti: avarii usoare posibile (VI). Prima estimare. https://harti.example.org/#event=main&county=B
ACTUALIZARE M7,2 de la 11:24. Bucuresti: avarii probabile (VII). Era: avarii usoare, M6,3. Preliminar. https://harti.example.org/#event=main&county=B
ACTUALIZARE M7,2 de la 11:24. Bucuresti: avarii grave probabile (VIII). Era: avarii (VII). https://harti.example.org/#event=main&county=B
ACTUALIZARE M7,2 de la 11:24. Bucuresti: avarii probabile (VII). Era: avarii grave. https://harti.example.org/#event=main&county=B
REPLICA M5,8 la 11:46. Bucuresti: nu se asteapta avarii noi (V). Prima estimare. Alerta de la 11:24 (avarii) ramane. https://harti.example.org/#county=B)"},
        {"B-en", R"(
EARTHQUAKE M6.3 at 11:24. Bucuresti: slight damage possible (VI). First estimate. https://harti.example.org/#event=main&county=B
UPDATE M7.2 of 11:24. Bucuresti: damage likely (VII). Was: slight damage, M6.3. Preliminary. https://harti.example.org/#event=main&county=B
UPDATE M7.2 of 11:24. Bucuresti: heavy damage likely (VIII). Was: damage (VII). https://harti.example.org/#event=main&county=B
UPDATE M7.2 of 11:24. Bucuresti: damage likely (VII). Was: heavy damage. https://harti.example.org/#event=main&county=B
AFTERSHOCK M5.8 at 11:46. Bucuresti: no new damage expected (V). First estimate. The 11:24 alert (damage) stands. https://harti.example.org/#county=B)"},
        {"all-ro", R"(
CUTREMUR M6,3 la 11:24. Avarii probabile (VII). Prima estimare. Prioritar: Ploiesti, Bucuresti, Buzau. https://harti.example.org/#event=main
ACTUALIZARE M7,2 de la 11:24. Avarii grave probabile (VIII). Era: avarii (VII), M6,3. Preliminar. Prioritar: Bucuresti, Ploiesti. https://harti.example.org/
ACTUALIZARE M7,2 de la 11:24. Avarii grave probabile (VIII). Bucuresti: avarii grave, era avarii (VII). Prioritar: Bucuresti. https://harti.example.org/
ACTUALIZARE M7,2 de la 11:24. Avarii grave probabile (VIII). Bucuresti: avarii (VII), era avarii grave. Prioritar: Ploiesti, Buzau. https://harti.example.org/
REPLICA M5,8 la 11:46. Noi avarii usoare posibile (V). Prima estimare. Alerta de la 11:24 (avarii grave) ramane. Prioritar: Ploiesti. https://harti.example.org/)"},
        {"all-en", R"(
EARTHQUAKE M6.3 at 11:24. Damage likely (VII). First estimate. Priority: Ploiesti, Bucuresti, Buzau. https://harti.example.org/#event=main
UPDATE M7.2 of 11:24. Heavy damage likely (VIII). Was: damage (VII), M6.3. Preliminary. Priority: Bucuresti, Ploiesti, Buzau. https://harti.example.org/
UPDATE M7.2 of 11:24. Heavy damage likely (VIII). Bucuresti: heavy damage, was damage (VII). Priority: Bucuresti, Ploiesti, Buzau. https://harti.example.org/
UPDATE M7.2 of 11:24. Heavy damage likely (VIII). Bucuresti: damage (VII), was heavy damage. Priority: Ploiesti, Buzau, Bucuresti. https://harti.example.org/
AFTERSHOCK M5.8 at 11:46. Further slight damage possible (V). First estimate. The 11:24 alert (heavy damage) stands. https://harti.example.org/#event=later)"},
    };
    std::string toml;
    for (const std::string county : {"BZ", "DJ", "B", "all"}) {
        for (const std::string language : {"ro", "en"}) {
            toml += test::sms_toml(
                fmt::format("{}-{}", county, language),
                fmt::format("language = '{}'\ncounties = [{}]", language, county == "all" ? "" : '"' + county + '"'));
        }
    }
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, toml);
    play_staged_night(night);
    REQUIRE(expected.size() == night.settings.subscribers.size());
    for (const auto& one : expected) {
        const test::Texts texts = night.sms_for(one.first);
        CHECK('\n' + joined(texts, "\n") == one.second);
        CHECK((texts.size() <= 6 || one.first.starts_with("all")));  // five of the main shock, and the aftershock
    }
}

TEST_CASE("in the staged night, each county's verdict names the head of its list, and the country's names Bucharest") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, "");
    play_staged_night(night);
    for (int version = 1; version <= 6; ++version) {
        const Json impact = Json::parse(night.server.shelf.read({"main", version}, "impact.json"));
        const Json places = Json::parse(night.server.shelf.read({"main", version}, "places.json")).at("places");
        std::map<int, Json> by_priority;
        for (const auto& place : places) {
            by_priority[place.at("priority")] = place;
        }
        for (const auto& county : impact.at("counties")) {
            const auto first = std::ranges::find_if(
                by_priority, [&](const auto& one) { return one.second.at("county_code") == county.at("code"); });
            if (county.at("country") == "RO" && county.at("verdict").at("level") != "none") {
                CHECK_CONTAINS(county.at("verdict").at("message_ro").get<std::string>(),
                               county.at("code") == "B" ? " în București."
                                                        : "Prioritar: " + first->second.at("name").get<std::string>());
            }
        }
        if (version > 1) {
            const std::string verdict = impact.at("verdict").at("message_ro");
            CHECK_CONTAINS(verdict, "București");
            CHECK(verdict.find("Sector") == std::string::npos);
        }
    }
}

TEST_CASE("a mail of the staged night has the change, the agency's instruction, the link, the list and the bulletin") {
    const test::TemporaryFolder folder;
    test::NightWatch night(folder, R"(
[actions]
slight = "Sunați primarii."
heavy = { ro = "Activați CJCCI.", en = "Open the county's centre." }
[[email]]
name = "duty"
url = "smtp://127.0.0.1:1"
from = "vshake@example.org"
to = ["duty@example.org"]
counties = ["BZ"]
)");
    play_staged_night(night);
    const auto bodies = night.bodies_for("duty");
    const auto mail_of = [&](const Json& body) {
        return mail_for(night.subscriber("duty"), body, night.server.time, &night.server.shelf);
    };
    const Mail update = mail_of(bodies.at(1));
    CHECK(update.subject ==
          "ACTUALIZARE M7,2 de la 11:24. BZ: avarii grave probabile (VIII). Era: avarii (VII), M6,3. Preliminar. "
          "Prioritar: Buzău, Râmnicu Sărat, Berca.");
    for (const char* part : {"\n- Persoane fără adăpost: ", "\n- Locuințe inutilizabile: ", "\nIntervale de 80 %",
                             "\n\nUAT prioritare:\n1. Buzău: VIII (7,9), 109.000 locuitori\n"}) {
        CHECK_CONTAINS(update.text, part);
    }
    CHECK(update.text.substr(0, update.text.find("\n- Răniți: ")) == R"(ACTUALIZARE M7,2 de la 11:24.
BZ: avarii grave probabile (VIII). Preliminar.
Era: avarii (VII), M6,3.
Prioritar: Buzău, Râmnicu Sărat, Berca.

Instrucțiunea instituției: Activați CJCCI.

https://harti.example.org/#event=main&county=BZ

Consecințe estimate (BZ):)");
    CHECK(update.bulletins.at(0).file_name == "BZ-bulletin.pdf");
    const std::string aftershock = mail_of(bodies.back()).text;
    CHECK_CONTAINS(aftershock, "Alerta de la 11:24 (avarii grave) rămâne.");
    CHECK_CONTAINS(aftershock, "Instrucțiunea instituției: Sunați primarii.");
}

}  // namespace vshake
