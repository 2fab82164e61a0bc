#include "tests/simulator/simulated_server.hpp"

#include <fmt/format.h>

#include "core/formats/event_json.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/observations_json.hpp"
#include "grid/mapping/shake_map.hpp"
#include "server/events/announcements.hpp"
#include "server/events/felt_pooler.hpp"
#include "server/events/field_checks.hpp"
#include "server/feeds/watched_files.hpp"
#include "server/notify/outbox_sender.hpp"

namespace vshake::simulator {
namespace {

std::string county_name_of(const SubscriberSettings& subscriber) {
    return subscriber.counties.empty() ? "" : std::string(find_county(subscriber.counties.front())->name);
}

}  // namespace

std::string solution_name(const Event& origin) {
    return origin.id + " at " + format_time(origin.time);
}

SimulatedServer::SimulatedServer(const Night& night) : night_(night) {
    gateway_.answer_with([this](const test::ReceivedRequest& request) {
        const std::lock_guard lock(messages_mutex_);
        if (gateway_refuses_) {
            return test::MockReply{503};
        }
        messages_.push_back(under_way_);
        messages_.back().body = under_way_.is_sms ? text_of(Json::parse(request.body), "text") : request.body;
        return test::MockReply{200};
    });
    start();
}

void SimulatedServer::start() {
    static const Settings coarse = test::coarse_settings();
    Settings settings = coarse;
    settings.intake.priority = night_.priority;
    for (const auto& agency : night_.agencies) {
        if (agency.route == Route::feed) {
            settings.feeds.push_back({.name = agency.name});
        }
    }
    settings.subscribers = {{.name = "duty", .url = gateway_.url(), .secret = "a secret", .min_intensity = 4}};
    for (const auto& [name, counties] : {std::pair{"near", std::vector<std::string>{"VN"}}, {"far", {"DJ"}}}) {
        settings.subscribers.push_back({.name = name,
                                        .url = gateway_.url(),
                                        .min_intensity = 4,
                                        .counties = counties,
                                        .language = "en",
                                        .medium = SubscriberSettings::Medium::sms,
                                        .to = {"+40700000000"},
                                        .body = R"({"text": "{text}"})"});
    }
    settings.server.public_url = "https://maps.example.org";
    settings.felt = {.enabled = true, .interval_s = 0};
    Region region = test::region_of_one_town(70'000);
    region.places.clear();
    for (const auto& town : sites) {
        region.places.push_back({town.code, "RO", town.county, town.location, 70'000});
    }
    building_.clear();
    pipeline_.reset();
    pipeline_ = std::make_unique<test::Pipeline>(folder_, std::move(settings), std::move(region));
}

void SimulatedServer::set_time(UtcTime time) {
    pipeline_->time = time;
    announce_overdue(pipeline_->store, pipeline_->settings);
}

bool SimulatedServer::apply(const Step& step) {
    bool is_taken = true;
    set_time(step.time);
    try {
        std::visit([&](const auto& action) { take(action, step.sender); }, step.action);
    } catch (const UnknownEvent&) {
        is_taken = false;
    } catch (const Conflict&) {
        is_taken = false;
    }
    pipeline_->time = step.time;
    return is_taken;
}

void SimulatedServer::take(const Listing& listing, const std::string& sender) {
    const Route route = night_.agencies[listing.agency].route;
    Inputs inputs;
    if (route == Route::folder) {
        put_in_folder(listing);
    } else if (route == Route::post) {
        inputs.events = {listing.origin};
        inputs.origin_notes = {listing.note};
        pipeline_->intake.submit_solutions(inputs, {Inlet::Kind::post, sender});
    } else if (listing.note.is_withdrawn) {
        catalogues_[sender].erase(listing.entry);
        for (const auto& solution : pipeline_->store.solutions().standing_since(sender, {})) {
            if (solution_name(solution.origin) == solution_name(listing.origin)) {
                pipeline_->intake.withdraw(solution);
            }
        }
    } else {
        catalogues_[sender][listing.entry] = listing;
        for (const auto& [entry, listed] : catalogues_[sender]) {
            inputs.events.push_back(listed.origin);
            inputs.origin_notes.push_back(listed.note);
        }
        pipeline_->intake.submit_solutions(inputs, {Inlet::Kind::feed, sender});
    }
}

void SimulatedServer::put_in_folder(const Listing& listing) {
    const Event& origin = listing.origin;
    const std::string path = "watched/" + listing.entry;
    std::vector<std::filesystem::path> files{folder_.write(
        path + "/origin.txt",
        fmt::format("#EventID|Time|Latitude|Longitude|Depth/km|Author|Catalog|Contributor|ContributorID|MagType|"
                    "Magnitude|MagAuthor|EventLocationName\n{0}|{1}|{2}|{3}|{4}|{5}||{5}|{0}|Mw|{6}||\n",
                    origin.id, format_time(origin.time), origin.hypocentre.location.lat, origin.hypocentre.location.lon,
                    origin.hypocentre.depth_km, listing.note.agency,
                    origin.magnitude ? fmt::format("{}", *origin.magnitude) : ""))};
    if (!listing.stations.empty()) {
        files.emplace_back(folder_.write(path + "/peaks.json", to_text(to_json(Observations{listing.stations, {}}))));
    }
    read_event_folder(pipeline_->store, pipeline_->intake, pipeline_->settings, listing.entry, files);
}

void SimulatedServer::take(const Peaks& peaks, const std::string& sender) {
    if (peaks.id.empty()) {
        pipeline_->intake.submit_timed_peaks(peaks.stations, sender);
    } else if (peaks.are_records) {
        pipeline_->intake.submit_records(peaks.id, {.stations = peaks.stations}, {sender});
    } else {
        pipeline_->intake.submit_observations(peaks.id, {peaks.stations, {}}, {sender});
    }
}

void SimulatedServer::take(const FeltForm& form, const std::string& sender) {
    pipeline_->store.felt().save(sender, {form.location, form.time, 0, {1.0F, form.motion}, form.id});
    dyfi_2011::Answer extreme;
    std::ranges::transform(dyfi_2011::indices, extreme.begin(),
                           [&](const auto& index) { return static_cast<float>(form.motion > 0 ? index.max : 0); });
    for (int person = 0; form.is_crowd && person < 36; ++person) {
        const auto [row, column] = std::div(person / 3, 4);
        const Location home{form.location.lon + 0.13 * (column - 1), form.location.lat + 0.1 * (row - 1)};
        pipeline_->store.felt().save(fmt::format("{}, {}", sender, person), {home, form.time, 0, extreme, form.id});
    }
}

void SimulatedServer::take(const FieldCheck& check, const std::string& sender) {
    const auto& places = pipeline_->region.places;
    submit_check(pipeline_->store, PlaceIndex(places), check.id,
                 {name_of(places.at(check.town)), check.word, sender, "", pipeline_->time - check.made});
}

void SimulatedServer::take(const Operation& operation, const std::string& /*sender*/) {
    Operations operations = pipeline_->operations();
    Event event =
        operation.kind == Operation::Kind::enter ? Event() : existing_event(pipeline_->store, operation.id).event;
    switch (operation.kind) {
        case Operation::Kind::review:
            catch_up();
            operations.review(event.id, pipeline_->store.versions().latest(event.id).value_or(StoredVersion()).number);
            break;
        case Operation::Kind::cancel:
            operations.cancel(event.id, "", true);
            break;
        case Operation::Kind::merge:
            if (const auto into = existing_event(pipeline_->store, operation.into).event.id; into != event.id) {
                merged_ids_[operation.id] = event.id;
                operations.merge(event.id, into);
            }
            break;
        case Operation::Kind::restore:
            operations.restore(merged_ids_.try_emplace(operation.id, event.id).first->second);
            break;
        case Operation::Kind::correct:
        case Operation::Kind::enter:
            event = night_.quakes[operation.quake];
            event.id = operation.id;
            pipeline_->intake.submit_origin(event);
    }
}

void SimulatedServer::take(Mishap mishap, const std::string& /*sender*/) {
    if (mishap == Mishap::restart) {
        start();
    } else {
        gateway_refuses_ = mishap == Mishap::gateway_refuses;
    }
}

void SimulatedServer::start_builds(int steps) {
    finish_builds();
    for (const auto& owed : pipeline_->store.events().owed()) {
        building_.push_back(pipeline_->publisher.read(owed.event.id));
    }
    steps_until_built_ = steps;
}

void SimulatedServer::advance_builds() {
    if (--steps_until_built_ == 0) {
        finish_builds();
    }
}

void SimulatedServer::finish_builds() {
    for (auto& revision : std::exchange(building_, {})) {
        pipeline_->publisher.settle(std::move(revision));
    }
}

void SimulatedServer::catch_up() {
    finish_builds();
    for (const auto& owed : pipeline_->store.events().owed()) {
        pipeline_->publisher.settle(owed.event.id);
    }
    announce_overdue(pipeline_->store, pipeline_->settings);
    for (const auto& subscriber : pipeline_->settings.subscribers) {
        auto send = outbox_sender(pipeline_->store, subscriber, pipeline_->metrics);
        while (const auto next = pipeline_->store.outbox().next_for(subscriber.key())) {
            // An SMS need not name its event, so the checker is told which it is about.
            const Json body = Json::parse(next->body);
            const Json& event = body.at("event");
            under_way_ = {subscriber.name, county_name_of(subscriber), text_of(event, "id"), !subscriber.to.empty(),
                          next->id};
            if (!event.is_null() && body.at("type") != "cancelled" &&
                body.at("news").at("now").at("unmapped") == false) {
                under_way_.origin_told = label_of_document(event, Language::english).event;
                under_way_.origin_mapped =
                    pipeline_->shelf.map({under_way_.event_id, event.at("latest_map").at("version")})->label().event;
            }
            if (send({}).count() != 0) {
                break;
            }
        }
    }
}

void SimulatedServer::fall_quiet() {
    gateway_refuses_ = false;
    for (int minute = 0; minute < 2; ++minute) {
        pipeline_->time += std::chrono::minutes(1);
        catch_up();
    }
}

std::map<std::string, int> SimulatedServer::count_felt_answers() {
    FeltIntake answers(pipeline_->store, pipeline_->settings.felt);
    const PlaceIndex places(pipeline_->region.places);
    FeltPooler pooler(pipeline_->store, pipeline_->intake, answers, pipeline_->settings, places);
    pooler.step();
    std::map<std::string, int> counts;
    for (const auto& stored : pipeline_->store.events().list({})) {
        int& count = counts[stored.event.id];
        for (const auto& cell : pooler.cells_of(stored.event.id)) {
            count += cell.answers;
        }
    }
    return counts;
}

SeenMap SimulatedServer::seen_map(const StoredVersion& version) {
    const VersionId id{version.event_id, version.number};
    if (const auto found = maps_.find(id.key()); found != maps_.end()) {
        return found->second;
    }
    const Json document = version_document(version);
    const Json impact = Json::parse(pipeline_->shelf.read(id, "impact.json"));
    SeenMap seen{{{"", document.at("verdict")}},
                 {},
                 document.at("status"),
                 document.at("mapped_source").at("magnitude"),
                 to_text(document.at("warnings")).find("verdict_unconfirmed") != std::string::npos,
                 to_text(document.at("warnings")).find("still_growing") != std::string::npos};
    for (const auto& county : impact.at("counties")) {
        seen.verdicts[text_of(county, "name")] = county.at("verdict");
    }
    for (const auto& place : impact.at("places")) {
        if (!place.at("check").is_null()) {
            seen.checks[text_of(place, "county")] = text_of(place, "check") + ' ' + text_of(place, "finding");
        }
    }
    if (const Event origin = event_from_json(impact.at("event")); origin.magnitude) {
        const ShakeMap alone = build_map({origin, {}, pipeline_->settings.map});
        const Impact shaken =
            assess_impact(alone.lattice(), alone.fields.at(Quantity::intensity), pipeline_->region.places);
        seen.verdicts_of_origin[""] = to_json(verdict_of(shaken.places, {}));
        for (const auto& county : shaken.counties) {
            seen.verdicts_of_origin[county.name] = to_json(verdict_of(county.places, {}));
        }
    }
    return maps_[id.key()] = seen;
}

View SimulatedServer::view() {
    Store& store = pipeline_->store;
    View view;
    const auto list_unused = [&](const std::string& id, const char* state) {
        for (const auto& fact : store.observations().unused_in(id)) {
            view.unused[text_of(Json::parse(fact.document), "name")] = state;
        }
    };
    for (const auto& stored : store.events().list({})) {
        const std::string& id = stored.event.id;
        SeenEvent seen{stored.event,
                       stored.status != MapStatus::cancelled,
                       !stored.map_problem.empty(),
                       stored.superseded_by,
                       {id}};
        const auto aliases = store.events().aliases_of_each({id})[id];
        seen.ids.insert(aliases.begin(), aliases.end());
        for (const auto& solution : store.solutions().of_event(id)) {
            if (!solution.is_withdrawn && !solution.is_direct()) {
                seen.solutions.insert(solution_name(solution.origin));
            }
        }
        seen.stations = store.observations().stations_of(id);
        for (const auto& check : standing_checks(store.checks().of_event(id), PlaceIndex(pipeline_->region.places))) {
            const Json json = check_document(check, false);
            seen.checks[std::string(find_county(check.place.county_code)->name)] =
                text_of(json, "state") + ' ' + text_of(json, "finding");
        }
        list_unused(id, "replaced");
        for (const auto& station : seen.is_live ? std::vector<Station>() : seen.stations) {
            view.unused[station.name] = "cancelled";
        }
        for (const auto& version : store.versions().list(id)) {
            seen.versions.push_back(version.digest + to_text(Json(store.versions().hashes_of(id, version.number))));
        }
        if (const auto latest = store.versions().latest(id)) {
            seen.map = seen_map(*latest);
        }
        view.events.push_back(std::move(seen));
    }
    list_unused("", "waiting");
    for (const auto& alarm : store.alarms().since({}, 100)) {
        view.alarms += alarm.document;
    }
    view.is_busy = !store.events().owed().empty();
    for (const auto& subscriber : pipeline_->settings.subscribers) {
        view.subscribers[subscriber.name] = county_name_of(subscriber);
        view.is_busy = view.is_busy || store.outbox().count(subscriber.key()) > 0;
    }
    const std::lock_guard lock(messages_mutex_);
    view.messages = messages_;
    return view;
}

}  // namespace vshake::simulator
