#include <algorithm>
#include <optional>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/records/measured_station.hpp"
#include "core/records/station_records.hpp"
#include "core/waveforms/station_xml.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_sac.hpp"

namespace vshake {
namespace {

struct FormatOutcome {
    std::optional<Station> station;
    std::string refusals;
    std::string warnings;

    double pga_cm_s2() const { return station ? station->motion[Quantity::pga].value_or(-1) : -1; }
};

FormatOutcome outcome_of(const std::vector<std::string>& contents, const ColumnOptions& options = {},
                         const std::optional<Event>& event = test::vrancea_event()) {
    std::vector<RecordFile> files(contents.size());
    std::ranges::transform(contents, files.begin(),
                           [](const auto& bytes) { return record_file_in_memory("a", bytes); });
    const RecordCatalogue catalogue = list_records(files, options);
    FormatOutcome outcome;
    auto refused = catalogue.refused;
    for (const auto& entry : catalogue.stations) {
        const MeasuredStation measured = measure_station(entry.second, event, {});
        outcome.station = measured.station;
        outcome.warnings += joined(warnings_of(measured), "\n");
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

std::string record_fault(const std::string& name) {
    return read_file(test::source_path("tests/faults/" + name));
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
    CHECK_CONTAINS(outcome_of({metres.bytes()}, {.unit = "m/s"}).refusals, "is an acceleration by its IDEP");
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

TEST_CASE("a stated unit goes before a SAC record's IDEP, with a warning") {
    const auto got = outcome_of({record_fault("sac-unit-option-refused/XX.TEST.HNE.sac")}, {.unit = "g"}, std::nullopt);
    CHECK_NEAR(got.pga_cm_s2(), 19.6, 0.1);
    CHECK_CONTAINS(got.warnings, "XX.TEST HNE is read in g, as --unit says");

    test::SyntheticSac counts = test::sac_in_counts(minute_of_shaking());
    counts.idep = 8;
    CHECK_NEAR(outcome_of({counts.bytes(), xml_of_one()}, {.unit = "g"}).pga_cm_s2(), 100, 0.2);
    const auto velocity = outcome_of({test::SyntheticSac{minute_of_shaking(0.005), 7}.bytes()}, {.unit = "m/s"});
    CHECK_NEAR(velocity.station.value().motion[Quantity::pgv].value(), 0.5, 0.005);
}

TEST_CASE("a sensitivity that its stages contradict by over 5 % is used, with a warning") {
    const std::string record = record_fault("sensitivity-contradicts-stages/record.mseed");
    const std::string xml = record_fault("sensitivity-contradicts-stages/station.xml");
    const auto with = [&](const std::string& changed) { return outcome_of({record, changed}, {}, std::nullopt); };
    CHECK_NEAR(with(xml).pga_cm_s2(), 500, 5);
    CHECK_CONTAINS(with(xml).warnings, "is 40000, but the stages' gains multiply to 400000");
    CHECK_CONTAINS(with(xml).warnings, "10 times too large");
    const auto is_doubted = [](const std::string& changed) {
        Inventory inventory;
        add_station_xml(changed, inventory);
        const ChannelEpoch& epoch = inventory.epochs.at("XX.TEST..HNE").at(0);
        CHECK(epoch.unusable.empty());
        return !epoch.doubt.empty();
    };
    CHECK(is_doubted(replaced(xml, ">400000<", ">42400<")));
    CHECK(is_doubted(replaced(xml, ">400000<", ">37600<")));
    CHECK_FALSE(is_doubted(replaced(xml, ">400000<", ">-41600<")));
    CHECK_FALSE(is_doubted(replaced(xml, "<Value>400000</Value>", "")));
    // 40,000 counts for a metre are 0.00004 for a nanometre.
    CHECK_FALSE(is_doubted(replaced(replaced(xml, ">400000<", ">4e-5<"), "<PolesZeros><InputUnits><Name>M/S**2",
                                    "<PolesZeros><InputUnits><Name>NM/(S**2)")));
    // One pole at 1 Hz passes 1 / sqrt(2) of the gain that is stated at 0 Hz.
    CHECK_FALSE(is_doubted(replaced(replaced(xml, ">400000<", ">56569<"),
                                    "</PolesZeros><StageGain><Value>1</Value><Frequency>1",
                                    "<Pole><Real>-6.2832</Real><Imaginary>0</Imaginary></Pole></"
                                    "PolesZeros><StageGain><Value>1</Value><Frequency>0")));
}

TEST_CASE("a unit is read in its usual spellings, and nothing else is taken for one") {
    const auto check = [](std::string_view spellings, Sensor sensor, double in_cm) {
        for (const auto spelling : split(spellings, ',')) {
            INFO(std::string(spelling));
            CHECK(parse_motion_unit(spelling).value().sensor == sensor);
            CHECK(parse_motion_unit(spelling).value().in_cm == doctest::Approx(in_cm).scale(0));
        }
    };
    check("NM/(S**2),nm/s^2,(nm/s)/s,nanometers/second**2", Sensor::accelerometer, 1e-7);
    check("M/S/S,m/(s*s),m s-2,m.s^-2,m·s⁻²,m/sec²,m_s2,mps2,m/s^{2},Metres per second squared", Sensor::accelerometer,
          100);
    check("Gal,gals,CM/SEC/SEC,[cm/s2],centimeters per second per second", Sensor::accelerometer, 1);
    check("\u00B5g,\u03BCg,micro g", Sensor::accelerometer, 980.665e-6);
    check("M/S,m s-1,m*s**-1,meters per second,m_per_s", Sensor::seismometer, 100);
    check("um/s,microns/sec", Sensor::seismometer, 1e-4);
    for (const auto other : split("m,ms,s,V,COUNTS,PA,rad/s,m/s**3,(m/s)**2,m/m,km/s,kg,m**2/s,1/s,", ',')) {
        INFO(std::string(other));
        CHECK_FALSE(parse_motion_unit(other));
    }
}

TEST_CASE("a channel with one-sided glitches is refused, and the station has the other's peak") {
    const auto got = outcome_of({record_fault("glitch-taken-as-peak/record.txt")}, {}, std::nullopt);
    CHECK_CONTAINS(got.refusals, "XX.TEST EW: spike");
    CHECK_NEAR(got.pga_cm_s2(), 150, 1.5);
}

}  // namespace vshake
