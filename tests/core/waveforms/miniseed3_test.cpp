#include <map>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "core/records/station_records.hpp"
#include "core/waveforms/miniseed_record.hpp"
#include "core/waveforms/seedlink_reader.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake {
namespace {

struct DecodedChannel {
    std::int64_t start_us = 0;
    double rate_hz = 0;
    std::vector<double> counts;

    bool operator==(const DecodedChannel&) const = default;
};

std::map<std::string, DecodedChannel> channels_in(std::string_view bytes) {
    std::map<std::string, DecodedChannel> channels;
    const auto unread = visit_miniseed_records(bytes, [&](const MiniseedRecord& header, std::size_t offset) {
        const auto record = read_miniseed_record(bytes.substr(offset), MiniseedPart::samples).value();
        CHECK_FALSE(record.fault);
        auto& counts =
            channels
                .try_emplace(header.network + '.' + header.station + '.' + header.location + '.' + header.channel,
                             DecodedChannel{header.start_us, header.rate_hz})
                .first->second.counts;
        counts.insert(counts.end(), record.counts.begin(), record.counts.end());
    });
    CHECK(unread.count == 0);
    return channels;
}

std::string reference_file(const std::string& name) {
    return test::read_shared("data/miniseed3/" + name);
}

/// Synthetic: 120 s that reach 50 cm/s2, in records of a second.
std::vector<std::string> records_in_version_3(const std::string& extra_headers = "") {
    const auto values = test::synthetic_shaking(1, 50 * test::synthetic_counts_per_cm);
    std::vector<std::string> records(120);
    for (std::int64_t i = 0; i < 120; ++i) {
        records[i] = test::synthetic_miniseed3("FDSN:XX_AAA__H_N_E", (1'767'225'600 + i) * 1'000'000, 100,
                                               {values.begin() + 100 * i, values.begin() + 100 * (i + 1)},
                                               i == 35 ? extra_headers : "");
    }
    return records;
}

RecordedStations measured_from(const std::vector<std::string>& records) {
    return process_records({{"a.mseed3", joined(records, "")}, {"a.xml", test::synthetic_station_xml("AAA", {26, 45})}},
                           std::nullopt, {});
}

}  // namespace

TEST_CASE("libmseed's reference files hold the same samples in miniSEED 3 as in miniSEED 2") {
    REQUIRE_SHARED_DATA();
    for (const std::string name : {"reference-testdata-float32", "reference-testdata-float64",
                                   "reference-testdata-int16", "reference-testdata-int32", "reference-testdata-steim1",
                                   "reference-testdata-steim2", "testdata-3channel-signal"}) {
        CAPTURE(name);
        const auto channels = channels_in(reference_file(name + ".mseed3"));
        REQUIRE(channels.size() == (name.starts_with("reference") ? 1 : 3));
        CHECK(channels.begin()->second.counts.size() >= 220);
        CHECK((channels == channels_in(reference_file(name + ".mseed2"))));
    }
    const auto fine_time = channels_in(reference_file("reference-testdata-nsec.mseed3")).at("XX.TEST..BHZ");
    CHECK(fine_time.start_us == 1'336'780'800'123'457);  // 2012-05-12T00:00:00.123456789Z
    CHECK(channels_in(reference_file("reference-testdata-oddrate.mseed3")).at("XX.TEST..BHZ").rate_hz == 1080);
    CHECK(channels_in(reference_file("reference-testdata-text.mseed3")).empty());
    CHECK(channels_in(reference_file("reference-testdata-headeronly.mseed3")).empty());
}

TEST_CASE("no changed bit of a miniSEED 3 record gives samples") {
    const std::string record = records_in_version_3().front();
    REQUIRE(read_miniseed_record(record, MiniseedPart::samples).value().counts.size() == 100);
    for (std::size_t bit = 0; bit < 8 * record.size(); ++bit) {
        std::string changed = record;
        changed[bit / 8] = static_cast<char>(changed[bit / 8] ^ (1 << (bit % 8)));
        const auto read = read_miniseed_record(changed, MiniseedPart::samples);
        REQUIRE((!read || read->counts.empty()));
    }
}

TEST_CASE("a file of miniSEED 3 is measured, and its damage and its digitiser's flags are named") {
    auto records = records_in_version_3(R"({"FDSN": {"Flags": {"Spikes": false}, "Time": {"Quality": 100}}})");
    CHECK_NEAR(measured_from(records).stations.at(0).motion[Quantity::pga].value(), 50, 1);
    records[35][100] ^= 1;
    CHECK_CONTAINS(measured_from(records).stations.at(0).fault, "corrupt");
    CHECK_CONTAINS(
        measured_from(records_in_version_3(R"({"FDSN": {"Flags": {"DigitizerClipping": true}}})")).stations.at(0).fault,
        "clipped");
    CHECK(measured_from(records_in_version_3(std::string(60'000, '['))).stations.at(0).fault.empty());
}

TEST_CASE("a negative rate in miniSEED 3 is a period") {
    const std::string record = test::synthetic_miniseed3("FDSN:XX_AAA_00_V_N_Z", 0, -10, {1, 2, 3});
    CHECK(channels_in(record).at("XX.AAA.00.VNZ") == DecodedChannel{0, 0.1, {1, 2, 3}});
}

TEST_CASE("a stream gives a short record of miniSEED 3 at once, with its number") {
    const std::string record = test::synthetic_miniseed3("FDSN:XX_AAA__H_N_E", 0, 100, {1, 2, 3});
    const auto frames = SeedlinkReader().feed("SL00ABCD" + record.substr(0, 60) + "SLFFFFFF" + record);
    REQUIRE(frames.size() == 1);
    CHECK(frames[0].record == record);
    CHECK(frames[0].sequence == 0xFF'FFFF);
}

TEST_CASE("a blank SEED record at either end of a file is skipped") {
    const auto file = [](const std::string& name) {
        return NamedFile{name, read_file(test::source_path("tests/faults/mseed-blank-record/" + name))};
    };
    for (const std::string name : {"blank-first.mseed", "blank-last.mseed"}) {
        const auto recorded = process_records({file(name), file("station.xml")}, std::nullopt, {});
        CHECK_NEAR(recorded.stations.at(0).motion[Quantity::pga].value(), 50.04, 0.01);
        REQUIRE(recorded.warnings.size() == 1);
        CHECK_CONTAINS(recorded.warnings[0], "has one sound horizontal");
    }
}

}  // namespace vshake
