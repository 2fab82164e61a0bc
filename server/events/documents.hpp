#pragma once

// How events and versions appear in the API, in the stream and in webhooks.

#include <optional>
#include <string>
#include <vector>

#include "core/base/json_fwd.hpp"
#include "grid/products/common/map_label.hpp"
#include "server/store/store.hpp"

namespace vshake {

std::string event_url(const std::string& event_id);
std::string version_url(const std::string& event_id, int number);
/// Links to the dashboard: to that event unless its id is empty, and to the county if there is just one. It is empty if
/// `public_url` is.
std::string page_link(const std::string& public_url, const std::string& event_id,
                      const std::vector<std::string>& counties);

Json version_document(const StoredVersion& version);
/// What an event's document is made of.
struct EventRows {
    StoredEvent stored;
    std::vector<std::string> aliases;
    std::optional<StoredVersion> latest;
};

/// Call these in the snapshot or transaction that read the events. A list takes no more statements than one event.
std::vector<EventRows> rows_of_each(Store& store, const std::vector<StoredEvent>& events);
EventRows rows_of(Store& store, const StoredEvent& stored);

/// The origin, its state, and its latest map. It does not use the database.
Json event_document(const Store& store, const EventRows& rows);

/// Reads an event document back. The place is where the gazetteer puts it, or else the source's own name for it.
MapLabel label_of_document(const Json& event, Language language);
/// The text of a message that a document holds in both languages.
std::string text_in_language(const Json& message, Language language);

/// Records for the stream that the event has changed, or has a new map. Call it inside the transaction.
void add_notice(Store& store, const std::string& type, const std::string& event_id);

/// Gives the intensities that alerts use: the version's `alert_basis` if it has one, and otherwise those of the map as
/// it is shown.
Json alert_basis_of(const Json& version);

}  // namespace vshake
