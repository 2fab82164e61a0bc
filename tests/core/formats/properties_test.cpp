#include <fmt/core.h>
#include <rapidcheck.h>

#include <algorithm>
#include <random>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/station_merge.hpp"
#include "core/domain/station_values.hpp"
#include "core/formats/observations_json.hpp"
#include "core/formats/origins.hpp"
#include "tests/core/formats/samples.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/samples.hpp"

namespace vshake {
namespace {

using Random = std::mt19937;

double between(Random& random, double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
}

template <typename Item>
Item one_of(Random& random, const std::vector<Item>& items) {
    return items[random() % items.size()];
}

Station random_station(Random& random, const std::string& code, const std::string& source) {
    Station station = test::station_at(code, {26 + between(random, 0, 0.04), 45}, std::nullopt, std::nullopt);
    station.source = source;
    station.name = one_of<std::string>(random, {"", "Iași", "a \"b\", c"});
    for (const auto& value : station_values) {
        if (random() % 3 == 0) {
            value.in(station) = between(random, 1e-6, 10);
        }
    }
    if (random() % 2 == 0) {
        station.vs30_m_s = between(random, 100, 900);
        station.time = UtcTime(std::chrono::milliseconds(random()));
        station.channels = {
            {"HN1", static_cast<Orientation>(random() % 3), {{"pga_cm_s2", between(random, -1, 1), ""}}},
            {"", Orientation::unknown, {{"x", std::nullopt, "no value"}}}};
    }
    if (!has_any_value(station) || random() % 5 == 0) {
        station.fault = "clipped";
    }
    return station;
}

std::string damaged(Random& random, std::string text) {
    const std::vector<std::string> pieces{"",  "0",  "-", "1e999", "null", "[]",   "{}",   "\"",   ",", ";",
                                          "|", "\n", "<", ">",     "#",    "9999", "\xFF", "&#1;", " "};
    for (auto edits = 1 + random() % 3; edits > 0; --edits) {
        // Replacing a whole word more often leaves the syntax whole, and so reaches the reader behind it.
        const auto from = random() % (text.size() + 1);
        const auto to = random() % 2 == 0 ? from + random() % 3 : text.find_first_of("\",|<]} \n", from);
        text.replace(from, to - from, one_of(random, pieces));
    }
    return text;
}

std::string as_utf16(const std::string& ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char letter : ascii) {
        bytes.append({letter, '\0'});
    }
    return bytes;
}

}  // namespace

TEST_CASE("any observations survive storage unchanged") {
    CHECK(rc::check([](unsigned seed) {
        Random random(seed);
        const Observations observations{{random_station(random, "RO.A", ""), random_station(random, "7", "x")},
                                        {{"Iași", {between(random, 20, 30), 47}, between(random, 1, 12), 0.3, 4, "old"},
                                         {"", {26, 45}, between(random, 1, 12)}}};
        RC_ASSERT(observations_from_json(parse_json(to_text(to_json(observations)))) == observations);
    }));
}

TEST_CASE("merging sources gives the same stations in any order, and loses no channel") {
    CHECK(rc::check([](unsigned seed) {
        Random random(seed);
        std::vector<Station> records;
        for (const char* source : {"", "ESM", "RRSM"}) {
            for (const char* code : {"RO.A", "EU.A", "a", "RO.B"}) {
                records.push_back(random_station(random, code, source));
            }
        }
        const auto merged = merge_sources(records);
        std::ranges::shuffle(records, random);
        RC_ASSERT(merge_sources(records) == merged);
        std::size_t unaccounted = 0;
        for (const auto& record : records) {
            unaccounted += record.channels.size();
        }
        for (const auto& station : merged) {
            validate(station);
            unaccounted -= station.channels.size();
        }
        RC_ASSERT(unaccounted == 0U);
    }));
}

TEST_CASE("a table reads the same under any separator, decimal mark, unit, column order and encoding") {
    CHECK(rc::check([](unsigned seed) {
        Random random(seed);
        const auto separator = one_of<std::string>(random, {",", ";", "\t"});
        const auto mark = one_of<std::string>(random, {".", ","});
        const auto number = [&](double value) {
            return fmt::format(fmt::runtime(separator == mark ? "\"{}\"" : "{}"),
                               replaced(fmt::format("{}", value), ".", mark));
        };
        const auto unit = one_of<std::pair<std::string, double>>(
            random,
            {{"pga_g", 980.665}, {"PGA (%g)", 9.80665}, {"Pga [m/s^2]", 100}, {"PGA gal", 1}, {"PGA NM/(S**2)", 1e-7}});
        const Location at{between(random, 20, 30), between(random, 43, 49)};
        const double pga_cm_s2 = between(random, 0.01, 2000);
        std::vector<std::pair<std::string, std::string>> columns{{"Station Code", "A"},
                                                                 {"LONGITUDE", number(at.lon)},
                                                                 {" Lat ", number(at.lat)},
                                                                 {unit.first, number(pga_cm_s2 / unit.second)}};
        std::ranges::shuffle(columns, random);
        auto text = one_of<std::string>(random, {"", "sep=;\n", "Peaks, by station; all of them\r\n\r\n"});
        std::string row;
        for (const auto& column : columns) {
            text += column.first + separator;
            row += column.second + separator;
        }
        text += one_of<std::string>(random, {"\n", "\r\n\r\n", "\r"}) + row;
        const auto bytes = one_of<std::string>(random, {text, "\xEF\xBB\xBF" + text, as_utf16(text)});
        const auto stations = read_inputs(bytes).observations.stations;
        RC_ASSERT(stations.size() == 1U);
        RC_ASSERT(stations[0].location == at);
        RC_ASSERT(std::abs(stations[0].motion[Quantity::pga].value() / pga_cm_s2 - 1) < 1e-12);
    }));
}

TEST_CASE("any hypocentre reads back from every origin format") {
    CHECK(rc::check([](unsigned seed) {
        Random random(seed);
        const Location at{between(random, -180, 180), between(random, -90, 90)};
        const auto depth_km = 1 + random() % 700;
        for (auto text : {test::event_xml, test::quakeml, test::fdsn_text, test::emsc_message, test::usgs_feed}) {
            text = replaced(replaced(replaced(text, "26.6", "@x"), "45.7", "@y"), "110", std::to_string(depth_km));
            text = replaced(replaced(text, "@x", fmt::format("{}", at.lon)), "@y", fmt::format("{}", at.lat));
            const DeepPoint expected{at, static_cast<double>(depth_km)};
            RC_ASSERT(read_inputs(random() % 2 == 0 ? text : as_utf16(text)).events.at(0).hypocentre == expected);
        }
    }));
}

TEST_CASE("any text gives a valid event id or none") {
    CHECK(rc::check([](const std::string& text) {
        const auto id = event_id_from(text);
        RC_ASSERT(id.empty() || (is_valid_event_id(id) && event_id_from(id) == id));
    }));
}

TEST_CASE("a damaged file of any format gives an InputError, or only what is valid and can be stored") {
    std::size_t accepted = 0;
    CHECK(rc::check([&](unsigned seed) {
        Random random(seed);
        for (const auto& text :
             {test::event_xml, test::event_xml_3_5, test::quakeml, test::fdsn_text, test::emsc_message, test::usgs_feed,
              test::fault_text, test::rupture_json, test::dat_xml, test::stationlist_json, test::points_geojson,
              test::rrsm_json, test::openquake_csv, test::spreadsheet_csv, test::csv_with_units_row}) {
            Inputs inputs;
            try {
                inputs = read_inputs(damaged(random, text));
            } catch (const InputError&) {
                continue;
            }
            ++accepted;
            RC_ASSERT(inputs.origin_notes.size() == inputs.events.size());
            for (const auto& event : inputs.events) {
                validate(event);
            }
            RC_ASSERT(observations_from_json(parse_json(to_text(to_json(inputs.observations)))) == inputs.observations);
        }
    }));
    CHECK(accepted > 100);
}

}  // namespace vshake
