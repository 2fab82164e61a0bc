#include "server/upkeep/retention.hpp"

#include <spdlog/spdlog.h>

#include <chrono>

#include "server/base/backoff.hpp"

namespace vshake {

int apply_retention(Store& store, ProductShelf& shelf, const Settings& settings) {
    if (const int count =
            store.observations().forget_held_before(store.now() - std::chrono::hours(settings.intake.hold_hours))) {
        spdlog::warn("{} timed peaks found no event within intake.hold_hours, and were dropped", count);
    }
    for (auto remarks : {store.passed_over(), store.alarms()}) {
        remarks.forget_before(store.now() - std::chrono::days(31));  // longer than any feed looks back
    }
    store.solutions().forget_unused_before(store.now() - std::chrono::days(31));
    store.felt().forget_before(store.now() - std::chrono::days(31));
    int pruned = 0;
    if (const double days = settings.storage.keep_superseded_days; days > 0) {
        for (const auto& version : store.versions().superseded_before(store.now() - from_seconds(86400 * days))) {
            shelf.prune({version.event_id, version.number});
            ++pruned;
        }
    }
    return pruned;
}

}  // namespace vshake
