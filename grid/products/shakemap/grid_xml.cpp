#include "grid/products/shakemap/grid_xml.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "grid/mapping/spectral_field.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/products/common/xml_document.hpp"
#include "grid/products/shakemap/conventions.hpp"

namespace vshake {
namespace {

struct GridColumn {
    std::string_view name;
    std::string_view units;
    const Raster* values;
    double factor = 1;
    int significant_digits = 4;
};

/// The format has a column for Vs30, which the map does not use.
constexpr float nominal_vs30_m_s = 760;

std::string plain_utc(UtcTime time) {
    return replaced(format_time(std::chrono::floor<std::chrono::seconds>(time)), "Z", "");
}

std::string four_decimals(double value) {
    return fmt::format("{:.4f}", value);
}

void add_event(XmlElement root, const PublishedMap& map) {
    const Event& event = map.label().event;
    const Json& summary = map.info().at("summary");
    root.add("event")
        .set("event_id", event.id)
        .set("magnitude", fmt::format("{:.1f}", shakemap::magnitude_of(map)))
        .set("depth", fmt::format("{:.1f}", event.hypocentre.depth_km))
        .set("lat", four_decimals(event.hypocentre.location.lat))
        .set("lon", four_decimals(event.hypocentre.location.lon))
        .set("event_timestamp", plain_utc(event.time))
        .set("event_network", shakemap::network)
        .set("event_description", shakemap::description_of(map.label()))
        .set("intensity_observations", to_text(summary.at("reports_used")))
        .set("seismic_stations", to_text(summary.at("stations_used")))
        .set("point_source", event.rupture ? "False" : "True");
}

/// The whole file, with an empty grid_data element.
std::string grid_frame(const PublishedMap& map, const std::vector<GridColumn>& columns) {
    const MapLabel& label = map.label();
    XmlDocument document("shakemap_grid", "http://earthquake.usgs.gov/eqcenter/shakemap");
    XmlElement root = document.root();
    root.set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
        .set("xsi:schemaLocation",
             "http://earthquake.usgs.gov http://earthquake.usgs.gov/eqcenter/shakemap/xml/schemas/shakemap.xsd")
        .set("event_id", label.event.id)
        .set("shakemap_id", label.event.id)
        .set("shakemap_version", fmt::to_string(label.version))
        .set("code_version", fmt::format("vshake-{}", software_version()))
        .set("process_timestamp", plain_utc(label.created))
        .set("shakemap_originator", shakemap::network)
        .set("map_status", name_of(label.status))
        .set("shakemap_event_type", label.event.kind == EventKind::actual ? "ACTUAL" : "SCENARIO");
    add_event(root, map);
    const Lattice& lattice = map.lattice();
    // MapIO works the far corner out from the spacing, so a rounded one would be wrong by as many times as there are
    // columns. These numbers have every digit.
    root.add("grid_specification")
        .set("lon_min", fmt::to_string(lattice.bounds().west))
        .set("lat_min", fmt::to_string(lattice.bounds().south))
        .set("lon_max", fmt::to_string(lattice.bounds().east))
        .set("lat_max", fmt::to_string(lattice.bounds().north))
        .set("nominal_lon_spacing", fmt::to_string(lattice.step_deg()))
        .set("nominal_lat_spacing", fmt::to_string(lattice.step_deg()))
        .set("nlon", fmt::to_string(lattice.columns))
        .set("nlat", fmt::to_string(lattice.rows));
    int index = 0;
    const auto add_field = [&](std::string_view name, std::string_view units) {
        root.add("grid_field").set("index", fmt::to_string(++index)).set("name", name).set("units", units);
    };
    add_field("LON", "dd");
    add_field("LAT", "dd");
    for (const auto& column : columns) {
        add_field(column.name, column.units);
    }
    root.add("grid_data");
    return document.text("");
}

/// Consumers split a row at exactly one space.
std::vector<std::string> grid_rows(const Lattice& lattice, const std::vector<GridColumn>& columns, int first_row,
                                   int count) {
    std::vector<std::string> lons(lattice.columns);
    for (int column = 0; column < lattice.columns; ++column) {
        lons[column] = four_decimals(lattice.location(column, 0).lon) + ' ';
    }
    std::vector<std::string> rows(count);
    parallel_for(rows.size(), [&](std::size_t offset) {
        const std::size_t row = first_row + offset;
        const std::string lat = four_decimals(lattice.location(0, static_cast<double>(row)).lat);
        std::string& text = rows[offset];
        std::array<char, 32> digits{' '};
        for (std::size_t i = 0; i < lons.size(); ++i) {
            text.append(lons[i]).append(lat);
            for (const auto& column : columns) {
                const double value = (*column.values)[row * lons.size() + i] * column.factor;
                text.append(digits.data(), std::to_chars(&digits[1], &digits.back(), value, std::chars_format::general,
                                                         column.significant_digits)
                                               .ptr);
            }
            text += '\n';
        }
    });
    return rows;
}

/// One band of the spectral fields, and the map's label with their warnings added.
struct Spectra {
    MapLabel label;
    ByQuantity<Raster> bands;

    Spectra(const PublishedMap& map, Raster Field::*band) : label(map.label()) {
        const MapInputs inputs = map.inputs();
        for (const auto quantity : spectral_quantities) {
            SpectralField spectral = spectral_field(inputs, quantity);
            bands[quantity] = std::move(spectral.field.*band);
            for (const auto& warning : spectral.warnings) {
                if (std::ranges::count(label.warnings, warning.code, &Warning::code) == 0) {
                    label.warnings.push_back(warning);
                }
            }
        }
    }
};

std::string grid_file(const PublishedMap& map, const MapLabel& label, const std::vector<GridColumn>& columns) {
    const std::string frame = grid_frame(map, columns);
    // Some consumers look for these tags line by line. A comment may not hold two hyphens, though an id may.
    const std::string ending = fmt::format("</grid_data>\n</shakemap_grid>\n<!-- Intensity is MSK-64. {} -->\n",
                                           replaced(summary_line(label), "--", "-_"));
    std::string file = frame.substr(0, frame.rfind("<grid_data")) + "<grid_data>\n";
    const Lattice& lattice = map.lattice();
    // Room for the longest numbers, so that the text is never copied to grow. Pages that stay unwritten cost nothing.
    constexpr std::size_t max_number_bytes = 10;
    file.reserve(file.size() + lattice.size() * (columns.size() + 2) * max_number_bytes + ending.size());
    constexpr int rows_at_a_time = 32;
    for (int first = 0; first < lattice.rows; first += rows_at_a_time) {
        for (const auto& row : grid_rows(lattice, columns, first, std::min(rows_at_a_time, lattice.rows - first))) {
            file += row;
        }
    }
    file += ending;
    return file;
}

}  // namespace

std::string make_grid_xml(const PublishedMap& map) {
    const Spectra spectra(map, &Field::value);
    const Raster vs30(map.lattice().size(), nominal_vs30_m_s);
    constexpr double percent_g = shakemap::percent_g_per_cm_s2;
    return grid_file(map, spectra.label,
                     {{"MMI", "intensity", &map.field(Quantity::intensity).value, 1, 2},
                      {"PGA", "%g", &map.field(Quantity::pga).value, percent_g},
                      {"PGV", "cm/s", &map.field(Quantity::pgv).value},
                      {"PSA03", "%g", &spectra.bands[Quantity::psa03], percent_g},
                      {"PSA10", "%g", &spectra.bands[Quantity::psa10], percent_g},
                      {"PSA30", "%g", &spectra.bands[Quantity::psa30], percent_g},
                      {"SVEL", "m/s", &vs30}});
}

std::string make_uncertainty_xml(const PublishedMap& map) {
    const Spectra spectra(map, &Field::sigma);
    return grid_file(map, spectra.label,
                     {{"STDMMI", "intensity", &map.field(Quantity::intensity).sigma},
                      {"STDPGA", "ln(g)", &map.field(Quantity::pga).sigma},
                      {"STDPSA03", "ln(g)", &spectra.bands[Quantity::psa03]},
                      {"STDPSA10", "ln(g)", &spectra.bands[Quantity::psa10]},
                      {"STDPSA30", "ln(g)", &spectra.bands[Quantity::psa30]},
                      {"STDPGV", "ln(cm/s)", &map.field(Quantity::pgv).sigma}});
}

}  // namespace vshake
