#include "config/region.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <system_error>

#include "config/shipped_data.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/inputs.hpp"
#include "grid/impact/place_list.hpp"
#include "grid/impact/verdict.hpp"
#include "grid/products/region_geojson.hpp"

namespace vshake {
namespace {

/// More would crowd the map off the bulletin's page.
constexpr std::size_t max_action_bytes = 800;

/// A text that is written over several lines reads as one paragraph.
std::string one_paragraph(const std::string& key, std::string text) {
    std::ranges::replace_if(text, is_control, ' ');
    std::vector<std::string> words;
    for (const auto word : split(text, ' ')) {
        if (!word.empty()) {
            words.emplace_back(word);
        }
    }
    text = joined(words, " ");
    require_plain_text(key, text, max_action_bytes);
    return text;
}

void load_own_places(const std::string& file, Region& region) {
    const std::string place = "region.places_file: " + file;
    try {
        std::vector<std::string> of_file;
        const std::string bytes = read_file(file, max_input_bytes);
        region.places = read_places(bytes, &of_file);
        if (const Document document(bytes); document.json() != nullptr) {
            region.places_source = shortened(text_of(*document.json(), "attribution"), 120);
        }
        for (const auto& warning : of_file) {
            region.warnings.push_back(fmt::format("{}: {}", place, warning));
        }
    } catch (const InputError& error) {
        throw error.within(place);
    } catch (const std::system_error& error) {
        throw InputError(place, "cannot be read: " + error.code().message());
    }
}

}  // namespace

Parameters parameters_of(RegionSettings& settings) {
    return {
        section("region", "Who lives under the map, and who issues it: see docs/impact.md."),
        {"region.places_file", &settings.places_file,
         "places to use instead of the rough shipped ones; `vshake region` makes such a file"},
        {"region.cap_sender", &settings.cap_sender,
         "names you in CAP alerts; make it unique, such as alerts@example.org"},
        {"region.issuer", &settings.issuer, "your organisation, as the bulletin and CAP alerts show it"},
    };
}

Actions take_actions(Json& document) {
    Actions actions;
    Json table{{"actions", document.value("actions", Json::object())}};
    document.erase("actions");
    Parameters parameters;
    for (const auto level : {DamageLevel::slight, DamageLevel::damage, DamageLevel::heavy}) {
        const std::string name(name_of(level));
        BilingualText& action = actions.at(static_cast<std::size_t>(level));
        if (member_of(table["actions"], name.c_str()).is_string()) {
            parameters.push_back({"actions." + name, &action.romanian});
        } else {
            append(parameters,
                   {{"actions." + name + ".ro", &action.romanian}, {"actions." + name + ".en", &action.english}});
        }
    }
    assign(parameters, table);
    for (const auto& parameter : parameters) {
        std::string& text = *std::get<std::string*>(parameter.value);
        text = one_paragraph(parameter.key, text);
    }
    // An instruction in the other language is better than none.
    for (auto& action : actions) {
        action = {action.romanian.empty() ? action.english : action.romanian,
                  action.english.empty() ? action.romanian : action.english};
    }
    return actions;
}

SettingsTable actions_example() {
    const std::string in_each_language = R"({ ro = "...", en = "..." })";
    return {"[actions]",
            "Your own instruction for each level of damage, for the page, the bulletin and the mail. There is none by "
            "default.",
            {{"slight", R"("One text")", "", "when slight damage is possible; one text serves both languages", true},
             {"damage", in_each_language, "", "when damage is likely", true},
             {"heavy", in_each_language, "", "when heavy damage is likely", true}},
            true};
}

Region load_region(const RegionSettings& settings) {
    require_plain_text("region.issuer", settings.issuer, 200);
    require_plain_text("region.cap_sender", settings.cap_sender, 200);
    if (settings.cap_sender.empty() || settings.cap_sender.find_first_of(" ,<&") != std::string::npos) {
        throw InputError("region.cap_sender",
                         "must be a name such as alerts@example.org, with no space, comma, < or &");
    }
    Region region;
    region.has_own_places = !settings.places_file.empty();
    if (region.has_own_places) {
        load_own_places(settings.places_file, region);
    } else {
        region.places = read_places(shipped_file("data/places.csv"));
    }
    region.base_map_geojson = shipped_file("data/base-map.geojson");
    region.shapes = shapes_of(region.base_map_geojson);
    region.cap_sender = settings.cap_sender;
    region.issuer = settings.issuer;
    region.actions = settings.actions;
    return region;
}

}  // namespace vshake
