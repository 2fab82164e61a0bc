#include "server/maps/publisher.hpp"

#include <spdlog/spdlog.h>

#include <functional>
#include <future>
#include <mutex>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "grid/impact/counties.hpp"
#include "grid/impact/verdict.hpp"
#include "grid/numerics/parallel.hpp"
#include "grid/products/core_products.hpp"
#include "server/base/crypto.hpp"
#include "server/events/alarms.hpp"
#include "server/events/announcements.hpp"
#include "server/events/documents.hpp"
#include "server/maps/changes.hpp"
#include "server/news/briefing.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

/// A rule for a station that did not record this event is no input to its map.
void keep_exclusions_that_apply(MapInputs& inputs) {
    std::erase_if(inputs.excluded_stations, [&](const auto& exclusion) {
        return std::ranges::count(inputs.observations.stations, exclusion.first, &Station::code) == 0;
    });
}

/// Has a value for each of Romania's counties for which `value_of` gives other than null.
Json by_county_code(const Impact& impact, const std::function<Json(const CountyImpact&)>& value_of) {
    Json by_code = Json::object();
    for (const auto& county : impact.counties) {
        if (Json value = county.in_romania == nullptr ? Json() : value_of(county); !value.is_null()) {
            by_code[std::string(county.in_romania->code)] = std::move(value);
        }
    }
    return by_code;
}

Json alert_basis(const Impact& impact, const VerdictBasis& basis) {
    const auto basis_of = [&](const CountyImpact& county) { return basis.counties.at({county.country, county.name}); };
    const auto intensity = [&](const CountyImpact& county) { return basis_of(county).intensity; };
    const auto observed_level = [&](const CountyImpact& county) {
        const CountyBasis own = basis_of(county);
        return own.observed < own.level ? Json(name_of(own.observed)) : Json();
    };
    return {{"max_intensity", basis.max_intensity},
            {"max_degree", basis.max_degree},
            {"county_intensities", by_county_code(impact, intensity)},
            {"observed_levels", by_county_code(impact, observed_level)}};
}

std::vector<Facility> facilities_to_follow(Store& store, const Settings& settings) {
    const auto names_any = [](const SubscriberSettings& subscriber) { return !subscriber.facilities.empty(); };
    return std::ranges::any_of(settings.subscribers, names_any)
               ? facilities_from_json(Json::parse(store.operations().facilities()))
               : std::vector<Facility>();
}

/// Writes and syncs the files, notes them in the recipe, and returns the content of info.json. Each file is written by
/// a thread of its own, so that no core waits for the disk.
Json write_core_products(const ShakeMap& map, const StoredVersion& version, const std::filesystem::path& folder,
                         VersionRecipe& recipe, bool keeps_content) {
    std::mutex mutex;
    std::vector<std::future<void>> writes;
    Json info =
        make_core_products(map, version.number, version.created, [&](const std::string& name, std::string made) {
            const auto content = std::make_shared<const std::string>(std::move(made));
            auto write =
                std::async(std::launch::async, [path = folder / name, content] { write_product(path, *content); });
            std::string hash = sha256_hex(*content);
            const std::lock_guard lock(mutex);
            writes.push_back(std::move(write));
            recipe.sha256_by_product[name] = std::move(hash);
            if (keeps_content) {
                recipe.content_by_product[name] = *content;
            }
            if (name == "info.json") {
                recipe.info = *content;
            }
        });
    for (auto& write : writes) {
        write.get();
    }
    return info;
}

}  // namespace

/// What a new version is made from, as it will be stored.
struct Publisher::Draft {
    Json document;
    std::vector<Asset> new_chunks;  ///< of reports, which the version before did not have
};

Publisher::Publisher(Store& store, const MapFolders& folders, VersionIndex& index, const Settings& settings,
                     const Region& region)
    : store_(store),
      folders_(folders),
      index_(index),
      settings_(settings),
      region_(region),
      recorder_(settings.map, region) {
    try {
        recorder_.keep_assets(store_);  // now, so that the first map does not wait for it
    } catch (const StorageError&) {
        // Publishing tries again, and the storage check tells of the disk.
    }
}

Json Publisher::inputs_of(const StoredVersion& version) {
    try {
        Json document = stored_document(store_, {version.event_id, version.number});
        report_chunks_in(document);  // throws if they are damaged
        return document;
    } catch (const std::exception& error) {
        spdlog::warn("{}: version {} cannot be compared with the next: {}", version.event_id, version.number,
                     error.what());
        return Json::object();
    }
}

std::vector<Message> Publisher::changes_since(Json previous, const Draft& draft) {
    // The chunks that both versions have hold no change, and are left unread.
    Json next = draft.document;
    for (const auto& chunk : draft.new_chunks) {
        add_reports(next, chunk.content);
    }
    try {
        const auto kept = report_chunks_in(next);
        for (const auto& sha256 : report_chunks_in(previous)) {
            if (std::ranges::count(kept, sha256) == 0) {
                add_reports(previous, store_.assets().load(sha256));
            }
        }
    } catch (const std::exception& error) {
        spdlog::warn("the reports of a version cannot be compared with the next: {}", error.what());
        previous = Json::object();
    }
    return describe_changes(previous, next);
}

StoredRevision Publisher::read(const std::string& event_id) {
    return store_.snapshot([&] {
        StoredRevision revision{store_.events().find(event_id).value()};
        const StoredEvent& stored = revision.stored;
        revision.subject = subject_of(store_, stored);
        revision.inputs = {
            stored.event, {}, settings_.map, store_.operations().excluded_from(stored.event), stored.status};
        for (const auto& rule : store_.operations().forced_into(stored.event)) {
            revision.inputs.forced_stations.insert(rule.first);
        }
        revision.checks = store_.checks().of_event(event_id);
        revision.observations = store_.observations().records_of(event_id);
        return revision;
    });
}

std::optional<StoredVersion> Publisher::settle(StoredRevision revision) {
    const StoredEvent& stored = revision.stored;
    const std::string& event_id = stored.event.id;
    if (!stored.superseded_by.empty()) {
        // A superseded event gets no further version, which would have no stations and be stamped as cancelled.
        const bool has_map = store_.versions().latest(event_id).has_value();
        store_.transaction([&] {
            store_.events().settle(event_id, stored.revision, has_map ? MapState::published : MapState::unmapped,
                                   has_map ? "" : message("superseded").message);
        });
        return std::nullopt;
    }
    MapInputs inputs = std::move(revision.inputs);
    const auto checks = standing_checks(std::move(revision.checks), places_);
    inputs.checks.assign(checks.begin(), checks.end());
    std::vector<Asset> chunks = chunks_of(revision.observations.reports);
    if (!chunks.empty()) {
        revision.observations.reports = {};
    }
    inputs.observations = revision.observations.parsed();
    keep_exclusions_that_apply(inputs);
    // It goes into the version and not into the stored origin, so an agency's magnitude simply replaces it.
    supply_missing_magnitude(inputs);
    Draft draft{recorder_.document_of(inputs, chunks)};
    const auto latest = store_.versions().latest(event_id);
    const Json previous = latest ? inputs_of(*latest) : Json();
    if (previous == draft.document) {
        store_.transaction([&] {
            store_.events().settle(event_id, stored.revision, MapState::published, "");
            // A merge can be news without changing the map.
            announce_settled(store_, settings_, event_id, revision.subject);
            check_alarm(store_, settings_, event_id);
        });
        return std::nullopt;
    }
    if (!chunks.empty()) {
        inputs.observations.reports = report_chunks_.reports_in(chunks);
    }
    std::erase_if(chunks, [held = report_chunks_in(previous)](const Asset& chunk) {
        return std::ranges::count(held, chunk.sha256) > 0;
    });
    draft.new_chunks = std::move(chunks);
    try {
        return publish(revision, std::move(inputs), draft, latest ? latest->number + 1 : 1,
                       changes_since(previous, draft));
    } catch (const NotMappable& reason) {
        give_up(stored, MapState::unmapped, reason.what());
        return std::nullopt;
    }
}

StoredVersion Publisher::publish(const StoredRevision& revision, MapInputs inputs, const Draft& draft, int number,
                                 const std::vector<Message>& changes) {
    const Stopwatch stopwatch;
    const StoredEvent& stored = revision.stored;
    const ShakeMap map = build_map(std::move(inputs), region_.places);
    StoredVersion version{stored.event.id, number, store_.now(), stored.status};
    VersionRecipe recipe{to_text(draft.document)};
    Json info;
    const std::vector<Facility> facilities = facilities_to_follow(store_, settings_);
    Impact impact;
    Json briefing;
    parallel_for(2, [&](std::size_t task) {
        if (task == 0) {
            folders_.publish(version.event_id, number, [&](const std::filesystem::path& folder) {
                info = write_core_products(map, version, folder, recipe, store_.is_shared());
            });
        } else {
            impact =
                assess_impact(map.lattice(), map.fields.at(Quantity::intensity), region_.places, map.fit.inputs.checks);
            briefing = make_briefing(map, impact, region_, facilities, settings_.subscribers);
        }
    });
    const VerdictBasis basis = map.verdict_basis.value_or(VerdictBasis());
    const auto level = [&](const CountyImpact& county) { return name_of(worst_level(county.places, basis)); };
    Json digest{{"summary", info["summary"]},
                {"verdict", to_json(verdict_of(impact.places, basis), region_.actions)},
                {"county_levels", by_county_code(impact, level)},
                {"county_intensities", by_county_code(impact, &CountyImpact::max_intensity)},
                {"mapped_source", info["mapped_source"]},
                {"warnings", info["warnings"]},
                {"change_details", to_json(changes)}};
    if (map.verdict_basis) {
        digest["alert_basis"] = alert_basis(impact, basis);
    }
    version.digest = to_text(digest);
    store_.transaction([&] {
        recorder_.keep_assets(store_);
        for (const auto& chunk : draft.new_chunks) {
            store_.assets().keep(chunk);
        }
        store_.versions().add(version, recipe);
        store_.events().settle(version.event_id, stored.revision, MapState::published, "");
        add_notice(store_, "map", version.event_id);
        store_.bookmarks(briefing_topic).set(version.event_id, to_text(briefing));
        announce_settled(store_, settings_, version.event_id, revision.subject);
        check_alarm(store_, settings_, version.event_id);
        store_.after_commit([this, version] { index_.add(version); });
    });
    spdlog::info("{}: published version {} in {:.0f} ms, highest intensity {}", version.event_id, number,
                 stopwatch.elapsed().count(), to_text(info["summary"]["max_intensity"]));
    return version;
}

void Publisher::give_up(const StoredEvent& stored, MapState state, const std::string& problem) {
    store_.transaction([&] {
        store_.events().settle(stored.event.id, stored.revision, state, problem);
        add_notice(store_, "event", stored.event.id);
        announce_settled(store_, settings_, stored.event.id, std::nullopt);
        check_alarm(store_, settings_, stored.event.id);
    });
    spdlog::log(state == MapState::failed ? spdlog::level::err : spdlog::level::info, "{}: no map: {}", stored.event.id,
                shortened(problem, 500));
}

}  // namespace vshake
