#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/refusals.hpp"
#include "server/api/write_reply.hpp"
#include "server/events/record_intake.hpp"
#include "server/http/multipart.hpp"
#include "server/http/problem.hpp"

namespace vshake {

void post_records(Services& services, const Request& request, const Respond& respond) {
    check_write_query(request);
    const Event event = requested_event(services, request).event;
    const RecordedStations recorded =
        process_records(uploaded_files(request.header("content-type"), request.body), event, services.settings.records);
    Json account = account_of_upload(recorded.stations.size(), recorded.refused, recorded.warnings);
    reply_to_write(services, request, respond, {submit_records(services.store, services.intake, event.id, recorded)},
                   std::move(account));
}

void list_records(Services& services, const Request& request, const Respond& respond) {
    const std::string id = requested_event(services, request).event.id;
    respond->send(json_response(request, {{"stations", services.store.observations().recorded_stations(id)}}));
}

void get_record(Services& services, const Request& request, const Respond& respond) {
    const std::string& station = request.path.at("station");
    auto document = services.store.observations().load_record(requested_event(services, request).event.id, station);
    if (!document) {
        throw HttpError(404, "This event has no records of a station " + in_quotes(station));
    }
    respond->send(content_response(request, Content("record.json", std::move(*document)), "no-store"));
}

}  // namespace vshake
