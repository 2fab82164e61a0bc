#include "server/api/lookup.hpp"

#include <fmt/core.h>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/encoding.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {

StoredEvent requested_event(Store& store, const Request& request) {
    return existing_event(store, request.path.at("id"));
}

void read_body(const Request& request, const std::function<void(JsonFields&)>& read) {
    const std::string text = decode_text(request.body);
    const Json json = trimmed(text).empty() ? Json::object() : parse_json(text);
    JsonFields fields(json);
    read(fields);
    fields.refuse_unread();
}

Sender sender_of(const Request& request) {
    const TokenHolder& caller = request.caller.value();
    return {caller.name, caller.role == Role::operate ? Precedence::posted_by_operator : Precedence::posted};
}

VersionId requested_version(const VersionIndex& versions, const Request& request) {
    const std::string& id = request.path.at("id");
    const std::string& version = request.path.at("version");
    const auto latest = version == "latest" ? versions.current(id) : versions.latest(id);
    if (!latest) {
        throw HttpError(
            404, fmt::format("There is no map of {}. If the event exists, its map_state says why", in_quotes(id)));
    }
    const int newest = request.takes_held_version && latest->held_number > 0 ? latest->held_number : latest->id.number;
    const int number = version == "latest" ? newest : parse_whole_number(version).value_or(0);
    if (number < 1 || number > latest->id.number) {
        throw HttpError(404, fmt::format("version: is {}; this event has 1 to {}, and latest", in_quotes(version),
                                         latest->id.number));
    }
    return {latest->id.event_id, number};
}

}  // namespace vshake
