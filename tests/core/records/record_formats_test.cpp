#include <algorithm>
#include <optional>

#include "core/base/text.hpp"
#include "core/records/measured_station.hpp"
#include "core/records/station_records.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_sac.hpp"

namespace vshake {
namespace {

struct FormatOutcome {
    std::optional<Station> station;
    std::string refusals;

    double pga_cm_s2() const { return station ? station->motion[Quantity::pga].value_or(-1) : -1; }
};

FormatOutcome outcome_of(const std::vector<std::string>& contents, const ColumnOptions& options = {}) {
    std::vector<RecordFile> files(contents.size());
    std::ranges::transform(contents, files.begin(),
                           [](const auto& bytes) { return record_file_in_memory("a", bytes); });
    const RecordCatalogue catalogue = list_records(files, options);
    FormatOutcome outcome;
    auto refused = catalogue.refused;
    for (const auto& entry : catalogue.stations) {
        const MeasuredStation measured = measure_station(entry.second, test::vrancea_event(), {});
        outcome.station = measured.station;
        std::ranges::copy(refusals_of(measured), std::back_inserter(refused));
    }
    for (const auto& refusal : refused) {
        outcome.refusals += fmt::format("{}: {}: {}\n", refusal.name, refusal.field, refusal.reason);
    }
    return outcome;
}

std::string xml_of_one(const std::string& instrument = "HN", const std::string& unit = "M/S**2") {
    return test::synthetic_station_xml("ONE", {27.5, 45.7}, instrument, unit);
}

std::vector<double> minute_of_shaking(double peak = 100) {
    return test::synthetic_shaking(1, peak, 30, 70);
}

}  // namespace

TEST_CASE("a record is refused if its sensitivity's unit contradicts the first stage or the channel's code") {
    const auto with = [](const std::string& instrument, const std::string& unit, const std::string& stage_unit,
                         double stage_gain = 400'000) {
        const std::string stage = fmt::format(
            "<Stage><PolesZeros><InputUnits><Name>{}</Name></InputUnits></PolesZeros>"
            "<StageGain><Value>{}</Value></StageGain></Stage></Response>",
            stage_unit, stage_gain);
        return outcome_of({test::synthetic_miniseed("ONE", instrument + "E", minute_of_shaking(0.5)),
                           replaced(xml_of_one(instrument, unit), "</Response>", stage)});
    };
    CHECK_NEAR(with("HN", "M/S**2", "m/s/s").pga_cm_s2(), 0.5, 0.005);
    CHECK_NEAR(with("HL", "M/S**2", "nm/s**2", 4e-4).pga_cm_s2(), 0.5, 0.005);
    const auto wrong = with("HN", "M/S", "M/S**2");
    CHECK(wrong.pga_cm_s2() == -1);
    CHECK_CONTAINS(wrong.refusals, "XX.ONE HNE: no_response");
    CHECK_CONTAINS(wrong.refusals, "the first stage takes");
    CHECK_CONTAINS(with("HL", "M/S**2", "M/S").refusals, "the first stage takes");
    CHECK_CONTAINS(with("HN", "CM/S**2", "M/S**2").refusals, "the first stage takes");
    CHECK_CONTAINS(with("HN", "M/S", "M/S").refusals, "is that of an accelerometer");
    CHECK_CONTAINS(with("HH", "M/S**2", "M/S**2").refusals, "is that of a seismometer");
}

TEST_CASE("a SAC record in counts gives what miniSEED gives, in either byte order and header version") {
    const Station expected =
        outcome_of({test::synthetic_miniseed("ONE", "HNE", minute_of_shaking()), xml_of_one()}).station.value();
    test::SyntheticSac sac = test::sac_in_counts(minute_of_shaking());
    for (const int version : {6, 7}) {
        for (const bool is_big_endian : {false, true}) {
            sac.version = version;
            sac.is_big_endian = is_big_endian;
            CHECK(is_record_file(sac.bytes()));
            const auto got = outcome_of({sac.bytes(), xml_of_one()});
            CHECK_NEAR(got.pga_cm_s2(), 100, 0.2);
            CHECK(got.station.value().code == "XX.ONE");
            CHECK(got.station.value().time == expected.time);
            CHECK(got.station.value().location == expected.location);
        }
    }
}

TEST_CASE("a SAC record that states an acceleration is in nanometres, at the place in its header") {
    const auto got = outcome_of({test::sac_in_nanometres(minute_of_shaking()).bytes()});
    CHECK_NEAR(got.pga_cm_s2(), 100, 0.2);
    CHECK(got.station.value().location == Location{27.5, 45.75});
}

TEST_CASE("the unit of a SAC record is never guessed") {
    test::SyntheticSac counts = test::sac_in_counts(minute_of_shaking());
    CHECK_CONTAINS(outcome_of({counts.bytes()}).refusals, "is in counts, and no StationXML describes it");
    counts.idep = 8;
    CHECK_CONTAINS(outcome_of({counts.bytes(), xml_of_one()}).refusals, "whole numbers");
    test::SyntheticSac metres{minute_of_shaking(1)};
    CHECK_CONTAINS(outcome_of({metres.bytes(), xml_of_one()}).refusals, "states no unit");
    CHECK_NEAR(outcome_of({metres.bytes()}, {.unit = "m/s2"}).pga_cm_s2(), 100, 0.2);
    metres.idep = 8;
    CHECK_CONTAINS(outcome_of({metres.bytes()}).refusals, "small enough to be in metres");
    CHECK_CONTAINS(outcome_of({metres.bytes()}, {.unit = "m/s2"}).refusals, "--unit says otherwise");
    metres.idep = 6;
    CHECK_CONTAINS(outcome_of({metres.bytes()}).refusals, "neither an acceleration nor a velocity");
}

TEST_CASE("a damaged SAC record is refused with its cause") {
    const std::string sound = test::sac_in_nanometres(minute_of_shaking()).bytes();
    const auto with_word = [&](std::size_t word, const std::string& bytes) {
        return outcome_of({std::string(sound).replace(4 * word, 4, bytes)}).refusals;
    };
    const std::string zero(4, '\0');
    const std::string all_ones(4, '\xFF');
    CHECK_CONTAINS(outcome_of({sound.substr(0, 9000)}).refusals, "truncated");
    CHECK_CONTAINS(outcome_of({sound + sound}).refusals, "header calls for");
    CHECK_CONTAINS(with_word(0, zero), "DELTA");
    CHECK_CONTAINS(with_word(5, all_ones), "B: ");
    CHECK_CONTAINS(with_word(71, zero), "NZJDAY");
    CHECK_CONTAINS(with_word(79, all_ones), "NPTS");
    CHECK_CONTAINS(with_word(105, zero), "evenly spaced");
    CHECK_CONTAINS(with_word(110, zero), "KSTNM");
    CHECK_CONTAINS(with_word(500, all_ones), "no number");
    CHECK_CONTAINS(outcome_of({test::SyntheticSac{std::vector<double>(max_trace_samples + 1)}.bytes()}).refusals,
                   "too_long");
}

TEST_CASE("a record in a format that is not read is refused by the format's name, whatever options are given") {
    std::string numbers;
    std::string unset;
    for (int line = 0; line < 40; ++line) {
        numbers += "1 2 3 4 5\n";
        unset += "-12345.00 -12345.00 -12345.00 -12345.00 -12345.00\n";
    }
    for (const auto& [name, head] : std::vector<std::pair<std::string, std::string>>{
             {"K-NET", "Origin Time       2026/03/04 21:21:00\r\nScale Factor      3920(gal)/6182761\r\nMemo.\r\n"},
             {"COSMOS", "Corrected acceleration    (Format v01.20 with 13 text lines)\n"},
             {"SMC", "2 CORRECTED ACCELEROGRAM\n*\n"},
             {"CSMIP", "Corrected accelerogram   Chan  1: 90 Deg\n200 points of accel data\n"},
             {"GSE2", "BEGIN GSE2.0\nWID2 2026/01/01 00:00:00.000 ONE   HNE      INT\nDAT2\n"},
             {"SLIST", "TIMESERIES XX_ONE__HNE_D, 200 samples, 100 sps, 2026-01-01T00:00:00, SLIST, INTEGER, \n"},
             {"alphanumeric SAC", unset},

             {"SEED", "000001V 010"}}) {
        CHECK(is_record_file(head + numbers));
        const auto got = outcome_of({head + numbers}, {.unit = "gal", .step_s = 0.01});
        CHECK_FALSE(got.station);
        CHECK_CONTAINS(got.refusals, name);
        CHECK_CONTAINS(got.refusals, "which is not read");
    }
    CHECK_CONTAINS(outcome_of({std::string("\x01\0\0\0\x02\x03\0\0\0", 9)}).refusals, "is binary");
}

TEST_CASE("a record wrapped over lines is refused, and channels that resemble each other are not") {
    const auto values = minute_of_shaking();
    const ColumnOptions options{.unit = "gal", .step_s = 0.01};
    for (const std::size_t per_line : {2, 5, 8}) {
        std::string text;
        for (std::size_t i = 0; i < values.size(); ++i) {
            text += fmt::format("{:.4f}{}", values[i] + 666, (i + 1) % per_line == 0 ? '\n' : ' ');
        }
        CHECK_CONTAINS(outcome_of({text}, options).refusals,
                       fmt::format("consecutive samples of one trace, {} to a line", per_line));
    }
    std::string alike = "NS EW\n";
    for (const double value : values) {
        alike += fmt::format("{:.4f} {:.4f}\n", value, 0.98 * value);
    }
    CHECK_NEAR(outcome_of({alike}, options).pga_cm_s2(), 100, 0.2);
}

}  // namespace vshake
