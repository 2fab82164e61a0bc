// Expected values are read off the files themselves.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/base/files.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_merge.hpp"
#include "core/formats/event_files.hpp"
#include "core/formats/observations_json.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

Inputs read_sample(const std::string& name) {
    Inputs inputs = read_inputs(test::read_shared("data/formats/" + name));
    CHECK(inputs.refused.empty());
    return inputs;
}

LoadedEvent load_sample_folder(const std::string& name) {
    return load_event_files({test::shared_path("data/" + name)});
}

Station station_coded(const std::vector<Station>& stations, const std::string& code) {
    const auto found = std::ranges::find(stations, code, &Station::code);
    REQUIRE(found != stations.end());
    return *found;
}

std::size_t station_tags_in(const std::filesystem::path& folder) {
    std::size_t count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        const auto text = entry.path().extension() == ".test" ? "" : read_file(entry.path());
        for (auto at = text.find("<station "); at != std::string::npos; at = text.find("<station ", at + 1)) {
            ++count;
        }
    }
    return count;
}

}  // namespace

TEST_CASE("every real ShakeMap folder is read with no station lost, and can be stored") {
    REQUIRE_SHARED_DATA();
    std::size_t folders = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(test::shared_path("data"))) {
        if (entry.path().filename() == "event.xml") {
            const std::string folder = entry.path().parent_path();
            const LoadedEvent loaded = load_event_files({folder});
            INFO(folder, joined(loaded.notes, "\n"));
            CHECK(loaded.unread_files == 0);
            CHECK(loaded.observations.size() == station_tags_in(folder));
            CHECK(observations_from_json(parse_json(to_text(to_json(loaded.observations)))) == loaded.observations);
            ++folders;
        }
    }
    CHECK(folders >= 62);
}

TEST_CASE("a real origin with no magnitude says why") {
    REQUIRE_SHARED_DATA();
    const auto loaded = load_sample_folder("vrancea-2020-2024/20230619_0000233");
    CHECK_FALSE(loaded.event.magnitude.has_value());
    CHECK_CONTAINS(joined(loaded.notes, "\n"), "has no magnitude: the file gives mag=\"None\"");
}

TEST_CASE("real RRSM and ESM records of one station become one station") {
    REQUIRE_SHARED_DATA();
    const auto loaded = load_sample_folder("vrancea-2020-2024/20210409_0000163");
    const auto stations = merge_sources(loaded.observations.stations);
    const Station vri = station_coded(stations, "RO.VRI");
    CHECK(std::ranges::count(stations, "EU.VRI", &Station::code) == 0);
    CHECK(vri.channels.size() == 6);
    CHECK_NEAR(vri.motion[Quantity::pga].value(), 0.2263090435 * 9.80665, 1e-9);
    const std::string set_aside =
        "data/vrancea-2020-2024/20210409_0000163/20210409_0000163_REPORTED-INTENSITY_dat.xml.test";
    const Report felt = loaded.set_aside.reports.at(0);
    CHECK(read_inputs(test::read_shared(set_aside)).observations.size() == loaded.set_aside.size());
    CHECK(felt.location == Location{26.9152, 46.5710});
    CHECK(felt.intensity == 2.25);
    CHECK(felt.intensity_sigma == 0.25);
    CHECK(felt.responses == 4);
}

TEST_CASE("real ShakeMap 3.5 and 4 folders give their origins, faults and peaks") {
    REQUIRE_SHARED_DATA();
    const auto calexico = load_sample_folder("formats/shakemap-inputs/calexico");
    CHECK(format_time(calexico.event.time) == "2010-04-04T22:40:42Z");
    CHECK(quadrilaterals_of(calexico.event.rupture.value(), {}).size() == 14);
    CHECK_CONTAINS(joined(calexico.notes, "\n"), "segment 2 does not end where it starts");
    const Station winterhaven = station_coded(calexico.observations.stations, "CE.00022");
    CHECK_NEAR(winterhaven.motion[Quantity::pga].value(), 5.8981 * 9.80665, 1e-9);
    CHECK(winterhaven.motion[Quantity::pgv] == 6.163);

    const auto northridge = load_sample_folder("formats/shakemap-inputs/northridge_v4");
    CHECK(northridge.observations.reports.size() == 547);
    CHECK(quadrilaterals_of(northridge.event.rupture.value(), {}).at(0)[2] == DeepPoint{{-118.533, 34.1633}, 20});
    CHECK_NEAR(station_coded(northridge.observations.stations, "HI.12A").motion[Quantity::psa30].value(),
               3.0082 * 9.80665, 1e-9);
}

TEST_CASE("every real origin sample gives its values") {
    REQUIRE_SHARED_DATA();
    struct Sample {
        std::string file;
        std::size_t count;
        std::string first;
    };
    const std::vector<Sample> samples{
        {"usgs/usp000hat0_quakeml.xml", 1, "usp000hat0 2010-04-06T22:15:01.580Z 97.048 2.383 31 Mwc 7.8"},
        {"usgs/ci38038071_detail.json", 1, "ci38038071 2018-08-29T02:33:28.330Z -117.7746667 34.1363333 5.46 mw 4.38"},
        {"quakeml/neries_events.xml", 3, "20120404_0000041 2012-04-04T14:21:42.300Z 79.689 41.818 1 mb 4.4"},
        {"quakeml/usgs_event.xml", 2, "ci37285320 2014-11-06T00:24:42.240Z -117.6623333 35.0476667 0.01 ml 1.54"},
        {"emsc-json-and-fdsn-text/emsc.json", 2, "20260817_0000165 2026-08-17T04:54:50Z 121.35 -8.96 30 m 2.5"},
        {"emsc-json-and-fdsn-text/gfz.txt", 3, "gfz2026tpfh 2026-10-06T16:53:11.970Z 79.529 30.091 10 mb 5.1"},
        {"fdsn-text/event_request_sample_iris.txt", 4, "4258220 2011-01-08T00:04:29Z 19.1442 50.1178 1 ML 2"},
        {"rrsm-esm/esmws-event.xml", 1, "20170524_0000045 2017-05-24T10:30:59Z 20.155666 41.422832 9.28 M 4.5"},
        {"rrsm-esm/rrsm-peakmotion.json", 1, "20170524_0000045 2017-05-24T10:30:57Z 20.22 41.53 14 mb 4.6"},
        {"../historical-intensity/12300510_0700_000/event.xml", 1,
         "12300510_0700_000 1230-05-10T07:00:00Z 26.6 45.7 150 M 7.3"},
    };
    for (const auto& sample : samples) {
        const Inputs inputs = read_sample(sample.file);
        REQUIRE(inputs.events.size() == sample.count);
        CHECK(inputs.origin_notes.size() == sample.count);
        const Event& event = inputs.events.front();
        CHECK(fmt::format("{} {} {} {} {} {} {}", event.id, format_time(event.time), event.hypocentre.location.lon,
                          event.hypocentre.location.lat, event.hypocentre.depth_km, event.magnitude_type,
                          event.magnitude.value()) == sample.first);
    }
    CHECK(read_sample("quakeml/usgs_event.xml").origin_notes.at(0).non_earthquake_type == "quarry blast");
    CHECK(read_sample("usgs/ci38038071_detail.json").origin_notes.at(0) ==
          OriginNote{"ci",
                     parse_time("time", "2021-04-20T17:57:09.669Z"),
                     {"at00pe7b3r", "us1000gj9v"},
                     false,
                     "",
                     "ci38038071"});
}

TEST_CASE("every real observation and rupture sample gives its values") {
    REQUIRE_SHARED_DATA();
    struct Sample {
        std::string file;
        std::size_t count;
        std::string code;
        double pga_cm_s2;
        std::optional<double> pgv_cm_s;
    };
    const std::vector<Sample> samples{
        {"openquake/stationlist_seismic.csv", 69, "A39", 0.052206 * 980.665, std::nullopt},
        {"shakemap-products/stationlist.json", 98, "GU.BLANC", 0.4456 * 9.80665, 0.0925},
        {"rrsm-esm/esmws-eventdata.xml", 4, "HI.KRK1", 0.016794504 * 9.80665, 0.008192},
        {"rrsm-esm/rrsm-peakmotion.json", 3, "AC.KBN", 0.1586070884, 0.01475428052},
    };
    for (const auto& sample : samples) {
        CAPTURE(sample.file);
        const auto stations = read_sample(sample.file).observations.stations;
        CHECK(stations.size() == sample.count);
        const Station station = station_coded(stations, sample.code);
        CHECK_NEAR(station.motion[Quantity::pga].value(), sample.pga_cm_s2, 1e-9);
        CHECK_NEAR(station.motion[Quantity::pgv].value_or(-1), sample.pgv_cm_s.value_or(-1), 1e-9);
    }
    const Inputs point = read_sample("shakemap-products/rupture.json");
    CHECK_FALSE(point.rupture.has_value());
    CHECK_CONTAINS(point.warnings.at(0), "point source");
}

}  // namespace vshake
