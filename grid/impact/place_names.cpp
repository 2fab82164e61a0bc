#include "grid/impact/place_names.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "core/base/json.hpp"

namespace vshake {
namespace {

/// Towns and regions abroad, as the shipped places call them, that Romanian has its own name for.
constexpr auto exonyms = std::to_array<Phrase>({{"Belgrad", "Belgrade"},
                                                {"Belgrad", "Grad Beograd"},
                                                {"Cernăuți", "Chernivtsi"},
                                                {"Cetatea Albă", "Bilhorod-Dnistrovskyi"},
                                                {"Chilia Nouă", "Kiliya"},
                                                {"Debrețin", "Debrecen"},
                                                {"Dobrici", "Dobrich"},
                                                {"Ismail", "Izmail"},
                                                {"Macedonia de Nord", "North Macedonia"},
                                                {"Panciova", "Pančevo"},
                                                {"Plevna", "Pleven"},
                                                {"Priștina", "Pristina"},
                                                {"Sofia-oraș", "Grad Sofiya"},
                                                {"Tighina", "Bender"},
                                                {"Transcarpatia", "Zakarpattia"},
                                                {"Turtucaia", "Tutrakan"},
                                                {"Vârșeț", "Vršac"},
                                                {"Șumen", "Shumen"}});

}  // namespace

std::string name_in(Language language, const std::string& name, const std::string& country) {
    const auto* found = country == "RO" ? exonyms.end() : std::ranges::find(exonyms, name, &Phrase::english);
    return found == exonyms.end() ? name : found->in(language);
}

std::string name_abroad(Language language, const std::string& name, const std::string& country) {
    return country == "RO" ? name : name_in(language, name, country) + " (" + country + ')';
}

Json with_romanian_name(Json object) {
    const std::string name = object.at("name");
    if (std::string romanian = name_in(Language::romanian, name, object.at("country")); romanian != name) {
        object["name_ro"] = std::move(romanian);
    }
    return object;
}

}  // namespace vshake
