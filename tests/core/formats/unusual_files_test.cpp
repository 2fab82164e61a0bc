#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/base/utf8.hpp"
#include "core/formats/csv_table.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/inputs.hpp"
#include "core/formats/source_txt.hpp"
#include "tests/core/formats/samples.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

std::string many(std::size_t count, std::string_view part) {
    std::string text;
    for (std::size_t i = 0; i < count; ++i) {
        text += part;
    }
    return text;
}

std::string refusal_of_file(const std::string& bytes) {
    return test::input_error_of([&] { read_inputs(bytes); });
}

std::string listed_station(const std::string& code, const std::string& comps) {
    return "<station code='" + code + "' lon='26' lat='45'>" + comps + "</station>";
}

}  // namespace

TEST_CASE("a list of more entries than a table may have rows is refused at once, in every format") {
    const std::string more = many(200'000, ",0") + "]";
    for (const std::string& file :
         {"[0" + more, R"({"features": [0)" + more + "}", R"([{"sensor-channels": []})" + more,
          R"({"features": [{"properties": {"network": "RO", "channels": []}})" + more + "}",
          "<stationlist>" + many(200'001, "<station/>") + "</stationlist>"}) {
        CHECK_CONTAINS(refusal_of_file(file), "has more than 200000 entries");
    }
    Event event = test::vrancea_event();
    CHECK(apply_source_txt(event, many(1000, "mag=7\n")).size() == 1000);
    CHECK_CONTAINS(test::input_error_of([&] { apply_source_txt(event, many(1001, "mag=7\n")); }), "more than 1000");
}

TEST_CASE("too many channels or amplitudes cost their station, however they are spread over its listings") {
    const std::string comp = "<comp name='HNE'><acc value='1'/></comp>";
    const Inputs inputs = read_inputs("<stationlist>" + listed_station("A", many(101, comp)) +
                                      listed_station("B", "<comp>" + many(201, "<acc/>") + "</comp>") +
                                      many(3, listed_station("C", many(50, comp))) + "</stationlist>");
    REQUIRE(inputs.refused.size() == 3);
    CHECK(describe(inputs.refused[0]) == "row 1 (A): channels: number more than the limit of 100");
    CHECK(describe(inputs.refused[1]) == "row 2 (B): amplitudes: number more than the limit of 200");
    CHECK(describe(inputs.refused[2]) == "row 5 (C): channels: number more than the limit of 100");
    REQUIRE(inputs.observations.stations.size() == 1);
    CHECK(inputs.observations.stations[0].channels.size() == 100);
}

TEST_CASE("a file has a limit on its channels and amplitudes together") {
    std::string xml;
    std::string json;
    const std::string channel = R"({"name": "E", "amplitudes": [{"name": "a"})" + many(198, R"(,{"name": "a"})") + "]}";
    for (int i = 1; i <= 16; ++i) {  // of 20,000 each
        xml += listed_station(std::to_string(i), many(100, "<comp>" + many(199, "<a/>") + "</comp>"));
        json += R"({"lon": 26, "lat": 45, "station": )" + std::to_string(i) + R"(, "channels": [)" + channel +
                many(99, ',' + channel) + "]},";
    }
    const Inputs inputs = read_inputs("<stationlist>" + xml + "</stationlist>");
    CHECK(inputs.observations.stations.size() == 15);
    CHECK_CONTAINS(describe(inputs.refused.at(0)), "row 16 (16): input: has more than 300000 channels and amplitudes");
    CHECK_CONTAINS(refusal_of_file("[" + json + "{}]"), "has more than 300000 channels and amplitudes");
}

TEST_CASE("a table is read row by row, each as wide as its header") {
    const std::string text = "a,b,c\n1\n# note\n\"2\n2\",,3,4\n5\n";
    const CsvTable table(text, {',', {1, {"a", "b", "c"}}});
    std::string rows;
    table.for_each_row(
        [&](const CsvRow& row) { rows += std::to_string(row.line) + ':' + joined(row.cells, "|") + ' '; });
    CHECK(rows == "2:1|| 4:2 2||3|4 6:5|| ");
    CHECK(table.row_count() == 3);
}

TEST_CASE("JSON keeps its order and its types, up to its limits") {
    const std::string text = R"({"z":[1,-2,2.5,true,null,"a",{},[]],"a":{"y":{"x":[[]]},"b":18446744073709551615}})";
    CHECK(to_text(parse_json(text)) == text);
    CHECK(parse_json(many(32, "[") + many(32, "]")).is_array());
    CHECK_CONTAINS(test::input_error_of([] { parse_json(many(33, "[") + many(33, "]")); }), "deeper than 32");
    CHECK_CONTAINS(test::input_error_of([] { parse_json(std::string("{}\0{}", 5)); }), "zero byte");
}

TEST_CASE("only well-formed UTF-8 counts as text") {
    // The edges of the table in section 4 of RFC 3629.
    for (const char* good :
         {"\x7F", "\xC2\x80", "\xE0\xA0\x80", "\xED\x9F\xBF", "\xEE\x80\x80", "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBF"}) {
        CHECK(is_utf8(good));
    }
    for (const std::string bad : {"\x80", "\xC1\xBF", "\xC2", "\xC2z", "\xE0\x9F\xBF", "\xED\xA0\x80",
                                  "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\xF8\x88\x80\x80\x80"}) {
        CHECK_FALSE(is_utf8(bad));
        CHECK(shortened("ș" + bad).starts_with("ș?"));
        CHECK(decode_text("ășțâîă" + bad).starts_with("ășțâîă\uFFFD"));
        CHECK_CONTAINS(test::input_error_of([&] { require_plain_text("name", bad, 10); }), "not UTF-8");
    }
}

TEST_CASE("a comment or a CDATA section inside an XML value does not cut it short") {
    const Inputs inputs = read_inputs(
        replaced(replaced(test::quakeml, ">7.2<", ">7<!-- revised -->.2<"), ">Vrancea<", ">Vran<![CDATA[cea]]><"));
    CHECK(inputs.events.at(0).magnitude == 7.2);
    CHECK(inputs.events.at(0).place == "Vrancea");
}

TEST_CASE("XML documents joined into one file are all read") {
    for (const std::string& xml : {test::quakeml, test::event_xml_3_5}) {
        CHECK(read_inputs(xml + replaced(xml, "ro2026a", "ro2026b")).events.size() == 2);
    }
}

TEST_CASE("SeisComP's own XML is refused by name") {
    CHECK_CONTAINS(refusal_of_file("<seiscomp version='0.12'><EventParameters/></seiscomp>"), "convert it to QuakeML");
}

TEST_CASE("a map's lists of stations read back with their codes and their faults") {
    const auto list = replaced(replaced(test::stationlist_json, "RO.FOC", "unknown.FOC"), R"("RO")", R"("unknown")");
    CHECK(read_inputs(list).observations.stations.at(0).code == "FOC");

    const auto left_out_as = [](const std::string& code) {
        const std::string verdict = R"("properties": {"reason": "wrong", "reason_code": ")" + code + "\", ";
        return read_inputs(replaced(test::points_geojson, R"("properties": {)", verdict)).observations;
    };
    CHECK(left_out_as("fault").stations.at(0).fault == "wrong");
    CHECK(left_out_as("fault").reports.at(0).fault == "wrong");
    CHECK(left_out_as("outlier").reports.at(0).fault.empty());
}

}  // namespace vshake
