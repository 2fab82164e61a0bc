#include "core/formats/inputs.hpp"
#include "core/input_error.hpp"
#include "core/json.hpp"
#include "server/http/handlers.hpp"
#include "server/http/lookup.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"
#include "server/http/write_reply.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_refusals_listed = 1000;

Json account_of(const Inputs& inputs) {
    Json refused = Json::array();
    for (std::size_t i = 0; i < std::min(inputs.refused.size(), max_refusals_listed); ++i) {
        const Refusal& refusal = inputs.refused[i];
        refused.push_back({{"row", refusal.row},
                           {"name", refusal.name},
                           {"field", refusal.field},
                           {"reason", refusal.field + ": " + refusal.reason}});
    }
    return {{"accepted", inputs.observations.size()},
            {"refused_count", inputs.refused.size()},
            {"refused", std::move(refused)},
            {"warnings", inputs.warnings}};
}

}  // namespace

void post_event(Services& services, const Request& request, const Respond& respond) {
    allow_only(request, {"wait"});
    asks_to_wait(request);
    const Inputs inputs = read_inputs(request.body);
    if (inputs.events.size() != 1) {
        throw InputError(
            "body", "is " + inputs.format + ", not an event; post observations to /api/v1/events/{id}/observations");
    }
    const Receipt receipt = services.intake.submit_origin(inputs.events.front());
    reply_to_write(services, request, respond, receipt, {{"changed", receipt.changed}, {"warnings", inputs.warnings}});
}

void post_observations(Services& services, const Request& request, const Respond& respond) {
    allow_only(request, {"wait"});
    asks_to_wait(request);
    const std::string id = requested_event(services, request).event.id;
    const Inputs inputs = read_inputs(request.body);
    Json account = account_of(inputs);
    if (inputs.observations.size() == 0 && !inputs.refused.empty()) {
        respond->send(problem(422, "No row could be used. The first is " + describe(inputs.refused.front()), account));
        return;
    }
    if (inputs.observations.size() == 0 && !inputs.events.empty()) {
        throw InputError("body", "is an event, not observations; post it to /api/v1/events");
    }
    const Receipt receipt = services.intake.submit_observations(id, inputs.observations);
    account["changed"] = receipt.changed;
    reply_to_write(services, request, respond, receipt, account);
}

}  // namespace vshake
