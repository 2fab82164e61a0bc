#pragma once

// One synthetic earthquake and its observations, in each format.

#include <string>

namespace vshake::test {

inline const std::string event_xml =
    R"(<earthquake id="ro2026a" netid="ro" lat="45.7" lon="26.6" depth="110" mag="7.2" time="2026-01-02T03:04:05.5Z"
         locstring="Vrancea"/>)";

inline const std::string event_xml_3_5 =
    R"(<shakemap-data><earthquake id="ro2026a" lat="45.7" lon="26.6" depth="110" mag="7.2" year="2026" month="1"
         day="2" hour="3" minute="4" second="5.5" timezone="GMT" locstring="Vrancea"/></shakemap-data>)";

inline const std::string quakeml = R"(<q:quakeml xmlns:q="q"><eventParameters><event publicID="smi:ro/event/ro2026a">
<preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID><type>earthquake</type>
<description><text>Vrancea</text><type>region name</type></description>
<creationInfo><agencyID>RO</agencyID><creationTime>2026-01-02T03:05:00Z</creationTime></creationInfo>
<origin publicID="o1"><time><value>2026-01-02T03:04:00Z</value></time><longitude><value>26</value></longitude>
  <latitude><value>45</value></latitude><depth><value>10000</value></depth></origin>
<origin publicID="o2"><time><value>2026-01-02T03:04:05.5Z</value></time><longitude><value>26.6</value></longitude>
  <latitude><value>45.7</value></latitude><depth><value>110000</value></depth>
  <creationInfo><creationTime>2026-01-02T03:09:00Z</creationTime></creationInfo></origin>
<magnitude publicID="m1"><mag><value>6.5</value></mag><type>ML</type></magnitude>
<magnitude publicID="m2"><mag><value>7.2</value></mag><type>Mw</type></magnitude>
</event></eventParameters></q:quakeml>)";

inline const std::string fdsn_header =
    "#EventID|Time|Latitude|Longitude|Depth/km|Author|Catalog|Contributor|ContributorID|MagType|Magnitude|MagAuthor|"
    "EventLocationName|EventType\n";
inline const std::string fdsn_text =
    fdsn_header + "ro2026a|2026-01-02T03:04:05.5|45.7|26.6|110|||RO|ro2026a|Mw|7.2||Vrancea|earthquake\n";

inline const std::string emsc_message = R"({"action": "update", "data": {"type": "Feature", "id": "ro2026a",
"geometry": {"type": "Point", "coordinates": [26.6, 45.7, -110]}, "properties": {"unid": "ro2026a", "depth": 110,
"time": "2026-01-02T03:04:05.5Z", "mag": 7.2, "magtype": "mw", "evtype": "ke", "flynn_region": "Vrancea"}}})";

inline const std::string usgs_feed = R"({"type": "FeatureCollection", "features": [{"type": "Feature", "id": "ro2026a",
"geometry": {"type": "Point", "coordinates": [26.6, 45.7, 110]}, "properties": {"time": 1767323045500, "mag": 7.2,
"magType": "mww", "place": "Vrancea", "ids": ",ro2026a,us1,", "status": "reviewed", "type": "earthquake"}}]})";

inline const std::string fault_text =
    "# A test\n26.5 45.6 90\n26.7 45.8 90\n26.6 45.9 130\n26.4 45.7 130\n26.5 45.6 90\n";

inline const std::string rupture_json = R"({"type": "FeatureCollection", "metadata": {"reference": "A test"},
"features": [{"type": "Feature", "properties": {}, "geometry": {"type": "MultiPolygon", "coordinates":
[[[[26.5,45.6,90], [26.7,45.8,90], [26.6,45.9,130], [26.4,45.7,130], [26.5,45.6,90]]]]}}]})";

inline const std::string rrsm_json = R"([{"event-id": "ro2026a", "event-time": "2026-01-02T03:04:05.5Z",
"event-magnitude": 7.2, "event-depth": 110, "event-latitude": 45.7, "event-longitude": 26.6, "network-code": "RO",
"station-code": "FOC", "station-latitude": 45.7, "station-longitude": 27.18,
"sensor-channels": [{"channel-code": "HNE", "pga-value": 196.133, "pgv-value": 22, "sensor-dip": 0}]}])";

// In each, station RO.FOC has a PGA of 0.2 g and a PGV of 22 cm/s, and Iași an intensity of 6.5.

inline const std::string dat_xml = R"xml(<stationlist reference="test">
<station code="FOC" netid="RO" lat="45.7" lon="27.18">
  <comp name="HNE"><acc value="20" flag="0"/><vel value="11"/></comp>
  <comp name="HNN"><acc value="10"/><pgv value="22" units="cm/s"/></comp>
  <comp name="HNZ"><acc value="30"/><vel value="33"/></comp></station>
<station code="1" name="Iași" netid="DYFI" lat="47.15" lon="27.6" intensity="6.5" nresp="2" intensity_stddev="0"/>
</stationlist>)xml";

inline const std::string stationlist_json = R"json({"type": "FeatureCollection", "features": [
{"id": "RO.FOC", "geometry": {"type": "Point", "coordinates": [27.18, 45.7]}, "properties": {"network": "RO",
 "pga": 99, "channels": [{"name": "HNE", "amplitudes": [{"name": "pga", "value": 20, "units": "%g", "flag": "0"},
 {"name": "pgv", "value": 22, "units": "cm/s", "flag": ""}, {"name": "sa(1.0)", "value": "null", "units": "%g"}]}]}},
{"id": "DYFI.1", "geometry": {"type": "Point", "coordinates": [27.6, 47.15]}, "properties": {"network": "DYFI",
 "name": "Iași", "intensity": 6.5, "intensity_flag": "", "nresp": -1, "channels": []}}]})json";

inline const std::string points_geojson = R"json({"type": "FeatureCollection", "features": [
{"id": "RO.FOC", "geometry": {"type": "Point", "coordinates": [27.18, 45.7]},
 "properties": {"PGA (g)": 0.2, "pgv_cm_s": 22}},
{"geometry": {"type": "Point", "coordinates": [27.6, 47.15]}, "properties": {"name": "Iași", "MSK": "VI-VII"}}]})json";

inline const std::string openquake_csv =
    "STATION_ID,STATION_NAME,LONGITUDE,LATITUDE,STATION_TYPE,PGA_VALUE,PGA_LN_SIGMA,PGV_VALUE,MMI_VALUE\n"
    "RO.FOC,,27.18,45.7,seismic,0.2,0,22,\n"
    "1,Iași,27.6,47.15,macroseismic,,,,6.5\n";

inline const std::string spreadsheet_csv =
    "Cutremur, Vrancea;;;;;;\r\n;;;;;;\r\n"
    "Latitude (°N);LONGITUDE;Rețea;Stație;PGV [m/s];PGA (%g);Intensitate\r\n"
    "45,7;27,18;RO;FOC;0,22;20;\r\n\r\n"
    "47,15;27,6;;Iași;-;;vi–vii\r\n";

inline const std::string csv_with_units_row =
    "station\tlon\tlat\tPGA\tPGV\tintensity\n\tdeg\tdeg\tcm/s²\tcm/s\t\n"
    "RO.FOC\t27.18\t45.7\t196.133\t22\n# a comment\nIași\t27.6\t47.15\t\t\t6-7\n";

}  // namespace vshake::test
