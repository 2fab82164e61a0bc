#include "config/settings.hpp"
#include "config/toml_reader.hpp"
#include "core/formats/encoding.hpp"
#include "grid/prediction/calibration.hpp"
#include "tests/fuzz/targets/properties.hpp"
#include "tests/fuzz/targets/targets.hpp"

namespace vshake::test {
namespace {

void check_calibration(std::string_view bytes) {
    const std::string text = decode_text(bytes);
    const Json json = parse_json(text);
    require_that(json == Json::parse(text), "parse_json() agrees with the library's own parser");
    const std::string written = to_file_text(calibration_from_json(json));
    require_that(without_refusal([&] { return to_file_text(calibration_from_json(parse_json(written))); }) == written,
                 "a calibration is read as it was written");
}

Seeds seeds_of_calibration() {
    Calibration calibration;
    calibration.crustal.events = {"2026-01-01T00:00:00Z"};
    calibration.crustal.stations = {{"XX.AAA", {26.1, 44.4}, 3}};
    calibration.faulty_stations = {{"XX.BBB", 4, -1.5}};
    return {to_text(to_json(calibration))};
}

void check_settings(std::string_view bytes) {
    // Reading settings opens the files that these two name. It contacts no address.
    const std::string keys = to_text(toml_to_json(bytes));
    if (keys.find("calibration\":") != std::string::npos || keys.find("raster\":") != std::string::npos) {
        throw InputError("settings", "name a file, which a fuzzer must not open");
    }
    Settings settings = parse_settings(bytes);
    const Json recorded = to_json(parameters_of(settings));
    Settings restored;
    without_refusal([&] { assign(parameters_of(restored), parse_json(to_text(recorded))); });
    require_that(to_json(parameters_of(restored)) == recorded, "settings are restored as they were recorded");
}

Seeds seeds_of_settings() {
    return {
        "# Synthetic\n[server]\nlisten = '127.0.0.1:0'\nprivate_reads = true\nmax_connections = 1_000\n"
        "[grid]\nstep_arcsec = 3e2\ncolumns = 0x7B\nrows = 81\n[intake]\npriority = [\"a\", '''b''']\n",
        "log.level = \"debug\"\nregion = { issuer = \"\"\"Ia\\u0219i\"\"\" }\n\"storage\".self_test_hours = +0.5\n",
        "[[feed]]\nname = \"a\"\nurl = \"http://127.0.0.1/query\"\nformat = \"text\"\n"
        "[[peaks]]\nname = \"b\"\nurl = \"http://127.0.0.1/{id}\"\nid_from = \"a\"\n"
        "[[webhook]]\nname = \"c\"\nurl = \"http://127.0.0.1/\"\nsecret = \"0123456789abcdef\"\n"};
}

}  // namespace

FuzzTarget calibration_target() {
    return {"calibration", check_calibration, seeds_of_calibration};
}

FuzzTarget settings_target() {
    return {"settings", check_settings, seeds_of_settings};
}

}  // namespace vshake::test
