#include "core/formats/source_txt.hpp"
#include "tests/core/formats/samples.hpp"
#include "tests/fuzz/targets/properties.hpp"
#include "tests/fuzz/targets/targets.hpp"
#include "tests/support/samples.hpp"
#include "tests/support/zipped.hpp"

namespace vshake::test {
namespace {

void check_inputs(std::string_view bytes) {
    const Inputs inputs = read_inputs(bytes);
    require_that(inputs.origin_notes.size() == inputs.events.size(), "each event has a note");
    for (const auto& event : inputs.events) {
        require_survives_storage(event);
    }
    require_survives_storage(inputs.observations);
}

std::string as_utf16(std::string_view ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char letter : ascii) {
        bytes += {letter, '\0'};
    }
    return bytes;
}

Seeds seeds_of_inputs() {
    return {event_xml,
            event_xml_3_5,
            quakeml,
            fdsn_text,
            emsc_message,
            usgs_feed,
            fault_text,
            rupture_json,
            rrsm_json,
            dat_xml,
            stationlist_json,
            points_geojson,
            openquake_csv,
            spreadsheet_csv,
            csv_with_units_row,
            "STATION,LAT,LON,NETID,H1,,H2,\n,,,,PGA,PGV,PGA,PGV\nFOC,45.7,27.18,RO,10,12,20,9\n",
            std::string(stations_csv),
            as_utf16(event_json),
            zipped({{"LICENSE.txt", "Synthetic"}, {"felt/a.csv", "#longitude,latitude,iraw,icorr\n26.1,45,5,5.8\n"}}),
            "place;lon;lat;intensity\nA;26°15'10\"E;N 45 29,5;6\n",
            "place,lon,lat,intensity,time\n\"Ia\xBAi, \"\"centru\"\"\",27.6,47.15,VI,30.05.1990 10:40\n",
            R"({"id": "a", "time": "2026-01-01T02:00:00.25+02:00", "lon": 26.6, "lat": 45.7, "depth_km": 110,
                "magnitude": 7, "magnitude_type": "Mw", "place": "Vrancea", "kind": "exercise",
                "rupture": {"strike_deg": 220, "dip_deg": 70, "length_km": 50, "width_km": 30}})",
            R"({"stations": [{"station": "A", "lon": 26, "lat": 45, "time": "2026-01-01T00:00:30Z", "channels":
                [{"name": "HNE", "amplitudes": [{"name": "pga_cm_s2", "value": 12, "flag": ""}]}]}],
                "reports": [{"place": "B", "lon": 26, "lat": 45, "intensity": 5, "responses": 3}]})"};
}

void check_source_txt(std::string_view bytes) {
    Event event = vrancea_event();
    try {
        apply_source_txt(event, bytes);
    } catch (const InputError&) {
        require_that(event == vrancea_event(), "a refused file leaves the event as it was");
        throw;
    }
    require_survives_storage(event);
}

Seeds seeds_of_source_txt() {
    return {"# Synthetic\nmag=6.9\nlon = 26.5\nlat=45.6\ndepth=90\nmech=RS\n",
            "eid=smi:ro/event/a1\r\ntime=1990-05-30T13:40:06.4+03:00\r\nlocstring=Vrancea\r\nevent_type=SCENARIO\r\n"};
}

}  // namespace

FuzzTarget inputs_target() {
    return {"inputs", check_inputs, seeds_of_inputs};
}

FuzzTarget source_txt_target() {
    return {"source_txt", check_source_txt, seeds_of_source_txt};
}

}  // namespace vshake::test
