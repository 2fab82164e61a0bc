#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input_error.hpp"
#include "core/domain/event.hpp"
#include "core/domain/observations.hpp"

namespace vshake {

/// One row or entry that could not be read. The others in its file still count.
struct Refusal {
    std::size_t row = 0;  ///< the line of a text file, or the position in a JSON list, from 1
    std::string name;     ///< the station or place, where the row gives one
    std::string field;
    std::string reason;
};

/// Writes a refusal as "row 3 (BUC1): lat: is 95; ...".
std::string describe(const Refusal& refusal);

/// What a catalogue says about a solution, beyond the earthquake itself.
struct OriginNote {
    std::string agency;  ///< who published it; empty if the file does not say
    std::optional<UtcTime> updated;
    std::vector<std::string> other_ids;  ///< valid ids that the event is also known by
    bool is_withdrawn = false;           ///< QuakeML's "not existing", or USGS's "deleted"
    std::string non_earthquake_type;     ///< such as "quarry blast"; empty for an earthquake or an unstated type
    std::string source_id;               ///< the id in full, as the file writes it
    /// Typed "other event" or "duplicate". SeisComP exports a duplicate so, but others mean only that they are unsure.
    bool may_be_duplicate = false;

    bool operator==(const OriginNote&) const = default;
};

/// As much as could be made out of an origin that was refused.
struct UnreadOrigin {
    std::string id;
    std::optional<double> magnitude;
    std::optional<Location> epicentre;
    std::string problem;
};

/// The only origin of a file was refused.
class UnreadOriginError : public InputError {
public:
    UnreadOriginError(const InputError& error, UnreadOrigin unread) : InputError(error), origin(std::move(unread)) {}
    UnreadOrigin origin;
};

/// Each format has a row in the table of inputs.cpp.
enum class InputFormat {
    shakemap_xml,
    quakeml,
    stationlist_json,
    origins_geojson,
    rupture_json,
    points_geojson,
    rrsm_json,
    observations_json,
    event_json,
    fdsn_text,
    shakemap_sheet,
    observations_csv,
    fault_text
};

/// Gives the name that messages use for a format, such as "QuakeML".
std::string name_of(InputFormat format);

/// Whatever one file holds.
struct Inputs {
    InputFormat format{};  ///< set by read_inputs()
    std::vector<Event> events;
    std::vector<OriginNote> origin_notes;    ///< one for each of `events`
    std::vector<std::string> withdrawn_ids;  ///< withdrawn events that come with no usable origin
    std::optional<Rupture> rupture;          ///< one that comes apart from its event
    Observations observations;
    std::vector<Refusal> refused;
    std::vector<UnreadOrigin> unread_origins;  ///< each is among `refused` too
    std::vector<std::string> warnings;
};

inline constexpr std::size_t max_input_bytes = std::size_t{64} << 20;

/// Reads a file of any supported format, recognised by its content. All that it returns is valid.
/// A ZIP archive gives its one file of data. Throws InputError if the file as a whole cannot be read.
Inputs read_inputs(std::string_view bytes);

}  // namespace vshake
