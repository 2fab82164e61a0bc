#include "server/events/field_checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/formats/geojson_features.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_note_letters = 500;

void validate_check(const NewCheck& check) {
    if (std::ranges::count(check_words, check.word) == 0) {
        throw InputError(
            "state", fmt::format("is {}; it must be one of {}", in_quotes(check.word), fmt::join(check_words, ", ")));
    }
    const auto starts_letter = [](unsigned char byte) { return (byte & 0xC0U) != 0x80; };
    if (std::cmp_greater(std::ranges::count_if(check.note, starts_letter), max_note_letters)) {
        throw InputError("note", fmt::format("is longer than {} characters; shorten it", max_note_letters));
    }
    require_plain_text("note", check.note, 4 * max_note_letters);
}

DamageLevel worst_finding(const std::vector<StandingCheck>& checks) {
    DamageLevel worst = DamageLevel::none;
    for (const auto& check : checks) {
        worst = std::max(worst, check.state.finding.value_or(worst));
    }
    return worst;
}

/// True if the county's worst finding has changed, and either now exceeds the published level or was what supported
/// that level.
bool moves_verdict(Store& store, const std::string& event_id, const std::string& county_code, DamageLevel before,
                   DamageLevel after) {
    const auto latest = before == after ? std::nullopt : store.versions().latest(event_id);
    if (!latest) {
        return false;
    }
    const std::string name = text_of(member_of(Json::parse(latest->digest), "county_levels"), county_code.c_str());
    const DamageLevel level = name.empty() ? DamageLevel::none : level_named(name);
    return after > level || before >= level;
}

}  // namespace

CheckReceipt submit_check(Store& store, const PlaceIndex& places, const std::string& event_id, const NewCheck& check) {
    validate_check(check);
    Receipt receipt;
    StandingCheck standing;
    store.transaction([&] {
        const StoredEvent event = existing_event(store, event_id);
        const std::string& id = receipt.event_id = event.event.id;
        auto facts = store.checks().of_event(id, check.place.county_code);
        const auto before = standing_checks(facts, places);
        CheckFact fact{check.place, check.word, store.now() - check.age, check.by, check.note};
        const auto at_place = [&](const std::vector<StandingCheck>& checks) {
            const auto found = std::ranges::find(checks, fact.place, &Check::place);
            return found == checks.end() ? StandingCheck{{fact.place}, fact.time, fact.by} : *found;
        };
        const CheckState was = at_place(before).state;
        const bool is_repeat = check.word == was.name() || (was.finding && check.word == name_of(*was.finding));
        std::erase_if(facts, [&](const CheckFact& earlier) { return places.current(earlier.place) != fact.place; });
        for (const auto& earlier : facts) {
            // A check with no age must count as the latest, even if the clock has been set back since the one before.
            if (check.age.count() == 0 && earlier.time >= fact.time) {
                fact.time = earlier.time + std::chrono::milliseconds(1);
            }
            if (is_repeat && earlier.word == fact.word && fact.note.empty()) {
                fact.note = earlier.note;
            }
        }
        store.checks().save(event_id, fact);
        store.operations().record({store.now(), check.by, "check", id,
                                   fmt::format("{} ({}): {}{}{}", fact.place.name, fact.place.county_code, fact.word,
                                               check.age.count() == 0 ? "" : ", made at " + format_time(fact.time),
                                               check.note.empty() ? "" : ": " + check.note)});
        const auto after = standing_checks(store.checks().of_event(id, check.place.county_code), places);
        standing = at_place(after);
        if (standing.state != was) {
            receipt.changed = 1;
            store.events().mark_changed_keeping_review(
                id, moves_verdict(store, id, fact.place.county_code, worst_finding(before), worst_finding(after)));
        }
        Json notice = check_document(standing, false);
        notice["event_id"] = id;
        store.notices().add("check", to_text(notice));
        if (std::ranges::any_of(facts, [&](const CheckFact& other) {
                return other.time > fact.time && other.word != fact.word && other.word != "team_sent";
            })) {
            receipt.notes.emplace_back(
                "a check that was made later stands; if this one is still true, send it again with no age_s");
        }
        if (!event.map_problem.empty()) {
            receipt.notes.emplace_back(
                "the event has no map, so no verdict or message follows from this check; report it by other means too");
        }
        if (event.status == MapStatus::cancelled) {
            receipt.notes.emplace_back(
                "the event is cancelled; if the earthquake was real, an operator should restore it");
        }
    });
    return {receipt, standing};
}

Json check_document(const StandingCheck& check, bool has_token) {
    Json json = to_json(static_cast<const Check&>(check));
    json["time"] = format_time(check.time);
    if (has_token) {
        json["by"] = check.by;
        json["note"] = check.note;
    }
    return json;
}

}  // namespace vshake
