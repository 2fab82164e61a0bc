#include "config/settings.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "grid/mapping/map_warnings.hpp"
#include "grid/prediction/model_choice.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/refusals.hpp"
#include "server/api/write_reply.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

/// Stores the observations and the rupture, or neither.
std::vector<Receipt> submit_parts(Store& store, Intake& intake, const std::string& address, const Inputs& inputs,
                                  const Sender& sender) {
    std::vector<Receipt> receipts;
    store.transaction([&] {
        receipts.push_back(intake.submit_observations(address, inputs.observations, sender));
        if (inputs.rupture) {
            receipts.push_back(intake.submit_rupture(address, *inputs.rupture));
        }
    });
    return receipts;
}

/// Weighs all of the event's stations, as its map will: a few that are posted alone may look faulty, and not be.
std::vector<Warning> station_warnings(Store& store, const Settings& settings, const Event& event) {
    try {
        const MapInputs inputs{event,
                               {store.observations().stations_of(event.id), {}},
                               settings.map,
                               store.operations().excluded_from(event)};
        return warnings_of(weigh_source(inputs), inputs.observations.stations);
    } catch (const NotMappable&) {
        return {};
    }
}

}  // namespace

void post_event(const Request& request, const Respond& respond, Store& store, Intake& intake,
                const WriteReplies& replies) {
    check_write_query(request, {"associate"});
    const Inputs inputs = read_inputs(request.body);
    if (inputs.events.empty() && (inputs.observations.size() > 0 || inputs.rupture)) {
        throw InputError(
            "body", "is " + name_of(inputs.format) + ", not an event; post it to /api/v1/events/{id}/observations");
    }
    Json account = account_of_upload(inputs.events.size() + inputs.withdrawn_ids.size() + inputs.observations.size(),
                                     inputs.refused, inputs.warnings);
    const bool is_direct = inputs.format == InputFormat::event_json && !query_flag(request, "associate");
    std::vector<Receipt> receipts;
    store.transaction([&] {
        receipts = is_direct ? std::vector{intake.submit_origin(inputs.events.at(0), request.caller.value().name)}
                             : intake.submit_solutions(inputs, {Inlet::Kind::post, request.caller.value().name});
        // A station list may carry its own origin.
        if (inputs.events.size() == 1) {
            const auto more = submit_parts(store, intake, receipts.front().entry, inputs, sender_of(request));
            receipts.insert(receipts.end(), more.begin(), more.end());
        }
    });
    replies.send(request, respond, receipts, std::move(account));
}

void post_observations(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                       Intake& intake, const WriteReplies& replies) {
    check_write_query(request, {"source"});
    const Event event = requested_event(store, request).event;
    Inputs inputs = read_inputs(request.body);
    if (const auto source = query_text(request, "source")) {
        require_plain_text("source", *source, 64);
        for (auto& station : inputs.observations.stations) {
            station.source = *source;
        }
    }
    if (inputs.observations.size() == 0 && !inputs.rupture && !inputs.events.empty() && inputs.refused.empty()) {
        throw InputError("body", "is an event, not observations; post it to /api/v1/events");
    }
    Json account =
        account_of_upload(inputs.observations.size() + (inputs.rupture ? 1 : 0), inputs.refused, inputs.warnings);
    const auto receipts = submit_parts(store, intake, request.path.at("id"), inputs, sender_of(request));
    if (!inputs.observations.stations.empty()) {
        for (const auto& warning : station_warnings(store, settings, event)) {
            account["warnings"].push_back(warning.message);
        }
    }
    replies.send(request, respond, receipts, std::move(account));
}

void post_timed_peaks(const Request& request, const Respond& respond, Store& store, Intake& intake,
                      const WriteReplies& replies) {
    check_write_query(request);
    Inputs inputs = read_inputs(request.body);
    if (!inputs.observations.reports.empty() || inputs.rupture ||
        (inputs.observations.size() == 0 && !inputs.events.empty())) {
        throw InputError("body", "holds something other than stations' peaks; post it to its event");
    }
    std::vector<Station> timed;
    std::size_t position = 0;
    for (auto& station : inputs.observations.stations) {
        ++position;
        if (station.time) {
            timed.push_back(std::move(station));
        } else {
            inputs.refused.push_back(
                {position, station.code, "time", "is missing; a peak with no event needs its time"});
        }
    }
    Json account = account_of_upload(timed.size(), inputs.refused, inputs.warnings);
    const auto receipts = intake.submit_timed_peaks(timed, request.caller.value().name);
    account["held"] = store.observations().held_count();
    replies.send(request, respond, receipts, std::move(account));
}

}  // namespace vshake
