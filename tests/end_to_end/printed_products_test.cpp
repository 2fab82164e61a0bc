#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/geotiff_file.hpp"
#include "tests/support/process.hpp"
#include "tests/support/samples.hpp"

namespace vshake {

TEST_CASE("vshake map writes a one-page bulletin, a map and an impact that agree, and nothing else") {
    const test::TemporaryFolder folder;
    const auto config =
        folder.write("vshake.toml", std::string(test::coarse_grid_toml) + "[region]\nissuer = 'ISU Test'\n");
    const auto event = folder.write("event.json", replaced(std::string(test::event_json), "{",
                                                           R"({"kind": "exercise", "place": "<b>A</b> & B", )"));
    const auto made = test::run_vshake({"map", event, "--out", folder / "out", "--config", config, "--products",
                                        "bulletin.pdf,bulletin-en.pdf,map.png,impact.json"});
    REQUIRE(made.exit_code == 0);
    CHECK(made.errors.empty());
    CHECK(std::distance(std::filesystem::directory_iterator(folder / "out"), {}) == 4);

    const Json impact = Json::parse(read_file(folder / "out/impact.json"));
    std::int64_t people = 0;
    for (const auto& degree : impact.at("degrees")) {
        people += degree.at("population").get<std::int64_t>();
    }
    CHECK(people == impact.at("population_total"));
    CHECK(std::ranges::count_if(impact.at("counties"), [](const Json& one) { return one.at("country") == "RO"; }) ==
          42);

    const auto text_of = [&](const std::string& name) {
        return test::run({"/usr/bin/pdftotext", folder / name, "-"}).output;
    };
    const std::string romanian = text_of("out/bulletin.pdf");
    CHECK(std::ranges::count(romanian, '\f') == 1);
    for (const char* part : {"EXERCIȚIU: acest cutremur nu a avut loc.", "<b>A</b> & B", "ISU Test", "București",
                             "1 ianuarie 2026, 02:00:00 ora României", "Primă estimare", "GeoNames"}) {
        CHECK_CONTAINS(romanian, part);
    }
    const std::string english = text_of("out/bulletin-en.pdf");
    CHECK_CONTAINS(english, "not a count of victims");
    CHECK_CONTAINS(english, impact.at("counties").at(0).at("name").get<std::string>());
    const auto tenths = std::lround(impact.at("population_vi_or_more").get<double>() / 1e5);
    CHECK_CONTAINS(english, std::to_string(tenths / 10) + '.' + std::to_string(tenths % 10) + " M");

    // The exercise's banner, in dark blue, opens the image.
    const test::GeoTiffFile image(read_file(folder / "out/map.png"));
    CHECK(image->GetRasterXSize() == 1800);
    CHECK(image.at(1, {60, 60}) == 0x1f);
    CHECK(image.at(3, {60, 60}) == 0xa3);
}

}  // namespace vshake
