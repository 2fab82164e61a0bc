#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/refusals.hpp"
#include "server/api/write_reply.hpp"
#include "server/http/content.hpp"
#include "server/http/multipart.hpp"
#include "server/http/problem.hpp"

namespace vshake {

void post_records(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                  Intake& intake, const WriteReplies& replies) {
    check_write_query(request);
    const Event event = requested_event(store, request).event;
    const RecordedStations recorded =
        process_records(uploaded_files(request.header("content-type"), request.body), event, settings.records);
    Json account = account_of_upload(recorded.stations.size(), recorded.refused, recorded.warnings);
    replies.send(request, respond, {intake.submit_records(request.path.at("id"), recorded, sender_of(request))},
                 std::move(account));
}

void list_records(const Request& request, const Respond& respond, Store& store) {
    const auto stations = store.snapshot(
        [&] { return store.observations().recorded_stations(requested_event(store, request).event.id); });
    respond->send(json_response(request, {{"stations", stations}}));
}

void get_record(const Request& request, const Respond& respond, Store& store) {
    const std::string& station = request.path.at("station");
    auto document = store.snapshot(
        [&] { return store.observations().load_record(requested_event(store, request).event.id, station); });
    if (!document) {
        throw HttpError(404, "This event has no records of a station " + in_quotes(station));
    }
    respond->send(content_response(request, Content("record.json", std::move(*document)), "no-store"));
}

}  // namespace vshake
