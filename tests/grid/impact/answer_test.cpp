// Whether to act, where to go first, and where the earthquake was.

#include <array>
#include <list>

#include "grid/impact/casualties.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/gazetteer.hpp"
#include "grid/impact/place_search.hpp"
#include "grid/impact/verdict.hpp"
#include "grid/products/print/map_figure.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

/// Intensity rises from 3 at 20 E to 9 at 26 E.
Impact impact_on_slope(const std::vector<Place>& places, float sigma = 0.6F) {
    const Lattice lattice{20, 46, 6 * 3600, 2, 2};
    return assess_impact(lattice, {{3, 9, 3, 9}, {sigma, sigma, sigma, sigma}}, places);
}

Place place_at(std::string name, std::string county, double intensity, std::int64_t population) {
    return {std::move(name), "RO", std::move(county), {17 + intensity, 45}, population};
}

std::string romanian_verdict(const std::vector<Place>& places, float sigma = 0.6F) {
    return verdict_of(impact_on_slope(places, sigma).places, {}).text.in(Language::romanian);
}

}  // namespace

TEST_CASE("a city comes before a hamlet that shook a little more, but not before one that shook far more") {
    const std::vector<Place> places{place_at("Hamlet", "Buzău", 8.3, 720), place_at("City", "Buzău", 7.6, 100'000),
                                    place_at("Capital", "București", 4, 1'700'000)};
    const Impact impact = impact_on_slope(places);
    const auto first = first_by_priority(impact.places, 3);
    CHECK(first[0].place->name == "City");
    CHECK(first[1].place->name == "Hamlet");
    CHECK(impact.places[0].place->name == "Hamlet");
    CHECK(expected_harm_rate(7, 1) > 2 * expected_harm_rate(7, 0));
}

TEST_CASE("the verdict gives the worst level, and then the head of the priority list, with Bucharest as one name") {
    CHECK(romanian_verdict({place_at("A", "Olt", 4.8, 1000)}) == "Nu sunt așteptate avarii.");
    CHECK(romanian_verdict({place_at("A", "Olt", 4.8, 1000)}, 1.2F) == "Avarii ușoare posibile în A.");
    CHECK(romanian_verdict({place_at("A", "Olt", 7, 10), place_at("B", "Olt", 7, 900),
                            place_at("C", "Dolj", 6, 1'000'000)}) == "Avarii probabile. Prioritar: C, B și A.");
    CHECK(romanian_verdict({place_at("Village", "Galați", 5.6, 1), place_at("City", "Galați", 3.3, 900'000'000)}, 1) ==
          "Avarii ușoare posibile în Village.");
    std::vector<Place> places;
    for (const auto* name : {"București Sectorul 1", "Ploiești", "București Sectorul 2", "Buzău", "Mizil"}) {
        places.push_back(place_at(name, std::string_view(name).starts_with("Buc") ? "București" : "Prahova", 8,
                                  9000 - 1000 * std::ssize(places)));
    }
    CHECK(romanian_verdict(places) == "Avarii grave probabile. Prioritar: București, Ploiești și Buzău.");
    places[0].population = places[2].population = 3000;
    CHECK(romanian_verdict(places) == "Avarii grave probabile. Prioritar: Ploiești, Buzău și București.");
    places[2].population = 1000;
    CHECK(romanian_verdict(places) == "Avarii grave probabile. Prioritar: Ploiești, Buzău și Mizil.");
    CHECK(romanian_verdict({places[0], places[2]}) == "Avarii grave probabile în București.");
    CHECK(romanian_verdict({{"Belgrade", "RS", "", {24, 45}, 1000}}) == "Avarii probabile în Belgrad (RS).");
    CHECK(verdict_of({}, {}).text.code == "no_places");
}

TEST_CASE("casualty levels match a separate calculation of the formula") {
    // From Python's statistics.NormalDist. Intensity 4 kills nobody, and 10 counts as 9.
    std::list<Place> places;
    std::vector<ShakenPlace> shaken;
    for (const auto& [intensity, people] :
         {std::pair{4.0, 9'000'000}, {6, 5'000'000}, {7.2, 4'000'000}, {8, 2'000'000}, {10, 100'000}}) {
        shaken.push_back({{intensity}, &places.emplace_back(Place{.population = people})});
    }
    const std::array expected{0.00469, 0.37929, 0.42009, 0.19593};
    for (std::size_t i = 0; i < expected.size(); ++i) {
        CHECK_NEAR(casualty_levels(shaken).at(i).probability, expected.at(i), 1e-5);
    }
    CHECK(casualty_levels({shaken[0]})[0].probability == 1);
}

TEST_CASE("a point is told by its county and a town, or not at all if it is far from every town") {
    Region region{
        .places = {{"Târgu Jiu", "RO", "Gorj", {23.275, 45.04}, 73'000}, {"Runcu", "RO", "Gorj", {23.14, 45.06}, 100}}};
    region.shapes = {{"county", "Gorj", {{{23, 44.5}, {24, 44.5}, {24, 45.3}, {23, 45.3}, {23, 44.5}}}}};
    const Gazetteer gazetteer(region);
    // 0.135° of longitude and 0.095° of latitude are each 10.6 km here.
    CHECK(gazetteer.where({23.14, 45.135}).value_or(Message()).in(Language::romanian) ==
          "jud. Gorj, 15 km NV de Târgu Jiu");
    CHECK_FALSE(gazetteer.where({35, 45}));
}

TEST_CASE("a county is found by its code or its whole name, and never by a part") {
    for (const auto* name : {"BZ", "bz", "Buzău", "BUZAU", "Județul Buzău"}) {
        CHECK(required_county("county", name).name == "Buzău");
    }
    CHECK(find_county("Colți") == nullptr);
    CHECK(find_county("") == nullptr);
}

TEST_CASE("a place is found as people type it") {
    const std::vector<Place> places{place_at("București Sectorul 2", "București", 5, 290'000),
                                    place_at("București Sectorul 3", "București", 5, 370'000),
                                    place_at("Târgu Mureș", "Mureș", 5, 116'000),
                                    place_at("Târgu Jiu", "Gorj", 5, 73'000),
                                    place_at("Râmnicu Vâlcea", "Vâlcea", 5, 93'000),
                                    place_at("Sfântu Gheorghe", "Covasna", 5, 50'000),
                                    place_at("Drobeta-Turnu Severin", "Mehedinți", 5, 80'000),
                                    place_at("Brădeni", "Sibiu", 5, 90'000),
                                    place_at("Brad", "Hunedoara", 5, 12'000),
                                    {"Belgrade", "RS", "", {20.5, 44.8}, 1'200'000}};
    const PlaceSearch search(places);
    const auto found = [&](const char* typed) {
        std::string names;
        for (const Place* place : search.find(typed, 8)) {
            names += place->name + ';';
        }
        return names;
    };
    for (const auto* typed : {"sector 3", "Sectorul 3", "sector3", "bucuresti, sect. 3", "S3"}) {
        CHECK(found(typed) == "București Sectorul 3;");
    }
    for (const auto* typed : {"Tg Jiu", "tg. jiu", "Tg-Jiu", "targujiu", "Tîrgu Jiu", "tirgu jiu", "jiu"}) {
        CHECK(found(typed) == "Târgu Jiu;");
    }
    CHECK(found("Rm Valcea") == "Râmnicu Vâlcea;");
    CHECK(found("sf. gheorghe") == "Sfântu Gheorghe;");
    CHECK(found("Tr Severin") == "Drobeta-Turnu Severin;");
    CHECK(found("belgrad") == "Belgrade;");
    CHECK(found("brad") == "Brad;Brădeni;");
    CHECK(found(" .*") == "");
}

TEST_CASE("on paper, each degree is darker than the one below") {
    const auto luma = [](Colour colour) { return 0.299 * colour.red + 0.587 * colour.green + 0.114 * colour.blue; };
    for (int degree = 2; degree <= 10; ++degree) {
        CHECK(luma(zone_colour(degree)) < luma(zone_colour(degree - 1)) - 4);
    }
}

}  // namespace vshake
