#include "server/base/metrics.hpp"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <array>

namespace vshake {
namespace {

struct Description {
    const char* name;
    const char* help;
    const char* label = nullptr;
};

// In the order of the enumerations.
constexpr std::array<Description, 5> counter_descriptions{{
    {"vshake_versions_published_total", "Versions published"},
    {"vshake_derived_products_total", "Derived products computed"},
    {"vshake_repairs_total", "Core products found missing or damaged"},
    {"vshake_webhook_failures_total", "Failed attempts to deliver a message", "subscriber"},
    {"vshake_mirror_failures_total", "Failed attempts to copy a version to the mirror"},
}};
constexpr auto gauge_descriptions = std::to_array<Description>({
    {"vshake_queue_depth", "Events that wait for a new map"},
    {"vshake_failed_maps", "Events whose map could not be built"},
    {"vshake_feed_age_seconds", "Time since the feed last answered, or since the start", "feed"},
    {"vshake_feed_stalled", "1 if the feed has been failing for too long", "feed"},
    {"vshake_feed_warning", "1 if something is missing from the feed's answers; /status says what", "feed"},
    {"vshake_webhook_backlog", "Messages not yet delivered", "subscriber"},
    {"vshake_disk_free_bytes", "Free space in the data folder"},
    {"vshake_ready", "1 if /readyz succeeds"},
    {"vshake_self_test_age_seconds", "Time since the self-test last passed, or since the start"},
    {"vshake_open_streams", "Clients of the stream"},
    {"vshake_alarms", "Alarms raised in the last 24 hours; /status lists them"},
    {"vshake_live_stations", "Stations of the SeedLink inventories", "state"},
    {"vshake_live_buffer_bytes", "Waveforms held in memory"},
    {"vshake_leader", "1 if this node polls the feeds, builds the maps and sends the messages"},
});

prometheus::Labels labels_of(const Description& description, const std::string& name) {
    return description.label == nullptr ? prometheus::Labels() : prometheus::Labels{{description.label, name}};
}

}  // namespace

struct Metrics::Families {
    prometheus::Registry registry;
    std::vector<prometheus::Family<prometheus::Counter>*> counters;
    std::vector<prometheus::Family<prometheus::Gauge>*> gauges;
    prometheus::Histogram* input_to_map = nullptr;
};

Metrics::Metrics() : families_(std::make_unique<Families>()) {
    auto& registry = families_->registry;
    for (const auto& description : counter_descriptions) {
        families_->counters.push_back(
            &prometheus::BuildCounter().Name(description.name).Help(description.help).Register(registry));
        if (description.label == nullptr) {
            families_->counters.back()->Add({});
        }
    }
    for (const auto& description : gauge_descriptions) {
        families_->gauges.push_back(
            &prometheus::BuildGauge().Name(description.name).Help(description.help).Register(registry));
    }
    families_->input_to_map = &prometheus::BuildHistogram()
                                   .Name("vshake_input_to_map_seconds")
                                   .Help("From the first input that a version adds to its publication")
                                   .Register(registry)
                                   .Add({}, prometheus::Histogram::BucketBoundaries{0.1, 0.25, 0.5, 1, 2.5, 5, 10, 60});
}

Metrics::~Metrics() = default;

void Metrics::count(Counter counter, const std::string& name, double amount) {
    const auto index = static_cast<std::size_t>(counter);
    families_->counters.at(index)->Add(labels_of(counter_descriptions.at(index), name)).Increment(amount);
}

void Metrics::set(Gauge gauge, double value, const std::string& name) {
    const auto index = static_cast<std::size_t>(gauge);
    families_->gauges.at(index)->Add(labels_of(gauge_descriptions.at(index), name)).Set(value);
}

void Metrics::observe_input_to_map(std::chrono::duration<double> time) {
    families_->input_to_map->Observe(time.count());
}

std::string Metrics::text() const {
    return prometheus::TextSerializer().Serialize(families_->registry.Collect());
}

}  // namespace vshake
