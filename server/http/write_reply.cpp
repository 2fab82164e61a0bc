#include "server/http/write_reply.hpp"

#include "core/json.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"
#include "server/pipeline/documents.hpp"

namespace vshake {

bool asks_to_wait(const Request& request) {
    return query_flag(request, "wait");
}

void reply_to_write(Services& services, const Request& request, const Respond& respond, const Receipt& receipt,
                    const Json& members) {
    const bool waits = asks_to_wait(request);
    auto reply = [&services, head = Request{{}, {}, request.headers}, respond, receipt, members, waits] {
        try {
            const StoredEvent stored = services.store.events().find(receipt.event_id).value();
            Json document = members;
            document.update(event_document(services.store, stored));
            const bool gave_up_waiting = waits && stored.settled_revision < receipt.revision;
            Response response =
                json_response(head, document, gave_up_waiting ? 202 : (receipt.is_new_event ? 201 : 200));
            if (receipt.is_new_event) {
                response.headers.emplace_back("Location", event_url(receipt.event_id));
            }
            respond->send(std::move(response));
        } catch (const std::exception&) {
            respond->send(problem_for(std::current_exception()));
        }
    };
    if (waits) {
        services.queue.when_settled(receipt.event_id, receipt.revision,
                                    std::chrono::seconds(services.settings.server.wait_timeout_s), std::move(reply));
    } else {
        reply();
    }
}

}  // namespace vshake
