#include "core/formats/inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/formats/document.hpp"
#include "core/formats/encoding.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/fault_text.hpp"
#include "core/formats/fdsn_text.hpp"
#include "core/formats/observations_csv.hpp"
#include "core/formats/observations_json.hpp"
#include "core/formats/origins_geojson.hpp"
#include "core/formats/points_geojson.hpp"
#include "core/formats/quakeml.hpp"
#include "core/formats/rrsm_json.hpp"
#include "core/formats/rupture_json.hpp"
#include "core/formats/shakemap_sheet.hpp"
#include "core/formats/shakemap_xml.hpp"
#include "core/formats/stationlist_json.hpp"
#include "core/formats/xml.hpp"
#include "core/formats/zip_archive.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_files_beside_a_workbook = 4;

struct Format {
    InputFormat id;
    std::string_view name;
    bool (*recognises)(const Document&);
    Inputs (*read)(const Document&);
};

/// The first format that recognises a file reads it.
constexpr std::array formats{
    Format{InputFormat::shakemap_xml, "ShakeMap XML", is_shakemap_xml, read_shakemap_xml},
    Format{InputFormat::quakeml, "QuakeML", is_quakeml, read_quakeml},
    Format{InputFormat::stationlist_json, "ShakeMap stationlist.json", is_stationlist_json, read_stationlist_json},
    Format{InputFormat::origins_geojson, "earthquake GeoJSON", is_origins_geojson, read_origins_geojson},
    Format{InputFormat::rupture_json, "ShakeMap rupture.json", is_rupture_json, read_rupture_json},
    Format{InputFormat::points_geojson, "GeoJSON points", is_points_geojson, read_points_geojson},
    Format{InputFormat::rrsm_json, "RRSM peak motions", is_rrsm_json, read_rrsm_json},
    Format{InputFormat::observations_json, "observations JSON", is_observations_json, read_observations_json},
    Format{InputFormat::event_json, "event JSON", is_event_json, read_event_json},
    Format{InputFormat::fdsn_text, "FDSN text", is_fdsn_text, read_fdsn_text},
    Format{InputFormat::shakemap_sheet, "ShakeMap sheet", is_shakemap_sheet, read_shakemap_sheet},
    Format{InputFormat::observations_csv, "observations CSV", is_observations_csv, read_observations_csv},
    Format{InputFormat::fault_text, "ShakeMap fault text", is_fault_text, read_fault_text},
};

Inputs read_document(std::string_view bytes) {
    const Document document(bytes);
    std::vector<std::string> names;
    for (const auto& format : formats) {
        if (format.recognises(document)) {
            Inputs inputs = format.read(document);
            inputs.format = format.id;
            inputs.warnings.insert(inputs.warnings.end(), document.warnings().begin(), document.warnings().end());
            inputs.origin_notes.resize(inputs.events.size());
            return inputs;
        }
        names.emplace_back(format.name);
    }
    if (document.xml() != nullptr && local_name(document.xml()->document_element()) == "seiscomp") {
        throw InputError("input", "is SeisComP XML; convert it to QuakeML, or ask SeisComP's FDSN event service");
    }
    throw InputError("input", fmt::format("is none of the known formats ({}). A CSV file needs a header row, such as "
                                          "station,lon,lat,pga_cm_s2,pgv_cm_s",
                                          joined(names, ", ")));
}

/// What archivers add, and what EMSC sends beside an earthquake's felt reports.
bool holds_no_data(const std::string& path) {
    const std::string name = lower_case(path.substr(path.rfind('/') + 1));
    return name.starts_with('.') || name.starts_with("licen") || name.starts_with("readme") || name.ends_with(".pdf") ||
           name == "events.csv";
}

Inputs read_archive(const ZipArchive& archive) {
    std::optional<Inputs> inputs;
    std::string name_read;
    std::vector<InputError> errors;
    for (const auto& name : archive.names()) {
        if (holds_no_data(name)) {
            continue;
        }
        const std::string bytes = archive.read(name);
        if (trimmed(bytes).empty()) {
            continue;
        }
        Inputs of_file;
        try {
            // Each inner archive could unpack to the limit again.
            if (is_zip(bytes) && archive.names().size() > max_files_beside_a_workbook) {
                throw InputError("input", "is a workbook or an archive among many files; send it alone");
            }
            of_file = read_document(bytes);
        } catch (const InputError& error) {
            errors.push_back(error.within(shortened(name)));
            continue;
        }
        // EMSC sends a file for each earthquake that is asked for, and their reports must not be mixed.
        if (inputs) {
            throw InputError("input", fmt::format("is an archive with several files of data, such as {} and {}; "
                                                  "unpack it, or send one at a time",
                                                  in_quotes(name_read), in_quotes(name)));
        }
        inputs = std::move(of_file);
        name_read = name;
    }
    if (!inputs && !errors.empty()) {
        throw InputError(errors.front());
    }
    if (!inputs) {
        return {.format = InputFormat::observations_csv, .warnings = {"the archive holds no file of data"}};
    }
    if (!errors.empty()) {
        inputs->warnings.push_back(fmt::format("only {} was read from the archive, and not {} more, such as {}",
                                               in_quotes(name_read), errors.size(), errors.front().what()));
    }
    return std::move(*inputs);
}

}  // namespace

std::string name_of(InputFormat format) {
    return std::string(std::ranges::find(formats, format, &Format::id)->name);
}

std::string describe(const Refusal& refusal) {
    if (refusal.row == 0) {
        return fmt::format("{}: {}: {}", refusal.name, refusal.field, refusal.reason);
    }
    const auto name = refusal.name.empty() ? std::string() : fmt::format(" ({})", shortened(refusal.name));
    return fmt::format("row {}{}: {}: {}", refusal.row, name, refusal.field, refusal.reason);
}

Inputs read_inputs(std::string_view bytes) {
    if (bytes.size() > max_input_bytes) {
        throw InputError("input", fmt::format("is larger than the limit of {} bytes", max_input_bytes));
    }
    if (is_zip(bytes)) {
        if (const ZipArchive archive(bytes); !archive.is_workbook()) {
            return read_archive(archive);
        }
    }
    return read_document(bytes);
}

}  // namespace vshake
