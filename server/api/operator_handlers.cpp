#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/json_fields.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/api/write_reply.hpp"
#include "server/events/operations.hpp"
#include "server/feeds/exercises.hpp"
#include "server/http/content.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

/// Under an event's route, the rule is for that event.
void apply_station_rule(Store& store, const OperationsBy& operations_by, const WriteReplies& replies,
                        const Request& request, const Respond& respond, StationRule rule) {
    if (request.path.contains("id")) {
        rule.event_id = requested_event(store, request).event.id;
    }
    auto receipts = operations_by(request).add_station_rule(rule);
    if (receipts.empty()) {
        receipts.push_back(
            {rule.event_id,
             false,
             0,
             {"no stored station " + in_quotes(rule.station) + " falls under this rule yet; check its code"}});
    }
    replies.send(request, respond, receipts, Json::object());
}

Json time_or_null(const std::optional<UtcTime>& time) {
    return time ? Json(format_time(*time)) : Json();
}

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

}  // namespace

void list_station_rules(const Request& request, const Respond& respond, Store& store) {
    Json rules = Json::array();
    for (const auto& rule : store.operations().rules()) {
        rules.push_back({{"station", rule.station},
                         {"excluded", rule.excludes},
                         {"forced", rule.forces},
                         {"event_id", text_or_null(rule.event_id)},
                         {"start", time_or_null(rule.start)},
                         {"end", time_or_null(rule.end)},
                         {"reason", rule.reason}});
    }
    respond->send(json_response(request, {{"rules", std::move(rules)}}));
}

void add_station_rule(const Request& request, const Respond& respond, Store& store, const OperationsBy& operations_by,
                      const WriteReplies& replies) {
    check_write_query(request);
    StationRule rule;
    rule.forces = request.route->pattern.ends_with("inclusions");
    rule.excludes = !rule.forces;
    read_body(request, [&](JsonFields& fields) {
        rule.station = fields.text("station");
        rule.reason = fields.optional_text("reason").value_or("");
        if (!request.path.contains("id")) {
            rule.start = parse_limit("start", fields.optional_text("start"));
            rule.end = parse_limit("end", fields.optional_text("end"));
        }
    });
    apply_station_rule(store, operations_by, replies, request, respond, rule);
}

void restore_station(const Request& request, const Respond& respond, Store& store, const OperationsBy& operations_by,
                     const WriteReplies& replies) {
    check_write_query(request, request.path.contains("id") ? std::vector<std::string_view>()
                                                           : std::vector<std::string_view>{"start", "end"});
    apply_station_rule(
        store, operations_by, replies, request, respond,
        {request.path.at("station"), false, "", query_time(request, "start"), query_time(request, "end")});
}

void review_map(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                const VersionIndex& versions, const WriteReplies& replies) {
    check_write_query(request);
    replies.store.catch_up();  // another node may have named the version
    const VersionId version = requested_version(versions, request);
    replies.send(request, respond, operations_by(request).review(version.event_id, version.number));
}

void cancel_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                  const WriteReplies& replies) {
    check_write_query(request);
    std::string reason;
    bool is_forced = false;
    read_body(request, [&](JsonFields& fields) {
        reason = fields.optional_text("reason").value_or("");
        is_forced = fields.optional_flag("force").value_or(false);
    });
    replies.send(request, respond, operations_by(request).cancel(request.path.at("id"), reason, is_forced));
}

void merge_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                 const WriteReplies& replies) {
    check_write_query(request);
    std::string into;
    read_body(request, [&](JsonFields& fields) { into = fields.text("into"); });
    replies.send(request, respond, operations_by(request).merge(request.path.at("id"), into));
}

void restore_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                   const WriteReplies& replies) {
    check_write_query(request);
    replies.send(request, respond, operations_by(request).restore(request.path.at("id")));
}

void refresh_event(const Request& request, const Respond& respond, const OperationsBy& operations_by,
                   const WriteReplies& replies) {
    check_write_query(request);
    replies.send(request, respond, operations_by(request).refresh(request.path.at("id")));
}

void post_exercise(const Request& request, const Respond& respond, Store& store, const Settings& settings,
                   const Region& region, Intake& intake, const WriteReplies& replies) {
    check_write_query(request);
    ExercisePlan plan;
    plan.actor = request.caller.value().name;
    read_body(request, [&](JsonFields& fields) {
        plan.earthquake = earthquake_to_play(store, fields.text("earthquake"));
        plan.id = fields.optional_text("id");
        plan.speed = require_within("speed", fields.optional_number("speed").value_or(plan.speed), 0.1, 1000);
        plan.seed = static_cast<std::uint32_t>(
            require_within("seed", fields.optional_number("seed").value_or(plan.seed), 0, 1e9));
    });
    replies.send(request, respond, start_exercise(store, intake, settings.map, region, plan));
}

void list_actions(const Request& request, const Respond& respond, Store& store) {
    allow_only(request, {"event", "limit", "offset"});
    const auto event = query_text(request, "event");
    Json actions = Json::array();
    for (const auto& action :
         store.operations().actions(event ? existing_event(store, *event).event.id : "",
                                    query_integer(request, "limit", 1, 1000).value_or(100),
                                    query_integer(request, "offset", 0, 100'000'000).value_or(0))) {
        actions.push_back({{"time", format_time(action.time)},
                           {"by", action.actor},
                           {"action", action.action},
                           {"event_id", text_or_null(action.event_id)},
                           {"detail", action.detail}});
    }
    respond->send(json_response(request, {{"actions", std::move(actions)}}));
}

}  // namespace vshake
