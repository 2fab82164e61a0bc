#include "core/formats/origins.hpp"

#include "core/base/text.hpp"
#include "core/domain/placement.hpp"
#include "core/formats/event_files.hpp"
#include "tests/core/formats/samples.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

std::string refusal_of(const std::string& text) {
    return test::input_error_of([&] { read_inputs(text); });
}

}  // namespace

TEST_CASE("one earthquake reads the same from every origin format") {
    for (const auto& text :
         {test::event_xml, test::event_xml_3_5, test::quakeml, test::fdsn_text, test::emsc_message, test::usgs_feed,
          "Saved from a spreadsheet\n" + replaced(replaced(test::fdsn_text, "|", ";"), ".", ",")}) {
        CAPTURE(text);
        const Inputs inputs = read_inputs(text);
        REQUIRE(inputs.events.size() == 1);
        CHECK(inputs.warnings.empty());
        const Event& event = inputs.events[0];
        CHECK(event.id == "ro2026a");
        CHECK(format_time(event.time) == "2026-01-02T03:04:05.500Z");
        CHECK(event.hypocentre == DeepPoint{{26.6, 45.7}, 110});
        CHECK(event.magnitude == 7.2);
        CHECK(event.place == "Vrancea");
    }
    CHECK(read_inputs(test::quakeml).origin_notes.at(0) ==
          OriginNote{"RO", parse_time("time", "2026-01-02T03:09:00Z"), {}, false, "", "smi:ro/event/ro2026a"});
}

TEST_CASE("a reported Mw goes before a preferred ML, but a converted one does not") {
    const auto prefers_ml = replaced(test::quakeml, ">m2<", ">m1<");
    const Inputs inputs = read_inputs(prefers_ml);
    CHECK(inputs.events.at(0).magnitude == 7.2);
    CHECK_CONTAINS(inputs.warnings.at(0), "prefers ML 6.5, but its Mw 7.2 is used");
    CHECK(read_inputs(replaced(prefers_ml, ">Mw<", ">Mw(mB)<")).events.at(0).magnitude == 6.5);
}

TEST_CASE("an empty catalogue is no error, and a bad event costs no other") {
    for (const std::string& text : {test::fdsn_header, std::string("<quakeml><eventParameters/></quakeml>"),
                                    std::string(R"({"type": "FeatureCollection", "features": []})")}) {
        CHECK(read_inputs(text).events.empty());
    }
    const std::string bad_line = "b|2026-01-02T03:04:05|45.7|26.6||||||Mw|7.2||\n";
    const Inputs inputs = read_inputs(test::fdsn_text + bad_line + "c|2026-01-02T03:04:05|45.7|26.6|110|||||Mw|7");
    CHECK(inputs.events.size() == 1);
    CHECK_CONTAINS(describe(inputs.refused.at(0)), "row 3 (b): depth: is missing");
    CHECK_CONTAINS(describe(inputs.refused.at(1)), "row 4 (c): event: is cut short");
    CHECK_CONTAINS(refusal_of(test::fdsn_header + bad_line), "depth: is missing");
    CHECK_CONTAINS(refusal_of(replaced(test::event_xml_3_5, "GMT", "EET")), "time: ");
}

TEST_CASE("withdrawals, blasts, scenarios and surface depths are marked") {
    CHECK(read_inputs(replaced(test::quakeml, ">earthquake<", ">not existing<")).origin_notes.at(0).is_withdrawn);
    CHECK(read_inputs(replaced(test::usgs_feed, "reviewed", "deleted")).origin_notes.at(0).is_withdrawn);
    CHECK(read_inputs(R"(<quakeml><eventParameters><event publicID="smi:ro/x1"><type>not existing</type></event>
                         </eventParameters></quakeml>)")
              .withdrawn_ids == std::vector<std::string>{"x1"});
    CHECK(read_inputs(replaced(test::fdsn_text, "earthquake", "explosion")).origin_notes.at(0).non_earthquake_type ==
          "explosion");
    CHECK(read_inputs(replaced(test::event_xml, "2026a", "2026a_se")).events.at(0).kind == EventKind::scenario);
    const Inputs shallow = read_inputs(replaced(test::fdsn_text, "|110|", "|-1.5|"));
    CHECK(shallow.events.at(0).hypocentre.depth_km == 1);
    CHECK_CONTAINS(shallow.warnings.at(0), "depth of -1.5 km");
    CHECK_CONTAINS(refusal_of(replaced(test::fdsn_text, "|110|", "|-110|")), "depth_km: is -110");
}

TEST_CASE("a resource identifier gives the id that FDSN text has") {
    CHECK(event_id_from("smi:org.gfz-potsdam.de/geofon/gfz2026tpfh") == "gfz2026tpfh");
    CHECK(event_id_from("smi:service.example/fdsnws/event/1/query?eventId=4258220&format=xml") == "4258220");
    CHECK(event_id_from("smi:ISC/evid=600516598") == "600516598");
    CHECK(event_id_from("smi:local/Event/20260102.7") == event_id_from("Event/20260102.7"));
    CHECK(event_id_from(std::string(80, 'a') + '1') != event_id_from(std::string(80, 'a') + '2'));
}

TEST_CASE("XML loads no DTD and expands no entity") {
    const test::TemporaryFolder folder;
    const auto doctype = "<!DOCTYPE earthquake SYSTEM '" + folder.write("a.dtd", "<!ENTITY inner 'from the DTD'>") +
                         "' [<!ENTITY outer SYSTEM '" + folder.write("a.txt", "from the file") + "'>]>";
    CHECK(read_inputs(doctype + replaced(test::event_xml, "Vrancea", "&inner;&outer;&amp;")).events.at(0).place ==
          "&inner;&outer;&");
    CHECK_CONTAINS(refusal_of(test::quakeml.substr(0, 200)), "cut short at line 3");
    CHECK_CONTAINS(refusal_of("<html><body>Bad gateway</body></html>"), "none of the known formats");
}

TEST_CASE("a rupture reads the same in either format, coordinate order and starting vertex") {
    const Quadrilateral corners{{{{26.5, 45.6}, 90}, {{26.7, 45.8}, 90}, {{26.6, 45.9}, 130}, {{26.4, 45.7}, 130}}};
    const std::string latitude_first =
        "# A test\n45.9,26.6,130\n45.7,26.4,130\n45.6,26.5,90\n45.8,26.7,90\n45.9,26.6,130";
    for (const auto& text : {test::fault_text, test::rupture_json, latitude_first}) {
        Event event = test::vrancea_event();
        CHECK(attach_rupture(event, read_inputs(text).rupture.value()) == (text == latitude_first));
        CHECK(event.rupture == Rupture{std::vector{corners}, "A test"});
    }
    const auto two = read_inputs("# lon, lat, depth\n" + test::fault_text + ">\n" + test::fault_text).rupture.value();
    CHECK(quadrilaterals_of(two, {}).size() == 2);
    Event far = test::vrancea_event();
    far.hypocentre.location = {10, 45};
    CHECK_CONTAINS(test::input_error_of([&] { attach_rupture(far, two); }), "km from the epicentre");
    CHECK_CONTAINS(refusal_of(replaced(test::fault_text, "130", "90")), "segment 1: must run along its top edge");
    CHECK_CONTAINS(refusal_of("26,45,5\n27,45,5\n26,46,7\n27,46,7\n"), "needs a header row");
}

TEST_CASE("a ShakeMap folder is read with its overrides, and a bad file in it is reported") {
    const test::TemporaryFolder folder;
    folder.write("current/event.xml", test::event_xml);
    folder.write("current/source.txt", "# revised\nmag = 7.4\n");
    folder.write("current/a_fault.txt", replaced(test::fault_text, "A test", "Older"));
    folder.write("current/rupture.json", test::rupture_json);
    folder.write("current/moment.xml", test::quakeml);
    folder.write("current/a_dat.xml", "<w>" + replaced(test::event_xml, "110", "99") + test::dat_xml + "</w>");
    folder.write("current/b_dat.xml", test::dat_xml.substr(0, 90));
    folder.write("current/swapped.csv", "station,lon,lat,pga_g\nS,45.7,27.2,0.1\n");
    folder.write("current/record", std::string("\0\1", 2));
    const auto loaded = load_event_files({folder.path()}, "", [](std::string_view bytes) { return bytes[0] == 0; });
    CHECK(loaded.event.magnitude == 7.4);
    CHECK(loaded.event.hypocentre.depth_km == 110);
    CHECK(loaded.event.rupture.value().reference == "A test");
    CHECK(loaded.observations.size() == 3);
    CHECK(loaded.record_files.size() == 1);
    CHECK(loaded.unread_files == 1);
    const auto notes = joined(loaded.notes, "\n");
    CHECK_CONTAINS(notes, "NOT READ: " + folder / "current/b_dat.xml");
    CHECK_CONTAINS(notes, "swapped.csv: lon and lat look swapped for 1 of 1 stations (S at lon 45.7, lat 27.2)");
}

TEST_CASE("a known event stands in only for files that hold no origin") {
    const test::TemporaryFolder folder;
    folder.write("a_fault.txt", test::fault_text);
    folder.write("results.csv", "lon,lat,prior,intensity\n26,45,6,7\n");
    const auto without = load_found_files(event_files_in(folder.path()), test::vrancea_event(), nullptr);
    CHECK_FALSE(without.has_own_origin);
    CHECK(without.event.rupture.has_value());
    CHECK_CONTAINS(without.notes.at(0), "prior: marks values that a map computed");
    folder.write("event.xml", test::event_xml);
    const auto with = load_found_files(event_files_in(folder.path()), test::vrancea_event(), nullptr);
    CHECK(with.has_own_origin);
    CHECK(with.event.id == "ro2026a");
}

TEST_CASE("one of several events is chosen by its id") {
    const test::TemporaryFolder folder;
    const auto path = folder.write("list", test::fdsn_text + "b|2026-01-03T00:00:00|45|26|90|||||ML|4||\n");
    CHECK(load_event_files({path}, "b").event.magnitude == 4);
    CHECK_CONTAINS(test::input_error_of([&] { load_event_files({path}); }), "choose one by its id: ro2026a, b");
    CHECK_CONTAINS(test::input_error_of([&] { load_event_files({path}, "c"); }), "hold no event \"c\"");
}

}  // namespace vshake
