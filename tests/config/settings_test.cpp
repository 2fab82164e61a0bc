#include "config/settings.hpp"

#include "config/scenarios.hpp"
#include "config/settings_text.hpp"
#include "config/toml_reader.hpp"
#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/source_geometry.hpp"
#include "tests/support/checks.hpp"

namespace vshake {

TEST_CASE("the commented settings file has every setting, at its default") {
    Settings defaults;
    const auto documented = nlohmann::json::parse(toml_to_json(default_settings_text()).dump());
    CHECK(nlohmann::json::diff(documented, nlohmann::json::parse(to_json(parameters_of(defaults)).dump())).dump() ==
          "[]");
}

TEST_CASE("a settings file changes only what it names, however Windows saved it") {
    const Settings settings =
        parse_settings("\xEF\xBB\xBF[intensity]\r\ntau = 1\r\n[server]\r\nlisten = \"0.0.0.0:80\"\r\n");
    CHECK(settings.map.intensity.model.tau == 1);
    CHECK(settings.map.intensity.model.phi == 0.55);
    CHECK(settings.server.listen == "0.0.0.0:80");
}

TEST_CASE("an action is one text or one for each language, and there is none by default") {
    CHECK(Settings().region.actions == Actions());
    const Settings settings = parse_settings(
        "[server]\npublic_url = 'https://example.org/maps/'\n[actions]\nslight = \"\"\"\r\nSunați\r\n  "
        "primarii.\r\n\"\"\"\n"
        "damage = {en = 'Go.'}\nheavy = {ro = 'Plecați.', en = 'Go now.'}");
    CHECK(settings.server.public_url == "https://example.org/maps");
    CHECK(settings.region.actions ==
          Actions{{{}, {"Sunați primarii.", "Sunați primarii."}, {"Go.", "Go."}, {"Plecați.", "Go now."}}});
}

TEST_CASE("an unknown key or a bad value is named") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"[grid]\ncolums = 5", "grid.colums: is not a setting; known here: west_lon"},
        {"[gird]", "gird: is not a setting"},
        {"grid = 5", "grid: is a section"},
        {"[grid]\ncolumns = 5.5", "grid.columns: is 5.5; it must be a whole number"},
        {"[grid]\ncolumns = 20000\nrows = 20000\nstep_arcsec = 1", "grid: has 20000 x 20000 nodes"},
        {"[grid]\nstep_arcsec = 900", "grid: reaches"},
        {"[intensity]\ntau = nan", "intensity.tau: is nan"},
        {"[intensity]\ntau = \"high\"", "intensity.tau: is \"high\"; it must be a number"},
        {"[vrancea]\nsorensen_form = \"jb\"", "one of auto, epicentral, joyner_boore, rupture"},
        {"[vrancea]\nwest_lon = 30", "vrancea: encloses nothing"},
        {"\n\n[grid", "line 3: "},
        {"[server]\npublic_url = 'maps.example.org'", "server.public_url: is"},
        {"[server]\npublic_url = 'https://example.org/#county=BZ'", "server.public_url: is"},
        {"[actions]\nnone = 'Rest.'", "actions.none: is not a setting; known here: slight, damage, heavy"},
        {"[actions]\nheavy = {fr = 'Allez.'}", "actions.heavy.fr: is not a setting; known here: ro, en"},
        {"[actions]\nheavy = '" + std::string(801, 'x') + "'", "actions.heavy: "},
    };
    for (const auto& bad : cases) {
        CHECK_CONTAINS(test::input_error_of([&] { parse_settings(bad.first); }), bad.second);
    }
}

TEST_CASE("a key too deep for the stack is refused, as is an absurd table") {
    std::string key = "a";
    std::string table;
    for (int i = 0; i < 200'000; ++i) {
        key += ".a";
        table += i <= 1000 ? "k" + std::to_string(i) + " = 1\n" : "";
    }
    const auto error_of = [](const std::string& toml) { return test::input_error_of([&] { parse_settings(toml); }); };
    CHECK_CONTAINS(error_of(key + " = 1"), "more than 5000 dots");
    CHECK_CONTAINS(error_of(key.substr(0, 10'001) + " = 1"), "nested deeper than 32");
    CHECK_CONTAINS(error_of(table), "more than 1000 keys");
    CHECK(error_of("# " + std::string(6000, '.')) == "(no error)");
}

TEST_CASE("the historical ruptures span the depths of Sørensen's Table 1") {
    const std::vector<std::pair<double, double>> table{{150, 181}, {93, 131}, {125, 148}, {73, 90}, {84.5, 94}};
    const auto earthquakes = historical_earthquakes();
    REQUIRE(earthquakes.size() == table.size());
    for (std::size_t i = 0; i < table.size(); ++i) {
        const SourceGeometry source(earthquakes[i].event.hypocentre, earthquakes[i].event.rupture);
        CHECK_NEAR(source.top_depth_km(), table[i].first, 0.5);
        CHECK_NEAR(2 * source.centre_depth_km() - source.top_depth_km(), table[i].second, 0.5);
    }
}

TEST_CASE("every setting has its help, and the examples of connections load once they are uncommented") {
    Settings defaults;
    for (const auto& parameter : parameters_of(defaults)) {
        CHECK_MESSAGE((!parameter.help.empty() || parameter.value.index() == 0), parameter.key);
    }
    std::string examples;
    const std::string commented = default_settings_text();
    for (const auto line : split(commented, '\n')) {
        if (line.starts_with("# [") || (line.starts_with("# ") && line.find(" = ") != std::string_view::npos)) {
            examples += std::string(line.substr(2)) + '\n';
        }
    }
    const Settings settings = parse_settings(examples);
    CHECK(settings.feeds.at(0).name == "emsc");
    CHECK(settings.peak_sources.at(0).id_from == "emsc");
    CHECK(settings.subscribers.size() == 3);
    CHECK(settings.region.actions != Actions());
}

TEST_CASE("the settings start with what people set, and end with the science's constants") {
    const std::string text = default_settings_text();
    std::size_t position = 0;
    for (const char* heading :
         {"\n[server]", "[[feed]]", "[[sms]]", "\n[storage]", "\n[origin]", "\n[crustal.motion]"}) {
        position = text.find(heading, position);
        REQUIRE_MESSAGE(position != std::string::npos, heading);
    }
    CHECK(text.find("\n[", position + 1) == std::string::npos);
}

TEST_CASE("the reference of settings is the one that the code makes") {
    CHECK_CONTAINS(settings_reference(), "| `max_body_mb` | `16` | 1 to 64 | the largest request |");
    const bool is_current = read_file(test::source_path("docs/settings.md")) == settings_reference();
    CHECK_MESSAGE(is_current, "run: build/vshake manual settings > docs/settings.md");
}

TEST_CASE("the default grid covers Beba Veche, and a file that sets part of its own grid keeps the released edge") {
    CHECK(parse_settings("").map.grid.bounds().contains({20.26, 46.13}));
    CHECK_NEAR(parse_settings("").map.grid.bounds().east, 30.7, 1e-9);
    CHECK(parse_settings("[grid]\nstep_arcsec = 300\ncolumns = 123\nrows = 81").map.grid.west_lon == 20.5);
}

TEST_CASE("the shipped settings for public services are valid") {
    const Settings settings = load_settings(test::source_path("docker/public-services.toml"));
    CHECK(settings.feeds.size() + settings.waveform_sources.size() + settings.peak_sources.size() == 3);
}

}  // namespace vshake
