#pragma once

// Settings for what vshake fetches and whom it tells. Nothing here is on by default.

#include <string>
#include <vector>

#include "core/base/parameter.hpp"
#include "core/domain/location.hpp"

namespace vshake {

struct IntakeSettings {
    /// A feed or the watched folder creates an event only inside this region, and from this magnitude.
    Bounds region{19.5, 41.7, 31.5, 49.4};
    double min_magnitude = 3.5;

    std::vector<std::string> priority;
    double same_event_s = 15;
    double same_event_km = 100;
    int peak_window_s = 300;
    int hold_hours = 48;
};

struct WatchSettings {
    std::string folder;
    int quiet_ms = 2000;
};

struct FeedSettings {
    std::string name;
    std::string url;
    std::string format = "xml";
    double interval_s = 20;
    double timeout_s = 20;
    int lookback_hours = 24;
};

struct PeakSourceSettings {
    std::string name;
    std::string url;
    std::string id_from;
    double first_interval_s = 20;
    double longest_interval_s = 1800;
    double stop_after_hours = 48;
    double timeout_s = 30;
};

struct WebhookSettings {
    std::string name;
    std::string url;
    std::string secret;
    double min_intensity = 4.5;
    bool exercises = false;
    double timeout_s = 10;
    double retry_hours = 72;
    bool alarms = true;

    bool has_example_secret() const { return secret.starts_with("replace this with"); }
};

Parameters parameters_of(IntakeSettings& settings);
Parameters parameters_of(WatchSettings& settings);

/// Each reads the list of tables under its key, such as [[feed]], and removes it. Throws InputError.
std::vector<FeedSettings> take_feeds(Json& document);
std::vector<PeakSourceSettings> take_peak_sources(Json& document, const std::vector<FeedSettings>& feeds);
std::vector<WebhookSettings> take_webhooks(Json& document);

/// Writes a commented-out table of each kind, for `vshake settings`.
std::string connection_examples();

}  // namespace vshake
