#include "server/events/felt_intake.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <stop_token>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/formats/json_fields.hpp"
#include "server/base/backoff.hpp"
#include "server/base/crypto.hpp"

namespace vshake {
namespace {

/// Syncing takes the database for a moment, so other writers and readers get their turn between batches.
constexpr std::chrono::milliseconds rest_between_batches{10};

std::optional<int> whole_number_in(JsonFields& fields, const char* name, double max) {
    const auto value = fields.optional_number(name);
    return value ? std::optional(static_cast<int>(require_within(name, *value, 0, max))) : std::nullopt;
}

}  // namespace

std::pair<std::string, FeltAnswer> read_felt_answer(std::string_view body, UtcTime now, const Bounds& region) {
    const Json json = parse_json(body);
    JsonFields fields(json);
    const std::string id = fields.text("id");
    if (id.size() < 16 || id.size() > 64) {
        throw InputError("id", "must be 16 to 64 random letters or digits");
    }
    FeltAnswer answer{{rounded(require_within("lon", fields.number("lon"), region.west, region.east), 2),
                       rounded(require_within("lat", fields.number("lat"), region.south, region.north), 2)},
                      std::chrono::floor<std::chrono::seconds>(now) -
                          std::chrono::seconds(whole_number_in(fields, "age_s", 86'400).value_or(0)),
                      whole_number_in(fields, "floor", 100).value_or(0),
                      {},
                      fields.optional_text("event_id").value_or("")};
    if (!answer.event_id.empty() && !is_valid_event_id(answer.event_id)) {
        throw InputError("event_id", "is no event's id");
    }
    const bool has_felt = require_within("felt", fields.number("felt"), 0, 1) > 0;
    answer.indices[0] = dyfi_2011::felt_index(has_felt, whole_number_in(fields, "others", 2));
    for (std::size_t i = 1; i < answer.indices.size(); ++i) {
        const std::string name(dyfi_2011::indices.at(i).name);
        if (const auto value = fields.optional_number(name.c_str())) {
            answer.indices.at(i) = static_cast<float>(require_within(name, *value, 0, dyfi_2011::indices.at(i).max));
        } else if (answer.indices[0] == 0.0F) {
            answer.indices.at(i) = 0;  // where nobody felt anything, nothing moved
        }
    }
    fields.refuse_unread();
    return {sha256_hex(id).substr(0, 24), std::move(answer)};
}

FeltIntake::FeltIntake(Store& store, const FeltSettings& settings)
    : store_(store),
      is_open_(settings.enabled && !store.bookmarks(felt_form_topic).get("closed")),
      writer_(
          "felt answers",
          [this](const std::stop_token&) {
              write_waiting();
              return std::chrono::hours(1);
          },
          rest_between_batches) {
    if (settings.enabled && !store.is_shared()) {
        load_new_answers();
    }
}

void FeltIntake::load_new_answers() {
    // The overlap allows for transactions still under way, and for the nodes' clocks.
    const UtcTime time = store_.now();
    std::vector<std::pair<std::string, FeltAnswer>> answers;
    store_.felt().for_each_since(
        std::max(loaded_until_ - std::chrono::seconds(10), time - held_for),
        [&](const std::string& key, FeltAnswer answer) { answers.emplace_back(key, std::move(answer)); });
    is_open_ = !store_.bookmarks(felt_form_topic).get("closed");
    loaded_until_ = time;
    const std::lock_guard lock(held_mutex_);
    for (auto& [key, answer] : answers) {
        held_[key] = std::move(answer);
    }
    held_count_ = held_.size();
    revision_ += answers.empty() ? 0 : 1;
}

void FeltIntake::stop() {
    writer_.stop();
    {
        const std::lock_guard lock(waiting_mutex_);
        is_stopped_ = true;
    }
    write_waiting();
}

void FeltIntake::set_open(bool is_open, const std::string& actor) {
    store_.transaction([&] {
        is_open ? store_.bookmarks(felt_form_topic).remove("closed")
                : store_.bookmarks(felt_form_topic).set("closed", "");
        store_.operations().record({store_.now(), actor, is_open ? "open felt form" : "close felt form", "", ""});
        store_.after_commit([this, is_open] { is_open_ = is_open; });
    });
}

bool FeltIntake::accept(std::string key, FeltAnswer answer, std::function<void(bool)> done) {
    {
        const std::lock_guard lock(waiting_mutex_);
        if (is_stopped_ || waiting_.size() >= max_waiting_answers || held_count_ >= max_held_answers) {
            return false;
        }
        waiting_.push_back({std::move(key), std::move(answer), std::move(done)});
    }
    writer_.wake();
    return true;
}

void FeltIntake::write_waiting() {
    std::vector<Waiting> batch;
    {
        const std::lock_guard lock(waiting_mutex_);
        batch.swap(waiting_);
    }
    if (batch.empty()) {
        return;
    }
    bool is_stored = true;
    try {
        store_.quiet_transaction([&] {
            for (const auto& one : batch) {
                store_.felt().save(one.key, one.answer);
            }
        });
        const std::lock_guard lock(held_mutex_);
        for (auto& one : batch) {
            held_[one.key] = std::move(one.answer);
        }
        held_count_ = held_.size();
        ++revision_;
    } catch (const std::runtime_error& error) {
        spdlog::debug("felt answers were refused: {}", error.what());  // the storage check tells of the disk
        is_stored = false;
    }
    for (const auto& one : batch) {
        one.done(is_stored);
    }
}

std::vector<FeltAnswer> FeltIntake::recent_answers() {
    const UtcTime oldest = store_.now() - held_for;
    const std::lock_guard lock(held_mutex_);
    std::erase_if(held_, [&](const auto& entry) { return entry.second.time < oldest; });
    held_count_ = held_.size();
    std::vector<FeltAnswer> answers;
    answers.reserve(held_.size());
    std::ranges::transform(held_, std::back_inserter(answers), [](const auto& entry) { return entry.second; });
    return answers;
}

}  // namespace vshake
