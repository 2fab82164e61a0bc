#include "server/events/felt_pooler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <string_view>

#include "core/base/input_error.hpp"
#include "grid/mapping/map_fit.hpp"
#include "server/base/backoff.hpp"
#include "server/events/association.hpp"
#include "server/events/reported_damage.hpp"

namespace vshake {
namespace {

constexpr std::chrono::hours pooled_for{48};
constexpr double material_cell_change = 0.25;
constexpr double material_answer_growth = 1.2;

const Sender form_sender{"felt form", Precedence::gathered};

/// A cell that is set aside stays so when its event is merged into another.
std::vector<std::string> set_aside_topics(Store& store, const std::string& event_id) {
    std::vector<std::string> topics{"felt cells of " + event_id};
    for (const auto& superseded : store.events().superseded_by(event_id)) {
        topics.push_back("felt cells of " + superseded.event.id);
    }
    return topics;
}

/// A trickle of answers must not publish a version every few seconds for hours.
bool is_worth_a_version(const std::vector<Report>& held, const std::vector<Report>& fresh) {
    std::map<std::string_view, const Report*> by_place;
    for (const auto& report : held) {
        by_place[report.place] = &report;
    }
    std::size_t changed = 0;
    for (const auto& report : fresh) {
        const auto before = by_place.extract(report.place);
        changed +=
            !before || std::abs(before.mapped()->intensity - report.intensity) >= material_cell_change ||
                    report.responses.value_or(0) > material_answer_growth * before.mapped()->responses.value_or(0) + 2
                ? 1
                : 0;
    }
    return 20 * (changed + by_place.size()) > held.size();
}

}  // namespace

std::chrono::milliseconds FeltPooler::step() {
    const auto interval = from_seconds(settings_.felt.interval_s);
    const auto rest = std::min<std::chrono::milliseconds>(interval, std::chrono::seconds(1));
    if (store_.is_shared()) {
        answers_.load_new_answers();
    }
    const auto last_action = store_.bookmarks(felt_form_topic).get("cell changed");
    const bool is_forced = last_action != pooled_action_;
    const bool is_first = std::ranges::all_of(cells_, [](const auto& entry) { return entry.second.empty(); });
    if (!is_forced && !is_first && std::chrono::steady_clock::now() - pooled_at_ < interval) {
        return rest;
    }
    const UtcTime time = store_.now();
    const auto events = store_.events().standing_between(time - FeltIntake::held_for, time + std::chrono::minutes(2));
    std::string state = fmt::format("{} {} {}", store_.leads(), answers_.revision(),
                                    std::chrono::floor<std::chrono::hours>(time).time_since_epoch().count());
    for (const auto& stored : events) {
        state += fmt::format(" {} {}", stored.event.id, stored.revision);
    }
    state += store_.bookmarks(arrivals_topic).get("last").value_or("");  // a new alias changes no event
    if (!is_forced && state == pooled_state_) {
        return rest;
    }
    const auto answers = answers_.recent_answers();
    std::map<const StoredEvent*, std::vector<const FeltAnswer*>> shares;
    std::map<std::string, const StoredEvent*> by_id;
    for (const auto& stored : events) {
        by_id[stored.event.id] = &stored;
    }
    for (const auto& [alias, id] : store_.events().all_aliases()) {
        by_id[alias] = by_id[id];
    }
    for (const auto& answer : answers) {
        shares[owner({Shaking::Kind::felt, answer.location, answer.time, by_id[answer.event_id]}, events,
                     settings_.intake)]
            .push_back(&answer);
    }
    for (const auto& stored : events) {
        if (time - stored.event.time < pooled_for) {
            pool_event(stored, shares[&stored], is_forced);
        }
    }
    pooled_state_ = std::move(state);
    pooled_action_ = last_action;
    pooled_at_ = std::chrono::steady_clock::now();
    return rest;
}

void FeltPooler::pool_event(const StoredEvent& stored, const std::vector<const FeltAnswer*>& answers, bool is_forced) {
    const std::string& id = stored.event.id;
    Observations held{{}, store_.observations().reports_of(id, std::string(felt_cell_prefix))};
    if (answers.empty() && held.reports.empty() && cells_of(id).empty()) {
        return;
    }
    MapInputs inputs{stored.event,
                     {store_.observations().stations_of(id), {}},
                     settings_.map,
                     store_.operations().excluded_from(stored.event)};
    supply_missing_magnitude(inputs);
    std::set<std::string> set_aside;
    for (const auto& topic : set_aside_topics(store_, id)) {
        for (const auto& entry : store_.bookmarks(topic).all()) {
            set_aside.insert(entry.first);
        }
    }
    PooledAnswers pooled;
    try {
        const MapFit fit = fit_quantities(std::move(inputs), std::array{Quantity::intensity});
        pooled = pool_answers(answers, set_aside, [&](Location at) { return fit.at(Quantity::intensity, at); });
    } catch (const NotMappable&) {
        return;  // the answers wait, since they must not make a map by themselves
    }
    store_.as_leader([&] { keep_damage_reported_on_form(store_, places_, id, pooled.heavy_damage); });
    if (is_worth_a_version(held.reports, pooled.reports) || is_forced) {
        std::erase_if(held.reports,
                      [&](const Report& report) { return std::ranges::count(pooled.reports, report) > 0; });
        // Every node pools the answers, to show operators the cells, but only the leader stores the result.
        store_.as_leader([&] {
            store_.transaction([&] {
                intake_.withdraw_observations(id, held, form_sender);
                intake_.submit_observations(id, {{}, pooled.reports}, form_sender);
            });
        });
    }
    const std::lock_guard lock(mutex_);
    cells_[id] = std::move(pooled.cells);
}

std::vector<FeltCell> FeltPooler::cells_of(const std::string& event_id) const {
    const std::lock_guard lock(mutex_);
    const auto found = cells_.find(event_id);
    return found == cells_.end() ? std::vector<FeltCell>() : found->second;
}

void FeltPooler::set_aside(const std::string& event_id, const std::string& cell, bool is_set_aside,
                           const std::string& actor) {
    const auto cells = cells_of(event_id);
    if (std::ranges::count(cells, cell, &FeltCell::name) == 0 ||
        store_.now() - existing_event(store_, event_id).event.time >= pooled_for) {
        throw InputError("cell", "is no cell of this event, or the event is over two days old");
    }
    store_.transaction([&] {
        for (const auto& topic : set_aside_topics(store_, event_id)) {
            is_set_aside ? store_.bookmarks(topic).set(cell, "") : store_.bookmarks(topic).remove(cell);
        }
        store_.operations().record(
            {store_.now(), actor, is_set_aside ? "set cell aside" : "take cell back", event_id, cell});
        store_.events().mark_changed(event_id);  // an operator's action updates even a reviewed map
        store_.bookmarks(felt_form_topic).set("cell changed", format_time(store_.now()));
    });
}

}  // namespace vshake
