#include "core/records/station_records.hpp"

#include <algorithm>
#include <future>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/records/series.hpp"
#include "core/waveforms/catalogue.hpp"
#include "core/waveforms/miniseed_record.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

using test::synthetic_miniseed;
using test::synthetic_record_bytes;
using test::synthetic_shaking;

/// 131 km from the hypocentre of vrancea_event(), so its S wave comes at about 30 s.
constexpr Location station_site{27.5, 45.7};

RecordedStations processed_with_xml(const std::string& miniseed,
                                    const std::optional<Event>& event = test::vrancea_event(),
                                    const std::string& xml = test::synthetic_station_xml("ONE", station_site)) {
    return process_records({{"one.mseed", miniseed}, {"one.xml", xml}}, event, {});
}

std::string refusals_in(const RecordedStations& result) {
    std::string text;
    for (const auto& refusal : result.refused) {
        text += fmt::format("{}: {}: {}\n", refusal.name, refusal.field, refusal.reason);
    }
    return text;
}

std::vector<NamedFile> shared_records(const std::string& folder) {
    std::vector<NamedFile> files;
    for (const auto& path : event_files_in(test::shared_path("data/records/" + folder))) {
        if (auto bytes = test::read_shared(path); is_record_file(bytes)) {
            files.push_back({path.filename(), std::move(bytes)});
        }
    }
    return files;
}

std::string columns_of(const std::string& head, const std::string& separator, bool with_time) {
    std::string text = head;
    const auto north = synthetic_shaking(1, 50, 2, 40);
    const auto east = synthetic_shaking(2, 70, 2, 40);
    for (std::size_t i = 0; i < north.size(); ++i) {
        text += (with_time ? fmt::format("{:.2f}{}", static_cast<double>(i) / 100, separator) : "") +
                fmt::format("{:.4f}{}{:.4f}\n", north[i], separator, east[i]);
    }
    return text;
}

}  // namespace

TEST_CASE("miniSEED with StationXML gives a station with the peaks of its larger horizontal") {
    const auto result = processed_with_xml(test::synthetic_station_miniseed("ONE", 100));
    CHECK(refusals_in(result).empty());
    CHECK(result.warnings.empty());
    REQUIRE(result.stations.size() == 1);
    const Station& station = result.stations[0];
    CHECK(station.code == "XX.ONE");
    CHECK(station.source == "records");
    CHECK(station.location == station_site);
    CHECK(station.channels.size() == 3);
    CHECK_NEAR(station.motion[Quantity::pga].value(), 100, 0.2);
    CHECK_NEAR(seconds_between(test::vrancea_event().time, station.time.value()), 35, 5);
    // The burst's energy is a gamma distribution of shape 3 and scale 2 s.
    CHECK_NEAR(station.d5_95_s.value(), 2 * (6.296 - 0.818), 1.5);
    const Json details = Json::parse(result.details.at("XX.ONE"));
    const Json& east = details.at("components").at(0);
    CHECK(east.at("name") == "HNE");
    CHECK(east.at("trace").at("min_cm_s2").size() == 600);
    CHECK(east.at("response_spectrum").at("period_s").size() == east.at("response_spectrum").at("psa_cm_s2").size());
    CHECK(east.at("intensity_spectrum").at("frequency_hz").back() == 16);
}

TEST_CASE("miniSEED records give the same station in any order, split over files, repeated, and on any thread") {
    const std::string whole = test::synthetic_station_miniseed("ONE", 100);
    std::vector<std::string> records;
    for (std::size_t at = 0; at < whole.size(); at += synthetic_record_bytes) {
        records.push_back(whole.substr(at, synthetic_record_bytes));
    }
    records.push_back(records[35]);
    std::ranges::shuffle(records, std::mt19937(1));
    const std::string mixed = joined(records, "");
    auto beside = std::async(std::launch::async, [&] { return processed_with_xml(whole); });
    const auto result = process_records({{"a", mixed.substr(0, 100 * synthetic_record_bytes)},
                                         {"xml", test::synthetic_station_xml("ONE", station_site)},
                                         {"b", mixed.substr(100 * synthetic_record_bytes)}},
                                        test::vrancea_event(), {});
    REQUIRE(result.stations.size() == 1);
    CHECK(result.stations == beside.get().stations);
}

TEST_CASE("a faulty channel of a record is refused by name, and never gives the peak") {
    const std::string north = synthetic_miniseed("ONE", "HNN", synthetic_shaking(2, 50));
    const auto shaking = synthetic_shaking(1, 100);
    const std::string east = synthetic_miniseed("ONE", "HNE", shaking);
    const auto changed = [&](auto change) {
        auto values = shaking;
        change(values);
        return synthetic_miniseed("ONE", "HNE", values);
    };
    const auto with_byte = [&](std::size_t offset, char byte) {
        return std::string(east).replace(33 * synthetic_record_bytes + offset, 1, 1, byte);
    };
    const std::vector<std::pair<std::string, std::string>> cases{
        {"gap", std::string(east).erase(33 * synthetic_record_bytes, synthetic_record_bytes)},
        {"gap", with_byte(6, '?')},
        {"gap", changed([](auto& values) { std::fill_n(values.begin() + 3300, 100, 0); })},
        {"overlap", east + synthetic_miniseed("ONE", "HNE", synthetic_shaking(9, 100))},
        {"spike", changed([](auto& values) { values[1000] = 900; })},
        {"spike", changed([](auto& values) {
             std::for_each(values.begin() + 9000, values.end(), [](double& value) { value += 900; });
         })},
        {"dead", changed([](auto& values) { values.assign(values.size(), 3); })},
        {"dead", synthetic_miniseed("ONE", "HNE", synthetic_shaking(1, 0.5))},
        {"no_signal", changed([](auto& values) {
             std::mt19937 random(1);
             std::ranges::generate(values, [&] { return test::uniform(random, -200, 200); });
         })},
        {"truncated", east.substr(0, 50 * synthetic_record_bytes + 200)},
        {"truncated", synthetic_miniseed("ONE", "HNE", synthetic_shaking(1, 100, 36, 42))},
        {"impossible", synthetic_miniseed("ONE", "HNE", synthetic_shaking(1, 50'000))},
        {"corrupt", with_byte(30, 0x7F)},
        {"calibration", with_byte(36, 1)},
    };
    for (const auto& [code, bytes] : cases) {
        const auto result = processed_with_xml(north + bytes);
        const std::string account = code + std::string(" gave ") + refusals_in(result);
        INFO(account);
        REQUIRE(result.refused.size() == 1);
        CHECK(result.refused[0].name == "XX.ONE HNE");
        CHECK(result.refused[0].field == code);
        CHECK_NEAR(result.stations.at(0).motion[Quantity::pga].value(), 50, 0.1);
        CHECK_CONTAINS(joined(result.warnings, "\n"), "one sound horizontal");
    }
    const auto clipped = processed_with_xml(
        north + changed([](auto& values) {
            std::ranges::for_each(values, [](double& value) { value = std::clamp(value, -60.0, 60.0); });
        }));
    CHECK_CONTAINS(clipped.stations.at(0).fault, "HNE clipped");
    CHECK_FALSE(clipped.stations.at(0).motion[Quantity::pga]);
}

TEST_CASE("a gap in a record is borne where the event does not reach") {
    std::string east = synthetic_miniseed("ONE", "HNE", synthetic_shaking(1, 100));
    east.erase(110 * synthetic_record_bytes, synthetic_record_bytes)
        .erase(3 * synthetic_record_bytes, synthetic_record_bytes);
    CHECK_NEAR(processed_with_xml(east).stations.at(0).motion[Quantity::pga].value(), 100, 0.2);
    CHECK_CONTAINS(refusals_in(processed_with_xml(east, std::nullopt)), "gap");
}

TEST_CASE("a record of another time is refused, and a later earthquake in a long one is left out") {
    const std::string later = synthetic_miniseed("ONE", "HNE", synthetic_shaking(1, 500), 3600);
    const auto refused = processed_with_xml(later);
    CHECK(refused.stations.empty());
    CHECK_CONTAINS(refusals_in(refused), "XX.ONE HNE: wrong_time");
    CHECK_NEAR(processed_with_xml(test::synthetic_station_miniseed("ONE", 100) + later)
                   .stations.at(0)
                   .motion[Quantity::pga]
                   .value(),
               100, 0.2);
}

TEST_CASE("the counts of a record are never used without one sensitivity that fits") {
    const std::string miniseed = test::synthetic_station_miniseed("ONE", 100);
    const std::string xml = test::synthetic_station_xml("ONE", station_site);
    const auto with = [&](const std::string& from, const std::string& to) {
        return processed_with_xml(miniseed, test::vrancea_event(), replaced(xml, from, to));
    };
    CHECK_NEAR(with("M/S**2", "cm/s**2").stations.at(0).motion[Quantity::pga].value(), 1, 0.002);
    CHECK_CONTAINS(refusals_in(with("M/S**2", "Pa")), "neither an acceleration nor a velocity");
    CHECK_CONTAINS(refusals_in(with("2020-01-01", "2027-01-01")), "no StationXML describes it");
    CHECK_CONTAINS(refusals_in(with("InstrumentSensitivity", "Other")), "level=response");
    CHECK_CONTAINS(refusals_in(with("</Network>", "")), "one.xml");
    CHECK_CONTAINS(refusals_in(with("45.7", "145.7")), "lat");
    CHECK_CONTAINS(
        refusals_in(process_records({{"a", miniseed}, {"b", xml}, {"c", replaced(xml, "400000", "800000")}}, {}, {})),
        "two different sensitivities");
}

TEST_CASE("a seismometer's record gives the amplitude that an accelerometer beside it gives") {
    const auto acceleration = synthetic_shaking(1, 5);
    const auto velocity = integral_of(acceleration, 0.01);
    const auto by_seismometer = [&](const std::string& instrument, const std::vector<double>& values) {
        return processed_with_xml(synthetic_miniseed("ONE", instrument + "E", values), test::vrancea_event(),
                                  test::synthetic_station_xml("ONE", station_site, instrument, "m/s"));
    };
    const Station expected = processed_with_xml(synthetic_miniseed("ONE", "HNE", acceleration)).stations.at(0);
    const Station got = by_seismometer("HH", velocity).stations.at(0);
    CHECK_NEAR(got.wood_anderson_mm.value() / expected.wood_anderson_mm.value(), 1, 0.02);
    CHECK_NEAR(got.motion[Quantity::pgv].value() / expected.motion[Quantity::pgv].value(), 1, 0.01);
    CHECK_NEAR(got.motion[Quantity::pga].value(), 5, 0.25);
    CHECK_CONTAINS(refusals_in(by_seismometer("EH", velocity)), "short-period");
    CHECK_CONTAINS(refusals_in(by_seismometer("HH", synthetic_shaking(1, 1.3))), "clipped");
}

TEST_CASE("a record's Wood-Anderson amplitude is that of the start of the S wave") {
    auto values = synthetic_shaking(1, 10);
    const auto amplitude_mm = [&](const std::optional<Event>& event) {
        return processed_with_xml(synthetic_miniseed("ONE", "HNE", values), event)
            .stations.at(0)
            .wood_anderson_mm.value();
    };
    const double alone_mm = amplitude_mm(test::vrancea_event());
    std::ranges::transform(values, synthetic_shaking(1, 100, 60), values.begin(), std::plus());
    CHECK_NEAR(amplitude_mm(test::vrancea_event()) / alone_mm, 1, 0.01);
    CHECK(amplitude_mm(std::nullopt) > 5 * alone_mm);
}

TEST_CASE("columns of a record read the same however they are saved") {
    const std::string place = "# station: XX.TWO\n# lon: 27.5\n# lat: 45.7\n";
    const std::string plain = columns_of(place + "# unit: cm/s2\n# dt = 0.01 s\nNS EW\n", " ", false);
    const auto expected = process_records({{"a", plain}}, {}, {}).stations;
    CHECK_NEAR(expected.at(0).motion[Quantity::pga].value(), 70, 0.01);
    for (const std::string& text : {
             "\xEF\xBB\xBF" + replaced(plain, "\n", "\r\n"),
             columns_of(place + "time_s,NS_cm_s2,EW_cm_s2\n", ",", true),
             columns_of(place + "\nTime (s)\tNS (gal)\tEW [cm/s^2]\n\n", "\t", true),
             place + replaced(columns_of("t;NS (cm/s²);EW (cm/s²)\n", ";", true), ".", ","),
         }) {
        CHECK(is_record_file(text));
        const Station got = process_records({{"a", text}}, {}, {}).stations.at(0);
        CHECK(got.motion[Quantity::pga] == expected[0].motion[Quantity::pga]);
        CHECK_NEAR(got.motion[Quantity::pgv].value(), expected[0].motion[Quantity::pgv].value(), 1e-9);
    }
}

TEST_CASE("the unit and the time step of a record in columns are never guessed") {
    const auto refusal_of = [](const std::string& text) {
        return refusals_in(process_records({{"a.txt", text}}, {}, {}));
    };
    CHECK_CONTAINS(refusal_of(columns_of("# dt: 0.01\n", " ", false)), "a.txt: unit: is not stated");
    CHECK_CONTAINS(refusal_of(columns_of("# unit: g\n", " ", false)), "a.txt: time step: is not stated");
    CHECK_CONTAINS(refusal_of(columns_of("# unit: g\ntime NS(gal) EW(gal)\n", " ", true)), "contradicts");
    CHECK_CONTAINS(refusal_of(columns_of("time(ms) NS(gal) EW(gal)\n", " ", true)), "must be in seconds");
    CHECK_CONTAINS(refusal_of(columns_of("# unit: gal\n# dt: 0.01\n", " ", true)), "rises evenly");
    const std::string timed = columns_of("time,NS (gal),EW (gal)\n", ",", true);
    CHECK_CONTAINS(refusal_of(timed), "no_coordinates");
    CHECK_CONTAINS(refusal_of(replaced(timed, "\n5.00,", "\n#")), "4.99 s is followed by 5.01 s");
    CHECK_CONTAINS(refusal_of(replaced(timed, "\n5.00,", "\n5.00,x")), "line 502");
    CHECK_CONTAINS(refusal_of(timed + "40.00,1"), "truncated");
}

TEST_CASE("no origin, rupture or table of stations is taken for a record") {
    for (const std::string_view text : std::initializer_list<std::string_view>{
             "", test::event_json, test::stations_csv, "time,lon,lat,pga_cm_s2\n1,26,45,3\n", "26 45 90\n27 46 100\n",
             "<!-- FDSNStationXML --><earthquake id='a'/>"}) {
        CHECK_FALSE(is_record_file(text));
    }
}

TEST_CASE("no real origin, rupture or table of stations is taken for a record") {
    REQUIRE_SHARED_DATA();
    for (const char* folder : {"data/formats", "data/crustal", "cases"}) {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(test::shared_path(folder))) {
            if (entry.is_regular_file()) {
                INFO(entry.path().string());
                const std::string bytes = test::read_shared(entry.path());
                CHECK(is_record_file(bytes) == (bytes.find("<FDSNStationXML") != std::string::npos));
            }
        }
    }
}

TEST_CASE("too many record files are refused at once") {
    CHECK_CONTAINS(test::input_error_of([] { process_records(std::vector<NamedFile>(max_record_files + 1), {}, {}); }),
                   "the limit is 20000");
}

TEST_CASE("an ESM record gives the peak in its header, unless it is cut short") {
    REQUIRE_SHARED_DATA();
    auto files = shared_records("esm-ascii-2019");
    const Event event{"greece", parse_time("time", "2019-07-28T16:09:08Z"), {{23.551, 38.137}, 10}};
    const Station station = process_records(files, event, {}).stations.at(0);
    CHECK(station.code == "HI.ARS1");
    CHECK(station.location == Location{22.7293, 37.6349});
    CHECK(station.channels.at(0).amplitudes.at(0).value == 0.300022);
    CHECK(process_records(files, test::vrancea_event(), {}).stations.empty());
    files[0].bytes.resize(100'000);
    CHECK_CONTAINS(refusals_in(process_records(files, event, {})), "HI.ARS1 HNE: truncated");
}

TEST_CASE("an AT2 record is measured in g, and is refused for a map as it has no coordinates") {
    REQUIRE_SHARED_DATA();
    const std::string text = test::read_shared("data/records/el-centro-1940/RSN6_IMPVALL.I_I-ELC180-hor1.AT2");
    const std::vector files{record_file_in_memory("180.AT2", text)};
    const ListedTrace listed = list_records(files).stations.begin()->second.at(0);
    CHECK(listed.header.orientation == Orientation::horizontal);
    CHECK_NEAR(peak_of(listed.load({}).samples) / 980.665, 0.2808, 1e-4);
    CHECK_CONTAINS(refusals_in(process_records({{"180.AT2", text}}, {}, {})), "no_coordinates");
}

TEST_CASE("the Zagreb record honours a sensitivity in nanometres, and no damage to it becomes a peak") {
    REQUIRE_SHARED_DATA();
    auto files = shared_records("mseed-zagreb-2020");
    const Event event{"zagreb", parse_time("time", "2020-03-22T05:24:03.828Z"), {{15.9662, 45.8972}, 10}};
    const auto result = process_records(files, event, {});
    CHECK(refusals_in(result).empty());
    // Mw 5.4 at 65 km: a few hundredths of g, and about 1 cm/s.
    const double pga_cm_s2 = result.stations.at(0).motion[Quantity::pga].value();
    CHECK_NEAR(std::log10(pga_cm_s2), 1.3, 0.3);
    CHECK_NEAR(std::log10(result.stations.at(0).motion[Quantity::pgv].value()), 0, 0.3);

    files = {files.front(), files.back()};
    std::mt19937 random(3);
    int refused = 0;
    for (int trial = 0; trial < 150; ++trial) {
        auto damaged = files;
        const std::size_t offset = random() % 54 * 512 + random() % (trial % 2 == 0 ? 64 : 512);
        damaged[0].bytes.at(offset) = static_cast<char>(random());
        INFO("byte ", offset);
        const auto got = process_records(damaged, event, {});
        if (!got.stations.empty() && got.stations[0].motion[Quantity::pga]) {
            CHECK_NEAR(*got.stations[0].motion[Quantity::pga] / pga_cm_s2, 1, 0.01);
        } else {
            CHECK_FALSE(got.refused.empty());
            ++refused;
        }
    }
    CHECK(refused > 50);
}

TEST_CASE("a record that would mislead libmseed is no record") {
    const std::string sound = synthetic_miniseed("ONE", "HNE", std::vector<double>(100));
    const auto is_read = [](const std::string& bytes) {
        return read_miniseed_record(bytes, MiniseedPart::header).has_value();
    };
    // Blockettes of eight bytes follow the first, over the samples.
    const auto with_blockettes = [&](int count, int type, int first_word) {
        std::string bytes = sound + std::string(512, '\0');
        bytes[54] = 10;  // 2^10 bytes
        const auto put = [&](int offset, int word) {
            bytes[offset] = static_cast<char>(word >> 8);
            bytes[offset + 1] = static_cast<char>(word);
        };
        for (int offset = 56; offset < 56 + 8 * count; offset += 8) {
            put(offset - 6, offset);
            put(offset, type);
            put(offset + 2, 0);
            put(offset + 4, first_word);
        }
        return bytes;
    };
    CHECK(is_read(with_blockettes(63, 1001, 0)));
    CHECK_FALSE(is_read(with_blockettes(64, 1001, 0)));
    CHECK(is_read(with_blockettes(1, 2000, 15)));
    CHECK_FALSE(is_read(with_blockettes(1, 2000, 5)));
    CHECK_FALSE(is_read(std::string(sound).replace(20, 2, "\xFF\xFF")));  // the year
}

TEST_CASE("StationXML documents joined into one file are all read, up to a limit on channels") {
    const std::string miniseed = synthetic_miniseed("ONE", "HNE", synthetic_shaking(1, 50));
    const std::string xml = test::synthetic_station_xml("ONE", station_site);
    const auto joined_files = processed_with_xml(miniseed, std::nullopt, replaced(xml, "ONE", "TWO") + xml);
    CHECK(refusals_in(joined_files).empty());
    CHECK(joined_files.stations.size() == 1);

    std::string channels;
    for (int i = 0; i < 100'000 - 2; ++i) {
        channels += "<Channel/>";
    }
    const auto crowded = process_records(
        {{"a.xml", xml},
         {"b.xml", "<FDSNStationXML><Network><Station>" + channels + "</Station></Network></FDSNStationXML>"}},
        std::nullopt, {});
    CHECK_CONTAINS(refusals_in(crowded), "b.xml: Channel: is listed more than 100000 times");
}

TEST_CASE("a record file that the disk fails to give is marked for another attempt, and a faulty one is not") {
    const test::TemporaryFolder folder;
    const std::filesystem::path faulty = folder.write("faulty.mseed", test::synthetic_station_miniseed("ONE", 100));
    CHECK_FALSE(process_record_files({faulty}, test::vrancea_event(), {}).has_unread_file);
    CHECK(process_record_files({faulty, folder / "gone.mseed"}, test::vrancea_event(), {}).has_unread_file);
}

}  // namespace vshake
