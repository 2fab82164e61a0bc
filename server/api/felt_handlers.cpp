#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/json_fields.hpp"
#include "grid/impact/place_names.hpp"
#include "server/api/handlers.hpp"
#include "server/api/lookup.hpp"
#include "server/app/felt_form.hpp"
#include "server/http/content.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

void require_form(const Settings& settings) {
    if (!settings.felt.enabled) {
        throw HttpError(404, "The form is off; felt.enabled turns it on");
    }
}

bool flag_in_body(const Request& request, const char* name) {
    const Json body = parse_json(request.body);
    if (!body.is_object() || body.size() != 1 || !body.value(name, Json()).is_boolean()) {
        throw InputError(name, "must be true or false, and the only field");
    }
    return body.at(name);
}

}  // namespace

void get_felt_form(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form) {
    respond->send(json_response(request, {{"enabled", settings.felt.enabled}, {"open", form.answers.is_open()}}));
}

void put_felt_form(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form) {
    require_form(settings);
    form.answers.set_open(flag_in_body(request, "open"), request.caller.value().name);
    get_felt_form(request, respond, settings, form);
}

void post_felt_answer(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form) {
    require_form(settings);
    if (!form.answers.is_open()) {
        throw HttpError(403, "The form is closed");
    }
    // Requiring this type keeps other sites' pages from posting: a browser first sends a CORS preflight, which is
    // refused.
    if (!lower_case(request.header("content-type")).starts_with("application/json")) {
        throw InputError("Content-Type", "must be application/json");
    }
    if (!form.limit.allows(client_of(request, settings.server.trusted_proxies))) {
        throw HttpError(429, "Too many answers have come from this address; try again shortly", {{"Retry-After", "5"}});
    }
    auto [key, answer] = read_felt_answer(request.body, now(), settings.intake.region);
    // One customer may have a whole /48 of IPv6 addresses, so that counts as one client.
    if (!form.quota.allows(client_of(request, settings.server.trusted_proxies, 48))) {
        throw HttpError(429, "This address has sent its share of answers; try again later", {{"Retry-After", "60"}});
    }
    auto done = [respond,
                 stored = json_response(request, {{"stored", true}, {"intensity", rounded(answer.intensity(), 1)}})](
                    bool is_stored) { respond->send(is_stored ? stored : too_busy().response()); };
    if (!form.answers.accept(std::move(key), std::move(answer), std::move(done))) {
        throw too_busy();
    }
}

void find_felt_places(const Request& request, const Respond& respond, const Settings& settings, FeltForm& form) {
    constexpr std::size_t max_found = 8;
    require_form(settings);
    allow_only(request, {"q"});
    Json places = Json::array();
    for (const Place* place : form.places.find(query_text(request, "q").value_or(""), max_found)) {
        places.push_back(with_romanian_name({{"name", place->name},
                                             {"county", place->county},
                                             {"country", place->country},
                                             {"lon", place->location.lon},
                                             {"lat", place->location.lat}}));
    }
    respond->send(json_response(request, {{"places", std::move(places)}}));
}

void list_felt_cells(const Request& request, const Respond& respond, Store& store, FeltForm& form) {
    Json cells = Json::array();
    int answers = 0;
    for (const auto& cell : form.pooler.cells_of(requested_event(store, request).event.id)) {
        answers += cell.answers;
        cells.push_back({{"cell", cell.name},
                         {"lon", cell.location.lon},
                         {"lat", cell.location.lat},
                         {"answers", cell.answers},
                         {"answers_used", cell.answers_used},
                         {"intensity", or_null(cell.intensity)},
                         {"set_aside", cell.is_set_aside}});
    }
    respond->send(json_response(request, {{"answers", answers}, {"cells", std::move(cells)}}));
}

void put_felt_cell(const Request& request, const Respond& respond, Store& store, FeltForm& form) {
    const bool is_set_aside = flag_in_body(request, "set_aside");
    const std::string& cell = request.path.at("cell");
    form.pooler.set_aside(requested_event(store, request).event.id, cell, is_set_aside, request.caller.value().name);
    respond->send(json_response(request, {{"cell", cell}, {"set_aside", is_set_aside}}));
}

}  // namespace vshake
