// Plays seeded nights, and checks the invariants after each step. A failure is cut down to the steps that it needs.

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <CLI/CLI.hpp>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <optional>
#include <thread>

#include "grid/numerics/parallel.hpp"
#include "tests/simulator/checker.hpp"
#include "tests/simulator/last_messages.hpp"

namespace vshake::simulator {
namespace {

constexpr std::uint32_t other_orders = 2;

struct Tally {
    std::atomic<std::int64_t> steps = 0;
    std::atomic<std::int64_t> versions = 0;
    std::atomic<std::int64_t> messages = 0;
    std::atomic<std::int64_t> merges = 0;
    std::atomic<std::int64_t> refused_posts = 0;
    std::atomic<std::int64_t> earthquakes_judged = 0;
    std::atomic<std::int64_t> nights_unconfirmed = 0;
    std::atomic<std::int64_t> nights_found = 0;
    std::atomic<std::int64_t> nights_with_crowds = 0;
};

enum class Play { whole, without_crowds, without_maps };

bool is_crowd(const Step& step) {
    const auto* form = std::get_if<FeltForm>(&step.action);
    return form != nullptr && form->is_crowd;
}

/// Maps take most of the time, and are a pure function of their inputs, so only the first order builds them.
Outcome play(const Night& night, const std::vector<Step>& steps, Play how, Tally& tally) {
    const bool builds_maps = how != Play::without_maps;
    std::vector<std::string> told;
    SimulatedServer server(night);
    Checker checker(night);
    for (const auto& step : steps) {
        if (is_crowd(step) && how == Play::without_crowds) {
            server.set_time(step.time);
        } else if (server.apply(step)) {
            checker.note(step);
        } else if (std::holds_alternative<Peaks>(step.action) || std::holds_alternative<FieldCheck>(step.action)) {
            ++tally.refused_posts;
        }
        if (is_crowd(step) && how == Play::whole) {
            server.count_felt_answers();
        }
        server.advance_builds();
        if (builds_maps && step.steps_during_build > 0 && !is_crowd(step)) {
            server.start_builds(step.steps_during_build);
        } else if (builds_maps && (step.builds_maps || is_crowd(step))) {
            server.catch_up();
        }
        const View view = server.view();
        checker.check(view);
        check_last_messages(view, false);
        note_verdicts(view, told);
    }
    if (builds_maps) {
        server.fall_quiet();
        check_last_messages(server.view(), true);
    }
    const auto felt_answers = checker.has_felt_answers() ? server.count_felt_answers() : std::map<std::string, int>();
    const View view = server.view();
    checker.check(view);
    checker.check_felt_answers(view, felt_answers);
    tally.steps += std::ssize(steps);
    tally.messages += std::ssize(view.messages);
    tally.earthquakes_judged += checker.earthquakes_judged();
    for (const auto& seen : view.events) {
        tally.versions += std::ssize(seen.versions);
        tally.merges += seen.superseded_by.empty() ? 0 : 1;
    }
    tally.nights_unconfirmed += how == Play::whole && checker.has_seen_unconfirmed() ? 1 : 0;
    tally.nights_found += how == Play::whole && checker.has_seen_found() ? 1 : 0;
    note_verdicts(view, told);
    note_messages(view, told);
    Outcome outcome = outcome_of(view, felt_answers);
    outcome.told = std::move(told);
    return outcome;
}

struct Failure {
    Violation violation;
    std::vector<Step> order;
};

std::optional<Failure> failure_in(const Night& night, std::uint32_t seed, Tally& tally) {
    std::vector<Step> order = night.steps;
    try {
        const Outcome first = play(night, order, Play::whole, tally);
        if (std::ranges::any_of(order, is_crowd)) {
            ++tally.nights_with_crowds;
            check_same_told(first, play(night, order, Play::without_crowds, tally));
        }
        for (std::uint32_t i = 0; i < other_orders; ++i) {
            order = reordered(night.steps, other_orders * seed + i);
            check_same_outcome(night, first, play(night, order, Play::without_maps, tally));
        }
    } catch (const Violation& violation) {
        return Failure{violation, order};
    } catch (const std::exception& error) {
        return Failure{{"0: the server threw an error", error.what()}, order};
    }
    return std::nullopt;
}

/// Leaves out each step without which the night still fails in the same way, and tells the rest.
std::string short_story(Night night, std::uint32_t seed, Failure failure) {
    Tally whole;
    failure_in(night, seed, whole);
    for (std::size_t before = 0; std::exchange(before, night.steps.size()) != night.steps.size();) {
        for (std::size_t i = night.steps.size(); i-- > 0;) {
            Night shorter = night;
            shorter.steps.erase(shorter.steps.begin() + static_cast<std::ptrdiff_t>(i));
            // Without the listing of its id, a post is refused in some orders, which is another story.
            Tally tally;
            if (const auto found = failure_in(shorter, seed, tally); found &&
                                                                     found->violation.kind == failure.violation.kind &&
                                                                     tally.refused_posts <= whole.refused_posts) {
                night = shorter;
                failure = *found;
            }
        }
    }
    std::string story = fmt::format("Night {} breaks invariant {}: {}\n  Priority: {}. Routes:", seed,
                                    failure.violation.kind, failure.violation.detail, fmt::join(night.priority, ", "));
    for (const auto& agency : night.agencies) {
        story += fmt::format(" {} by {};", agency.name,
                             std::array{"feed", "post", "folder"}.at(static_cast<std::size_t>(agency.route)));
    }
    const auto tell = [&](const std::vector<Step>& steps) {
        for (const auto& step : steps) {
            story += "\n    " + story_of(step, night.quakes.front().time);
        }
    };
    tell(failure.order);
    if (failure.violation.kind.starts_with("1:")) {
        story += "\n  The first order:";
        tell(night.steps);
    }
    return story + fmt::format("\n  Replay it with scripts/simulate --seed {} --nights 1\n", seed);
}

int simulate(int argc, char** argv) {
    std::uint32_t first_seed = 1;
    std::uint32_t nights = 1000;
    unsigned jobs = std::max(1U, std::thread::hardware_concurrency());
    bool keeps_going = false;
    CLI::App app("Plays synthetic nights through vshake's intake, store, maps and outbox");
    app.add_option("--nights", nights, "How many nights to play")->capture_default_str();
    app.add_option("--seed", first_seed, "The first night's seed; the others count on from it")->capture_default_str();
    app.add_option("--jobs", jobs, "How many nights to play at once")->check(CLI::Range(1, 256));
    app.add_flag("--keep-going", keeps_going, "Go on after a failure, and tell the first of each kind");
    CLI11_PARSE(app, argc, argv);
    spdlog::set_level(spdlog::level::off);
    if (std::getenv("VSHAKE_TEST_STORE") != nullptr) {
        jobs = 1;  // the private PostgreSQL makes its databases one at a time
    } else if (std::filesystem::is_directory("/dev/shm")) {
        setenv("TMPDIR", "/dev/shm", 0);  // syncing each step to a disk would take most of the time
    }

    Tally tally;
    std::atomic<std::uint32_t> started = 0;
    std::atomic<bool> stops = false;
    std::mutex failures_mutex;
    std::map<std::string, std::set<std::uint32_t>> failures;
    const auto work = [&] {
        keep_work_on_this_thread();
        for (std::uint32_t number = started++; number < nights && !stops; number = started++) {
            const std::uint32_t seed = first_seed + number;
            const Night night = night_of(seed);
            if (const auto failure = failure_in(night, seed, tally)) {
                stops = !keeps_going;
                const std::lock_guard lock(failures_mutex);
                auto& seeds = failures[failure->violation.kind];
                seeds.insert(seed);
                fmt::print("{}", seeds.size() == 1 ? short_story(night, seed, *failure) : "");
            }
        }
    };
    for (std::vector<std::jthread> threads; threads.size() < jobs;) {
        threads.emplace_back(work);
    }
    for (const auto& [kind, seeds] : failures) {
        fmt::print("{} nights, the first {}, break invariant {}\n", seeds.size(), *seeds.begin(), kind);
    }
    if (failures.empty()) {
        fmt::print(
            "{} nights pass, each in {} orders: {} steps, {} versions, {} messages, {} superseded events, and {} "
            "checks of an earthquake that all agreed on. {} nights had an unconfirmed verdict, {} one that a finding "
            "set, and {} a lying crowd.\n",
            nights, 1 + other_orders, tally.steps.load(), tally.versions.load(), tally.messages.load(),
            tally.merges.load(), tally.earthquakes_judged.load(), tally.nights_unconfirmed.load(),
            tally.nights_found.load(), tally.nights_with_crowds.load());
    }
    return failures.empty() ? 0 : 1;
}

}  // namespace
}  // namespace vshake::simulator

int main(int argc, char** argv) {
    return vshake::simulator::simulate(argc, argv);
}
