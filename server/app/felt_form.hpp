#pragma once

#include "grid/impact/place_search.hpp"
#include "server/events/felt_pooler.hpp"
#include "server/http/rate_limit.hpp"

namespace vshake {

/// The parts behind the public form.
struct FeltForm {
    FeltForm(Store& store, Intake& intake, const Settings& settings, const Region& region, const PlaceIndex& index)
        : answers(store, settings.felt),
          pooler(store, intake, answers, settings, index),
          limit(settings.felt.answers_per_minute),
          quota(settings.felt.answers_per_address, FeltIntake::held_for),
          places(region.places) {}

    FeltIntake answers;
    FeltPooler pooler;
    RateLimit limit;
    RateLimit quota;  ///< keeps one sender from filling the answers that are held
    PlaceSearch places;
};

}  // namespace vshake
