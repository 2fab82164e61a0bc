#include "tests/simulator/night.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>
#include <set>

#include "core/domain/geodesy.hpp"
#include "tests/support/samples.hpp"

namespace vshake::simulator {
namespace {

UtcTime later(UtcTime time, double seconds) {
    return time + std::chrono::milliseconds(std::llround(1000 * seconds));
}

double seconds_from(UtcTime start, UtcTime time) {
    return std::chrono::duration<double>(time - start).count();
}

class NightMaker {
public:
    explicit NightMaker(std::uint32_t seed) : random_(seed) {}

    Night make() {
        add_earthquakes();
        add_agencies();
        const std::size_t true_count = night_.quakes.size();
        // One agency lists everything, and the others miss some.
        const std::size_t thorough = pick(night_.agencies.size());
        for (std::size_t quake = 0; quake < true_count; ++quake) {
            for (std::size_t agency = 0; agency < night_.agencies.size(); ++agency) {
                if (agency == thorough || chance(0.7)) {
                    add_solutions(agency, quake, false);
                }
            }
            add_peaks(quake);
            add_people(quake);
        }
        if (const auto agency = pick(night_.agencies.size());
            chance(0.3) && night_.agencies[agency].route != Route::folder) {
            night_.quakes.push_back(roughly(night_.quakes[pick(true_count)], 90, 150, 1.5));
            add_solutions(agency, true_count, true);
        }
        for (const auto mishap : {Mishap::restart, Mishap::gateway_refuses, Mishap::gateway_recovers}) {
            add("the machine", night_.steps[pick(night_.steps.size())].time, mishap);
        }
        for (std::size_t quake = 0; quake < true_count; ++quake) {
            add_misleading_evidence(quake);
        }
        for (std::size_t quake = 0; quake < true_count; ++quake) {
            add_checks(quake);
        }
        std::ranges::stable_sort(night_.steps, {}, &Step::time);
        for (auto& step : night_.steps) {
            step.steps_during_build = step.builds_maps && chance(0.5) ? static_cast<int>(1 + pick(3)) : 0;
        }
        return night_;
    }

private:
    double between(double min, double max) { return test::uniform(random_, min, max); }
    bool chance(double probability) { return between(0, 1) < probability; }
    std::size_t pick(std::size_t count) { return random_() % count; }

    void add(std::string sender, UtcTime time, decltype(Step::action) action) {
        night_.steps.push_back({std::move(sender), time, std::move(action), chance(0.15)});
    }

    Event roughly(Event origin, double seconds, double km, double magnitudes) {
        const double away_km = between(0, km);
        const double bearing = between(0, radians(360));
        const Location moved =
            from_local_km(origin.hypocentre.location, away_km * std::sin(bearing), away_km * std::cos(bearing));
        origin.hypocentre.location = {std::round(1000 * moved.lon) / 1000, std::round(1000 * moved.lat) / 1000};
        origin.time = later(origin.time, between(-seconds, seconds));
        origin.magnitude =
            std::round(10 * std::min(7.9, origin.magnitude.value_or(0) + between(-magnitudes, magnitudes))) / 10;
        return origin;
    }

    void add_earthquakes() {
        Event quake = test::vrancea_event();
        const bool is_deep = chance(0.7);
        quake.hypocentre = is_deep ? quake.hypocentre : DeepPoint{{between(21.5, 25), between(44.8, 46)}, 12};
        const bool is_swarm = chance(0.3);
        const double largest = is_swarm ? between(3.6, 5.6) : between(5, is_deep ? 7.7 : 6.5);
        const std::size_t count = 1 + pick(4);
        for (std::size_t i = 0; i < count; ++i) {
            // Doublets follow within seconds, aftershocks thin out, and on a quiet night hours pass.
            const double gap_s = chance(0.35) ? between(5, 25) : 25 * std::pow(200, between(0, 1) * between(0, 1));
            quake.time = later(quake.time, i == 0 ? 0 : gap_s);
            quake.magnitude = std::max(3.0, largest - (i == 0 && chance(0.8) ? 0 : between(0, is_swarm ? 0.6 : 2.5)));
            night_.quakes.push_back(roughly(quake, 0, 25, 0));
        }
    }

    void add_agencies() {
        const std::size_t count = 2 + pick(3);
        for (std::size_t i = 0; i < count; ++i) {
            const auto route = std::array{Route::feed, Route::feed, Route::post, Route::folder}.at(pick(4));
            night_.agencies.push_back(
                {std::string(1, static_cast<char>('a' + i)), route, route != Route::folder && chance(0.5)});
            night_.priority.push_back(night_.agencies.back().name);
        }
        if (chance(0.25)) {
            night_.priority.resize(count - 2);
            night_.has_undated_ties =
                !night_.agencies[count - 1].dates_solutions || !night_.agencies[count - 2].dates_solutions;
        }
    }

    std::string new_id(const Agency& agency) { return agency.name + std::to_string(++serial_); }

    void add_solutions(std::size_t index, std::size_t quake, bool is_false) {
        const Agency& agency = night_.agencies[index];
        const Event truth = night_.quakes[quake];
        const bool can_delete = agency.route != Route::folder;
        // An agency may be out for an hour.
        UtcTime time = later(truth.time, chance(0.1) ? between(600, 3600) : between(20, 300));
        Listing listing{index, new_id(agency), truth, {.agency = agency.name}, quake};
        std::string id = listing.entry;
        const auto [first_use, is_first] = first_entries_.try_emplace(index, id, truth.time);
        // Nobody posts to an id that will be used again, since it names whichever earthquake is listed first.
        const bool may_reuse_ids = can_delete && index % 2 == 1;
        const bool reuses_id =
            !is_first && !is_false && may_reuse_ids && truth.time - first_use->second.second > std::chrono::minutes(15);
        if (reuses_id) {
            id = first_use->second.first;
            first_use->second.second = truth.time;
        }
        // SeisComP writes folders under the ids of its own feed.
        if (const auto copied = feed_ids_.find(quake); copied != feed_ids_.end() && !can_delete && chance(0.5)) {
            id = copied->second;
        } else if (agency.route == Route::feed && !is_first && !reuses_id) {
            feed_ids_[quake] = id;
        }
        const auto send = [&](Listing sent) {
            time = later(time, between(1, 120));
            sent.note.source_id = sent.origin.id;
            sent.note.updated = agency.dates_solutions ? std::optional(time) : std::nullopt;
            add(agency.name, time, std::move(sent));
        };
        const auto send_deletion = [&](Listing deleted) {
            deleted.note.is_withdrawn = true;
            send(deleted);
        };
        const std::size_t versions = 1 + pick(3);
        for (std::size_t version = 0; version < versions; ++version) {
            const Listing before = listing;
            listing.agrees = !is_false && chance(version + 1 == versions ? 0.9 : 0.25);
            // A folder's origin cannot say that it replaces another, so it never moves as far as another earthquake.
            listing.origin =
                listing.agrees ? roughly(truth, 0.5, 3, 0.1) : roughly(truth, can_delete ? 10 : 7, 48, 1.5);
            if (version == 0 && chance(0.12)) {
                listing.origin.magnitude.reset();
            }
            const bool changes_id = version > 0 && chance(0.2);
            const bool replaces_entry = changes_id && can_delete && chance(0.6);
            id = changes_id ? new_id(agency) : id;
            listing.origin.id = id;
            listing.entry = replaces_entry ? id : listing.entry;
            if (changes_id && can_delete) {
                listing.note.other_ids = replaces_entry ? std::vector<std::string>() : std::vector{before.origin.id};
            }
            if (agency.route == Route::folder && chance(0.5)) {
                listing.stations = stations_of(truth, "folder " + agency.name);
            }
            const bool deletes_first = chance(0.5);
            if (replaces_entry && deletes_first) {
                send_deletion(before);
            }
            send(listing);
            if (version == 0 && id == listing.entry && !(is_first && may_reuse_ids) &&
                listing.origin.magnitude.value_or(9) >= 3.5) {
                known_ids_.push_back({id, quake, time});
            }
            if (replaces_entry && !deletes_first) {
                send_deletion(before);
            }
        }
        if (chance(0.15)) {
            send(listing);
        }
        if (can_delete && chance(0.12)) {
            Listing twice{index, new_id(agency), roughly(listing.origin, 0.25, 3, 0), {.agency = agency.name}, quake};
            twice.origin.id = twice.entry;
            twice.origin.magnitude = listing.origin.magnitude;
            twice.agrees = listing.agrees;
            twice.note.may_be_duplicate = chance(0.3);
            send(twice);
            if (is_false || chance(0.4)) {
                send_deletion(twice);
            }
        }
        if (is_false || (can_delete && chance(0.05))) {
            send_deletion(listing);
        }
    }

    std::vector<Station> stations_of(const Event& quake, const std::string& network, double silent_share = 0.6) {
        std::vector<Station> stations;
        for (const auto& site : sites) {
            if (chance(silent_share) && !(stations.empty() && &site == &sites.back())) {
                continue;
            }
            const double km =
                std::hypot(geodesic_km(site.location, quake.hypocentre.location), quake.hypocentre.depth_km);
            const double scatter = std::normal_distribution<double>(0, 0.35)(random_);
            double pga = std::pow(10, 0.7 * quake.magnitude.value_or(0) - 1.3 * std::log10(km) + scatter);
            // Some are dead, clipped or in wrong units.
            pga = chance(0.15) ? std::array{0.01, std::min(pga, 20.0), 100 * pga}.at(pick(3)) : pga;
            pga = std::clamp(std::round(100 * pga) / 100, 0.01, 1900.0);
            Station station = test::station_at(site.code, site.location, pga, std::nullopt);
            station.name = fmt::format("peak{}", ++serial_);
            station.source = chance(0.7) ? "" : network;
            station.time = later(quake.time, km / between(3.2, 4.5) + between(0, 8));
            stations.push_back(station);
        }
        return stations;
    }

    struct KnownId {
        std::string id;
        std::size_t quake;
        UtcTime since;
    };

    std::optional<KnownId> an_id_near(std::size_t quake, double seconds) {
        std::vector<KnownId> ids;
        std::ranges::copy_if(known_ids_, std::back_inserter(ids), [&](const KnownId& known) {
            return std::abs(seconds_from(night_.quakes[quake].time, night_.quakes[known.quake].time)) <= seconds;
        });
        return ids.empty() ? std::nullopt : std::optional(ids[pick(ids.size())]);
    }

    void add_peaks(std::size_t quake) {
        for (std::size_t left = pick(4); left > 0; --left) {
            const std::string network = fmt::format("network {}", 1 + pick(2));
            Peaks peaks{"", stations_of(night_.quakes[quake], network)};
            UtcTime time = night_.quakes[quake].time;
            if (const auto known = an_id_near(quake, 0); known && chance(0.6)) {
                peaks.id = known->id;
                peaks.are_records = chance(0.25);
                time = known->since;
                // Some are still recording, and a later post may or may not complete them.
                const bool is_growing = !peaks.are_records && chance(0.3);
                for (auto& station : peaks.stations) {
                    station.peak_state = is_growing ? PeakState::growing : PeakState::complete;
                }
            }
            add(network, later(time, between(60, 600)), std::move(peaks));
        }
    }

    void add_people(std::size_t quake) {
        for (std::size_t left = chance(0.15) ? 3 : 0; left > 0; --left) {
            const auto known = chance(0.6) ? an_id_near(quake, 0) : std::nullopt;
            const UtcTime time = later(known ? known->since : night_.quakes[quake].time, between(30, 4000));
            // Whatever the shaking, people may answer anything.
            add(fmt::format("person {}", ++serial_), time,
                FeltForm{known ? known->id : "", sites.at(pick(2)).location, time, static_cast<float>(pick(6))});
        }
        const auto known = an_id_near(quake, 0);
        const auto twin = an_id_near(quake, 25);
        if (!known || !twin || night_.has_undated_ties || !chance(0.3)) {
            return;
        }
        UtcTime time = later(std::max(known->since, twin->since), between(1, 400));
        using Kind = Operation::Kind;
        const Kind kind =
            std::array{Kind::review, Kind::cancel, Kind::merge, Kind::merge, Kind::correct, Kind::enter}.at(pick(6));
        add("operator", time,
            Operation{kind, kind == Kind::enter ? fmt::format("own{}", quake) : known->id, twin->id, quake});
        if ((kind == Kind::cancel || kind == Kind::merge) && chance(0.4)) {
            add("operator", later(time, between(1, 400)), Operation{Kind::restore, known->id, "", quake});
        }
    }

    /// A network in which most instruments read far too low, and a crowd that lies, perhaps after a review.
    void add_misleading_evidence(std::size_t quake) {
        const auto known = an_id_near(quake, 0);
        if (known && chance(0.15)) {
            Peaks peaks{known->id, stations_of(night_.quakes[quake], "a failing network", 0.1)};
            const double factor = std::pow(10, -between(0.7, 2));
            for (auto& station : peaks.stations) {
                station.motion[Quantity::pga] = station.motion[Quantity::pga].value_or(1) * factor;
                station.motion[Quantity::pgv] = station.motion[Quantity::pga].value_or(1) / 12;
            }
            add("a failing network", later(known->since, between(60, 600)), std::move(peaks));
        }
        if (known && chance(0.1)) {
            const UtcTime time = later(known->since, between(30, 900));
            if (!night_.has_undated_ties && chance(0.4)) {
                add("operator", later(time, -1), Operation{Operation::Kind::review, known->id, "", quake});
            }
            add(fmt::format("crowd {}", ++serial_), time,
                FeltForm{known->id, sites.at(pick(sites.size())).location, time, static_cast<float>(pick(2)), true});
        }
    }

    /// Officers may find anything, and contradict each other.
    void add_checks(std::size_t quake) {
        constexpr std::array words{"team_sent", "none", "slight", "damage", "heavy", "withdrawn"};
        for (std::size_t left = chance(0.2) ? 2 + pick(5) : 0; left > 0; --left) {
            if (const auto known = an_id_near(quake, 0)) {
                const FieldCheck check{known->id, 1 + 2 * pick(2), words.at(pick(words.size())),
                                       later(known->since, between(30, 1500))};
                const std::string officer = fmt::format("officer {}", 1 + pick(3));
                for (int sending = chance(0.15) ? 2 : 1; sending > 0; --sending) {
                    add(officer, later(check.made, chance(0.5) ? 0.001 : between(1, 900)), check);
                }
            }
        }
    }

    std::mt19937 random_;
    Night night_;
    int serial_ = 0;
    std::vector<KnownId> known_ids_;
    std::map<std::size_t, std::string> feed_ids_;                           // by earthquake
    std::map<std::size_t, std::pair<std::string, UtcTime>> first_entries_;  // by agency: the id, and its last use
};

std::string stations_text(const std::vector<Station>& stations, UtcTime start) {
    std::string text;
    for (const auto& station : stations) {
        text +=
            fmt::format(" [{}: {} {}, {} cm/s² at {:.1f} s]", station.name, station.code, station.source,
                        station.motion[Quantity::pga].value_or(0), seconds_from(start, station.time.value_or(start)));
    }
    return text;
}

}  // namespace

Night night_of(std::uint32_t seed) {
    return NightMaker(seed).make();
}

std::vector<Step> reordered(const std::vector<Step>& steps, std::uint32_t seed) {
    std::mt19937 random(seed);
    std::vector<Step> left = steps;
    std::vector<Step> order;
    std::set<std::string> listed;
    // Some senders are far slower than others, so that the order differs by more than near neighbours.
    std::map<std::string, double> speeds;
    while (!left.empty()) {
        std::set<std::string> senders;
        std::pair<double, std::size_t> next{-1, 0};
        for (std::size_t i = 0; i < left.size() && !std::holds_alternative<Operation>(left[i].action); ++i) {
            const auto* peaks = std::get_if<Peaks>(&left[i].action);
            const auto* check = std::get_if<FieldCheck>(&left[i].action);
            if (senders.insert(left[i].sender).second && (check == nullptr || listed.contains(check->id)) &&
                (peaks == nullptr || peaks->id.empty() || listed.contains(peaks->id))) {
                const double speed = speeds.try_emplace(left[i].sender, test::uniform(random, 0.2, 1)).first->second;
                next = std::max(next, {test::uniform(random, 0, speed), i});
            }
        }
        order.push_back(left[next.second]);
        order.back().time = steps.back().time + std::chrono::seconds(order.size());
        left.erase(left.begin() + static_cast<std::ptrdiff_t>(next.second));
        if (const auto* listing = std::get_if<Listing>(&order.back().action);
            listing != nullptr && listing->origin.magnitude.value_or(9) >= 3.5) {
            listed.insert(listing->origin.id);
        }
    }
    return order;
}

std::string story_of(const Step& step, UtcTime start) {
    std::string text;
    if (const auto* listing = std::get_if<Listing>(&step.action)) {
        const Event& origin = listing->origin;
        text = fmt::format(
            "{} {}{}: {:.1f} s, M {}, {} E {} N{}",
            listing->note.is_withdrawn       ? "deletes"
            : listing->note.may_be_duplicate ? "lists as \"other\""
                                             : "lists",
            origin.id, origin.id == listing->entry ? "" : ", once " + listing->entry, seconds_from(start, origin.time),
            origin.magnitude ? fmt::format("{:.1f}", *origin.magnitude) : "unknown", origin.hypocentre.location.lon,
            origin.hypocentre.location.lat, stations_text(listing->stations, start));
    } else if (const auto* peaks = std::get_if<Peaks>(&step.action)) {
        text = fmt::format("posts {} to {}:{}", peaks->are_records ? "records" : "peaks",
                           peaks->id.empty() ? "no id" : peaks->id, stations_text(peaks->stations, start));
    } else if (const auto* form = std::get_if<FeltForm>(&step.action)) {
        text = fmt::format("answers {}at {:.0f} s about {}",
                           !form->is_crowd ? "" : (form->motion > 0 ? "the worst " : "'not felt' "),
                           seconds_from(start, form->time), form->id.empty() ? "no id" : form->id);
    } else if (const auto* check = std::get_if<FieldCheck>(&step.action)) {
        text = fmt::format("marked {} as {} at {:.0f} s, under {}", sites.at(check->town).code, check->word,
                           seconds_from(start, check->made), check->id);
    } else if (const auto* operation = std::get_if<Operation>(&step.action)) {
        constexpr std::array verbs{"reviews", "cancels", "restores", "merges", "corrects", "enters"};
        text = fmt::format("{} {}{}", verbs.at(static_cast<std::size_t>(operation->kind)), operation->id,
                           operation->kind == Operation::Kind::merge ? " into " + operation->into : "");
    } else {
        constexpr std::array mishaps{"restarts", "has its gateway refuse", "has its gateway back"};
        text = mishaps.at(static_cast<std::size_t>(std::get<Mishap>(step.action)));
    }
    if (step.builds_maps) {
        text += fmt::format("; maps are built, and published {} steps later", step.steps_during_build);
    }
    return step.sender + ' ' + text;
}

}  // namespace vshake::simulator
