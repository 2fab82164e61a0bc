#include "core/formats/event_json.hpp"

#include "core/base/json.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

/// The sample event with a JSON merge patch applied, in which null removes a key.
std::string patched_event(std::string_view patch) {
    Json json = Json::parse(test::event_json);
    json.merge_patch(Json::parse(patch));
    return json.dump();
}

}  // namespace

TEST_CASE("an event is read, written and read again unchanged") {
    CHECK(read_inputs(test::event_json).events == std::vector{test::vrancea_event()});
    for (const char* rupture :
         {R"({"strike_deg": 237, "dip_deg": 73, "length_km": 60, "width_km": 40, "hypocentre_down_dip_km": 0})",
          R"({"quadrilaterals": [[[26.9,45.8,70],[26.8,45.7,70],[26.6,45.7,95],[26.8,45.9,95]]], "reference": "x"})"}) {
        const Event event =
            read_inputs(patched_event(R"({"kind": "exercise", "rupture": )" + std::string(rupture) + "}")).events.at(0);
        CHECK(event.kind == EventKind::exercise);
        CHECK(event.rupture.has_value());
        CHECK(event_from_json(to_json(event)) == event);
    }
}

TEST_CASE("a bad event is refused with its field and cause") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {R"({"depth_km": null})", "depth_km: is missing"},
        {R"({"depth_km": null, "depth": 110})", R"(rename "depth" to "depth_km")"},
        {R"({"depth_km": 0})", "depth_km: is 0; it must be above 0"},
        {R"({"depth_km": 110000})", "depth_km: is 110000"},
        {R"({"lat": 95})", "lat: is 95; it must be between -90 and 90"},
        {R"({"lon": "NaN"})", "lon: is \"NaN\"; it must be a number"},
        {R"({"magnitude": null})", "magnitude: is missing"},
        {R"({"magnitude": 72})", "magnitude: is 72"},
        {R"({"magnitude_type": null})", "magnitude_type: is missing; add it"},
        {R"({"id": "a/b"})", "id: is \"a/b\""},
        {R"({"id": ".."})", "no dots or slashes"},
        {R"({"time": "yesterday"})", "time: \"yesterday\" is not a date"},
        {R"({"kind": "drill"})", "kind: is \"drill\""},
        {R"({"Kind": "exercise"})", "write it as \"kind\""},
        {R"({"place": "a\nb"})", "place: holds a control character"},
        {R"({"rupture": {"strike_deg": 0, "dip_deg": 0, "length_km": 1, "width_km": 1}})", "rupture.dip_deg: is 0"},
        {R"({"rupture": {"strike_deg": 0, "dip_deg": 9, "length_km": 1e9, "width_km": 1}})", "rupture.length_km"},
        {R"({"rupture": {"strike_deg": 0, "dip_deg": 9, "length_km": 1, "width_km": 1, "along": 0}})",
         "rupture.along: is not known"},
        {R"({"depth_km": 5, "rupture": {"strike_deg": 0, "dip_deg": 90, "length_km": 9, "width_km": 30}})",
         "10.0 km above ground"},
    };
    for (const auto& bad : cases) {
        CHECK_CONTAINS(test::input_error_of([&] { read_inputs(patched_event(bad.first)); }), bad.second);
    }
}

TEST_CASE("malformed or abusive JSON is refused with its place") {
    const auto error_of = [](const std::string& text) { return test::input_error_of([&] { read_inputs(text); }); };
    CHECK_CONTAINS(error_of("{\"id\": \"a\",\n \"magnitude\": NaN}"), "after \"magnitude\": parse error at line 2");
    CHECK_CONTAINS(error_of(R"({"magnitude": 1e999})"), "overflow");
    CHECK_CONTAINS(error_of(R"({"lat": 1, "lat": 2})"), "lat: appears twice");
    CHECK_CONTAINS(error_of(std::string(100'000, '[')), "nested deeper than 32");
    CHECK_CONTAINS(error_of(" \n"), "is empty");
}

TEST_CASE("an unknown field of an event is reported") {
    CHECK_CONTAINS(read_inputs(patched_event(R"({"plaec": "Vrancea"})")).warnings.at(0), "plaec");
}

}  // namespace vshake
