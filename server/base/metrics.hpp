#pragma once

#include <chrono>
#include <memory>
#include <string>

namespace vshake {

enum class Counter { versions, derived_products, repairs, webhook_failures, mirror_failures };
enum class Gauge {
    maps_owed,
    maps_failed,
    feed_age,
    feed_stalled,
    feed_warning,
    webhook_backlog,
    free_disk,
    ready,
    self_test_age,
    streams,
    alarms,
    live_stations,
    live_buffer,
    leader,
};

/// Prometheus metrics. Safe to share between threads.
class Metrics {
public:
    Metrics();
    ~Metrics();

    /// `name` is that of the feed or the subscriber, for the metrics that have one.
    void count(Counter counter, const std::string& name = "", double amount = 1);
    void set(Gauge gauge, double value, const std::string& name = "");
    void observe_input_to_map(std::chrono::duration<double> time);

    /// Writes every metric in Prometheus's text format.
    std::string text() const;

private:
    struct Families;
    std::unique_ptr<Families> families_;
};

}  // namespace vshake
