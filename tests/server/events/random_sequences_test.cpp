// The invariants of docs/feeds.md, under seeded random traffic from several feeds.

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <random>
#include <set>

#include "tests/server/pipeline.hpp"
#include "tests/support/checks.hpp"

namespace vshake {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

const std::vector<std::string> feeds{"first", "second", "third"};

Settings three_feeds() {
    std::string toml = "[intake]\npriority = ['first', 'second', 'third']\n";
    for (const auto& name : feeds) {
        toml += fmt::format("[[feed]]\nname = '{}'\nurl = 'http://127.0.0.1:1/query'\n", name);
    }
    return test::coarse_settings(toml);
}

/// Real earthquakes, and what each feed now says of each.
class World {
public:
    explicit World(unsigned seed) : random_(seed) {
        UtcTime time = test::vrancea_event().time;
        for (int i = 0; i < 6; ++i) {
            // Doublets follow within seconds, and others on the next day, when the feeds' numbers start again.
            const bool is_doublet = i > 0 && random_() % 2 == 0;
            time += is_doublet ? seconds(8 + random_() % 20) : seconds(86'400);
            number_ = is_doublet ? number_ + 1 : 1;
            Event quake = test::vrancea_event();
            quake.id = fmt::format("{:04}", number_);
            quake.time = time;
            quake.magnitude = test::uniform(random_, 4, 7.5);
            quakes_.push_back(quake);
        }
    }

    /// One feed repeats, revises or withdraws one entry.
    void step(test::Pipeline& pipeline) {
        const std::size_t quake = random_() % quakes_.size();
        const std::string& feed = feeds[random_() % feeds.size()];
        const auto action = random_() % 8;
        const bool is_new = !words_.contains({quake, feed});
        Word& word = words_[{quake, feed}];
        if (is_new || action < 4) {
            word = {solution_for(quakes_[quake], feed)};
            word.note.source_id = fmt::format("smi:{}/{}/{}", feed, quake, word.origin.id);
        } else if (action == 4) {
            word.note.is_withdrawn = true;
        }
        pipeline.offer(feed, word.origin, word.note);
    }

    /// Lists, for each earthquake that some feed stands by, the origin of the feed that ranks first.
    std::vector<Event> expected() const {
        std::vector<Event> origins;
        for (std::size_t quake = 0; quake < quakes_.size(); ++quake) {
            for (const auto& feed : feeds) {
                if (const auto word = words_.find({quake, feed});
                    word != words_.end() && !word->second.note.is_withdrawn) {
                    origins.push_back(word->second.origin);
                    break;
                }
            }
        }
        return origins;
    }

    /// True if two earthquakes so close that only a feed that lists both could tell them apart have no such feed.
    bool is_ambiguous() const {
        for (std::size_t one = 0; one < quakes_.size(); ++one) {
            for (std::size_t other = one + 1; other < quakes_.size(); ++other) {
                const auto lists_both = [&](const std::string& feed) {
                    return stands(one, feed) && stands(other, feed);
                };
                if (quakes_[other].time - quakes_[one].time < seconds(35) &&
                    std::abs(*quakes_[other].magnitude - *quakes_[one].magnitude) < 0.9 &&
                    std::ranges::none_of(feeds, lists_both)) {
                    return true;
                }
            }
        }
        return false;
    }

private:
    struct Word {
        Event origin;
        OriginNote note;
    };

    bool stands(std::size_t quake, const std::string& feed) const {
        const auto word = words_.find({quake, feed});
        return word != words_.end() && !word->second.note.is_withdrawn;
    }

    Event solution_for(Event origin, const std::string& feed) {
        origin.id = feed + origin.id;
        origin.time += milliseconds(random_() % 2000) - seconds(1);
        origin.hypocentre.location.lon += test::uniform(random_, -0.05, 0.05);
        *origin.magnitude += test::uniform(random_, -0.15, 0.15);
        return origin;
    }

    std::mt19937 random_;
    int number_ = 0;
    std::vector<Event> quakes_;
    std::map<std::pair<std::size_t, std::string>, Word> words_;
};

}  // namespace

TEST_CASE("under random traffic and restarts, every earthquake ends with one live event, from its best source") {
    int worlds_judged = 0;
    for (unsigned seed = 1; seed <= 40; ++seed) {
        CAPTURE(seed);
        const test::TemporaryFolder folder;
        World world(seed);
        std::optional<test::Pipeline> pipeline;
        for (int step = 0; step < 60; ++step) {
            if (step % 25 == 0) {
                pipeline.emplace(folder, three_feeds());
            }
            world.step(*pipeline);
        }
        if (world.is_ambiguous()) {
            continue;
        }
        ++worlds_judged;
        const UtcTime start = test::vrancea_event().time;
        auto live = pipeline->store.events().actual_between(start, start + std::chrono::days(10));
        std::erase_if(live, [](const StoredEvent& stored) { return stored.status == MapStatus::cancelled; });
        CHECK(live.size() == world.expected().size());
        for (const Event& expected : world.expected()) {
            CAPTURE(expected.id);
            const auto found = std::ranges::find_if(live, [&](const StoredEvent& stored) {
                return stored.event.time == expected.time && stored.event.magnitude == expected.magnitude;
            });
            REQUIRE(found != live.end());
            if (seed <= 2) {
                CHECK(pipeline->publisher.settle(found->event.id).has_value());
            }
        }
    }
    CHECK(worlds_judged >= 30);
}

}  // namespace vshake
