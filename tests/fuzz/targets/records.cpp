#include <utility>

#include "core/records/station_records.hpp"
#include "core/waveforms/packet_buffer.hpp"
#include "core/waveforms/seedlink_reader.hpp"
#include "tests/fuzz/targets/properties.hpp"
#include "tests/fuzz/targets/targets.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/synthetic_records.hpp"
#include "tests/support/synthetic_sac.hpp"

namespace vshake::test {
namespace {

void check_record_files(const std::vector<NamedFile>& files, const std::optional<Event>& event) {
    const RecordedStations recorded = process_records(files, event, {});
    require_survives_storage(Observations{recorded.stations, {}});
    require_that(!recorded.stations.empty() || !recorded.refused.empty() || !recorded.warnings.empty(),
                 "no file is passed over in silence");
    for (const auto& refusal : recorded.refused) {
        // PEER's format has no place for them.
        if (refusal.field != "no_coordinates") {
            throw InputError("records", describe(refusal));
        }
    }
}

/// The miniSEED or SAC comes first, and its StationXML from the last "<?xml" on. An odd length brings an event.
void check_binary_record(std::string_view bytes) {
    const auto xml = std::min(bytes.rfind("<?xml"), bytes.size());
    check_record_files({{"a.mseed", std::string(bytes.substr(0, xml))}, {"a.xml", std::string(bytes.substr(xml))}},
                       bytes.size() % 2 == 1 ? std::optional(vrancea_event()) : std::nullopt);
}

/// Short, since measuring a record costs far more than reading it.
std::vector<double> brief_shaking(std::size_t count = 300) {
    std::vector<double> values(count);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto at = static_cast<double>(i);
        values[i] = 50 * std::sin(0.7 * at) * std::exp(-std::pow((at - 150) / 40, 2)) + 0.02 * std::sin(at * at);
    }
    return values;
}

/// At 20 Hz, so that three records last long enough to be measured.
std::string brief_miniseed(const std::string& channel) {
    const auto values = brief_shaking();
    std::string bytes;
    for (int first = 0; first < std::ssize(values); first += 100) {
        auto record =
            synthetic_miniseed("AAA", channel, {values.begin() + first, values.begin() + first + 100}, first / 20);
        record[33] = 20;
        bytes += record;
    }
    return bytes;
}

/// Recodes a record of synthetic_miniseed() as Steim-1, with one difference in each word.
std::string as_steim1(std::string_view record) {
    const auto word_of = [](std::uint32_t value) {
        return std::string{static_cast<char>(value >> 24), static_cast<char>(value >> 16),
                           static_cast<char>(value >> 8), static_cast<char>(value)};
    };
    std::string words = std::string(record.substr(112, 4)).append(record.substr(508, 4));
    std::uint32_t previous = 0;
    for (std::size_t at = 112; at < record.size(); at += 4) {
        std::uint32_t count = 0;
        for (const char byte : record.substr(at, 4)) {
            count = count << 8 | static_cast<unsigned char>(byte);
        }
        words += word_of(count - std::exchange(previous, count));
    }
    std::string bytes(record.substr(0, 64));
    bytes[45] = 64;  // where the data begin
    bytes[52] = 10;  // the encoding
    for (std::size_t at = 0; at < words.size(); at += 60) {
        bytes += word_of(at == 0 ? 0x03FF'FFFF : 0x3FFF'FFFF) + words.substr(at, 60);
    }
    bytes.resize(record.size());
    return bytes;
}

Seeds seeds_of_miniseed() {
    const std::string counts = brief_miniseed("HNE");
    std::string steim;
    for (std::size_t at = 0; at < counts.size(); at += synthetic_record_bytes) {
        steim += as_steim1(counts.substr(at, synthetic_record_bytes));
    }
    Seeds seeds{counts + synthetic_station_xml("AAA", {26.1, 44.4}), steim + synthetic_station_xml("AAA", {26.1, 44.4}),
                brief_miniseed("HHE") +
                    "<?xml version='1.0'?><FDSNStationXML><Network code='XX'><Station code='AAA'>"
                    "<Channel code='HHE' endDate='2030-01-01T00:00:00Z'><Latitude>44</Latitude>"
                    "<Longitude>26</Longitude><Depth>0</Depth><Response><InstrumentSensitivity><Value>6e9</Value>"
                    "<InputUnits><Name>M/S</Name></InputUnits></InstrumentSensitivity><Stage><PolesZeros>"
                    "<PzTransferFunctionType>LAPLACE (HERTZ)</PzTransferFunctionType>"
                    "<Zero><Real>0</Real><Imaginary>0</Imaginary></Zero>"
                    "<Pole><Real>-0.01</Real><Imaginary>0</Imaginary></Pole>"
                    "</PolesZeros></Stage></Response></Channel></Station></Network></FDSNStationXML>"};
    for (auto& seed : seeds) {
        seed.append(seed.size() % 2, '\n');
    }
    return seeds;
}

std::string brief_miniseed3(std::size_t first_sample, const std::string& extra_headers = "") {
    auto counts = brief_shaking();
    for (double& count : counts) {
        count *= synthetic_counts_per_cm;
    }
    const auto first = counts.begin() + static_cast<std::ptrdiff_t>(first_sample);
    return synthetic_miniseed3("FDSN:XX_AAA__H_N_E",
                               1'767'225'600'000'000 + 50'000 * static_cast<std::int64_t>(first_sample), 20,
                               {first, first + 100}, extra_headers);
}

/// Mends each record's checksum first, or the fuzzer would never get past it.
void check_miniseed3(std::string_view bytes) {
    std::string mended(bytes);
    std::size_t at = 0;
    while (const auto record = read_miniseed_record(bytes.substr(at), MiniseedPart::header)) {
        mended.replace(at, record->length, with_miniseed3_checksum(mended.substr(at, record->length)));
        at += record->length;
    }
    check_record_files({{"a.mseed3", mended}, {"a.xml", synthetic_station_xml("AAA", {26.1, 44.4})}}, std::nullopt);
}

Seeds seeds_of_miniseed3() {
    // The last record again, as Steim-1: its encoding, the length of its samples, and the frames.
    std::string steim = brief_miniseed3(200).substr(0, 58) + as_steim1(brief_miniseed("HNE").substr(1024)).substr(64);
    steim[15] = 10;
    steim[36] = static_cast<char>(448 % 256);
    const std::string first_two = brief_miniseed3(0, R"({"FDSN":{"Flags":{"Spikes":false}}})") + brief_miniseed3(100);
    return {first_two + brief_miniseed3(200), first_two + steim};
}

Seeds seeds_of_sac() {
    const SyntheticSac counts = sac_in_counts(brief_shaking(480));
    SyntheticSac nanometres = sac_in_nanometres(brief_shaking());
    nanometres.version = 7;
    nanometres.is_big_endian = true;
    Seeds seeds{counts.bytes() + synthetic_station_xml("ONE", {26.1, 44.4}),
                nanometres.bytes() + synthetic_station_xml("ONE", {26.1, 44.4})};
    for (auto& seed : seeds) {
        seed.append(seed.size() % 2, '\n');
    }
    return seeds;
}

void check_seedlink_stream(std::string_view bytes) {
    SeedlinkReader reader;
    PacketBuffer buffer;
    const UtcTime time = vrancea_event().time;
    std::size_t accounted = 0;
    for (std::size_t at = 0; at < bytes.size(); at += 301) {
        for (const auto& frame : reader.feed(bytes.substr(at, 301))) {
            accounted += frame.kind == SeedlinkFrame::Kind::end     ? 3
                         : frame.kind == SeedlinkFrame::Kind::error ? 6
                                                                    : 8 + frame.record.size();
            buffer.add(frame.record, time, [](const std::string&) { return true; });
        }
        require_that(reader.held_bytes() < SeedlinkReader::max_record_bytes + 8,
                     "the reader holds less than one frame");
    }
    buffer.expire(time);
    require_that(accounted + reader.junk_bytes() + reader.held_bytes() == bytes.size(),
                 "every byte is a frame's, junk or held");
    if (accounted == 0) {
        throw InputError("stream", "has no frame");
    }
}

Seeds seeds_of_seedlink() {
    const std::string records = brief_miniseed("HNE");
    return {"SL000001" + records.substr(0, 512) + "SLINFO  " + records.substr(512, 512) + "SL000002" +
            as_steim1(records.substr(1024, 512)) + "SL000003" + brief_miniseed3(0) + "END"};
}

void check_text_record(std::string_view bytes) {
    check_record_files({{"a.txt", std::string(bytes)}}, std::nullopt);
}

Seeds seeds_of_text_records() {
    std::string column;
    std::string table;
    const auto values = brief_shaking();
    for (std::size_t i = 120; i < 180; ++i) {
        column += fmt::format("{:.2f}\n", values[i]);
        table += fmt::format("{:.2f};{:.2f}\n", 0.05 * static_cast<double>(i), values[i]);
    }
    return {
        "EVENT_NAME: Synthetic\nNETWORK: XX\nSTATION_CODE: AAA\nSTATION_NAME: Synthetic\nSTATION_LATITUDE_DEGREE: 44\n"
        "STATION_LONGITUDE_DEGREE: 26\nSENSOR_DEPTH_M: 0\nVS30_M/S: 300\n"
        "DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: 20260101_000010.500\nSAMPLING_INTERVAL_S: 0.05\nNDATA: 60\n"
        "STREAM: HNE\nUNITS: cm/s^2\nLOW_CUT_FREQUENCY_HZ: 0.1\nDATA_TYPE: ACCELERATION\n" +
            column,
        "Synthetic\nVrancea, 1/1/2026, AAA, 270\nACCELERATION IN UNITS OF CM/S2\nNPTS= 60, DT= .05 SEC\n" + column,
        "# station: AAA\n# lon: 26\n# lat: 44\n# dt: 0.05\n# unit: gal\n# processing: processed\nNS\n" + column,
        "# lon = 26,1\n# lat = 44,4\n# start: 2026-01-01T00:00:10Z\n# processing: processed\ntime (s);EW [cm/s2]\n" +
            table};
}

}  // namespace

FuzzTarget miniseed_target() {
    return {"miniseed", check_binary_record, seeds_of_miniseed};
}

FuzzTarget miniseed3_target() {
    return {"miniseed3", check_miniseed3, seeds_of_miniseed3};
}

FuzzTarget seedlink_target() {
    return {"seedlink", check_seedlink_stream, seeds_of_seedlink};
}

FuzzTarget sac_target() {
    return {"sac", check_binary_record, seeds_of_sac};
}

FuzzTarget text_records_target() {
    return {"text_records", check_text_record, seeds_of_text_records};
}

}  // namespace vshake::test
