#include <cpl_vsi.h>

#include "core/base/text.hpp"
#include "grid/products/derived_products.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/published_sample.hpp"

namespace vshake {
namespace {

/// Empty for a valid document.
std::string schema_errors(const std::string& schema, const std::string& xml) {
    const test::TemporaryFolder folder;
    const auto finished = test::run({"xmllint", "--nonet", "--noout", "--schema",
                                     test::shared_path("data/schemas/" + schema), folder.write("a.xml", xml)});
    return finished.exit_code == 0 ? "" : "refused: " + finished.errors;
}

std::string kml_in(const std::string& kmz) {
    const test::TemporaryFolder folder;
    const std::string path = "/vsizip/" + folder.write("map.kmz", kmz) + "/doc.kml";
    GByte* bytes = nullptr;
    vsi_l_offset size = 0;
    REQUIRE(VSIIngestFile(nullptr, path.c_str(), &bytes, &size, -1) != 0);
    std::string kml(bytes, bytes + size);
    VSIFree(bytes);
    return kml;
}

}  // namespace

TEST_CASE("CAP and KML follow their schemas for a real event, an exercise, an update and a cancellation") {
    REQUIRE_SHARED_DATA();
    const auto check = [](const MapInputs& inputs, const std::vector<UtcTime>& earlier) {
        const test::PublishedSample map(inputs, earlier);
        CHECK(schema_errors("cap12.xsd", make_derived_product("alert.cap.xml", *map, test::sample_region())) == "");
        CHECK(schema_errors("ogckml22.xsd", kml_in(make_derived_product("map.kmz", *map, test::sample_region()))) ==
              "");
    };
    const std::vector earlier{parse_time("time", "2026-01-01T00:00:20.9Z")};
    MapInputs inputs = test::sample_map_inputs();
    inputs.event.place = "<b>Vrancea</b> & ]]>";
    check(inputs, {});
    check(inputs, earlier);
    inputs.event.kind = EventKind::exercise;
    check(inputs, {});
    inputs.event.kind = EventKind::actual;
    inputs.status = MapStatus::cancelled;
    check(inputs, earlier);
}

TEST_CASE("the schemas refuse CAP with a time in Z, and KML with an unknown element") {
    REQUIRE_SHARED_DATA();
    const test::PublishedSample map;
    const std::string alert = make_derived_product("alert.cap.xml", *map, test::sample_region());
    CHECK_CONTAINS(schema_errors("cap12.xsd", replaced(alert, "-00:00</sent>", "Z</sent>")), "}sent'");
    const std::string kml = kml_in(make_derived_product("map.kmz", *map, test::sample_region()));
    CHECK_CONTAINS(schema_errors("ogckml22.xsd", replaced(kml, "</Document>", "<Legend/></Document>")), "}Legend'");
}

}  // namespace vshake
