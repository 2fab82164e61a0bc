#include "core/formats/inputs.hpp"

#include <fmt/core.h>

#include <array>

#include "core/formats/document.hpp"
#include "core/formats/event_json.hpp"
#include "core/formats/observations_csv.hpp"
#include "core/formats/observations_json.hpp"
#include "core/formats/shakemap_xml.hpp"
#include "core/input_error.hpp"
#include "core/text.hpp"

namespace vshake {
namespace {

struct Format {
    std::string_view name;
    bool (*recognises)(const Document&);
    Inputs (*read)(const Document&);
};

/// The first format that recognises a file reads it.
constexpr std::array formats{
    Format{"ShakeMap XML", is_shakemap_xml, read_shakemap_xml},
    Format{"observations JSON", is_observations_json, read_observations_json},
    Format{"event JSON", is_event_json, read_event_json},
    Format{"observations CSV", is_observations_csv, read_observations_csv},
};

}  // namespace

std::string describe(const Refusal& refusal) {
    const auto name = refusal.name.empty() ? std::string() : fmt::format(" ({})", shortened(refusal.name));
    return fmt::format("row {}{}: {}: {}", refusal.row, name, refusal.field, refusal.reason);
}

Inputs read_inputs(std::string_view bytes) {
    if (bytes.size() > max_input_bytes) {
        throw InputError("input", fmt::format("is larger than the limit of {} bytes", max_input_bytes));
    }
    const Document document(bytes);
    std::vector<std::string> names;
    for (const auto& format : formats) {
        if (format.recognises(document)) {
            Inputs inputs = format.read(document);
            inputs.format = format.name;
            inputs.origin_notes.resize(inputs.events.size());
            return inputs;
        }
        names.emplace_back(format.name);
    }
    throw InputError("input", fmt::format("is none of the known formats ({}). A CSV file needs a header row, such as "
                                          "station,lon,lat,pga_cm_s2,pgv_cm_s",
                                          joined(names, ", ")));
}

}  // namespace vshake
