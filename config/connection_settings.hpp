#pragma once

// Settings for what vshake fetches and whom it tells. Nothing here is on by default.

#include <string>
#include <vector>

#include "core/base/parameter.hpp"
#include "core/domain/location.hpp"

namespace vshake {

inline bool is_web_address(const std::string& text) {
    return text.starts_with("http://") || text.starts_with("https://");
}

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

struct SeedlinkSettings {
    std::string name;
    std::string address;
    std::string inventory;
    std::vector<std::string> streams;
    double timeout_s = 6;

    std::string host() const { return address.substr(0, address.rfind(':')); }
    std::string port() const { return address.substr(address.rfind(':') + 1); }
};

struct WaveformSourceSettings {
    std::string name;
    std::string url;
    std::string inventory;
    std::vector<std::string> streams;
    double first_interval_s = 60;
    double stop_after_hours = 6;
    double timeout_s = 60;
};

struct FeltSettings {
    bool enabled = false;
    double interval_s = 20;
    int answers_per_minute = 600;
    int answers_per_address = 20'000;
};

struct LiveSettings {
    double alarm_pga_cm_s2 = 10;
    int alarm_stations = 3;
};

struct SubscriberSettings {
    std::string name;
    std::string url;
    std::string secret;
    double min_intensity = 4.5;
    bool exercises = false;
    double timeout_s = 10;
    double retry_hours = 72;
    bool alarms = true;
    std::vector<std::string> counties;  ///< their codes; with none, the whole map concerns it
    std::string language = "ro";

    enum class Medium { webhook, email, sms };
    Medium medium = Medium::webhook;
    std::vector<std::string> to;  ///< once the settings are read, one address or number
    std::string from;
    std::string user;
    std::string password;
    bool require_tls = true;
    std::string ca_file;
    std::string body;
    std::vector<std::string> headers;
    std::vector<std::string> facilities;  ///< their ids or types

    /// Gives "email dispatch", for logs.
    std::string title() const;
    /// What the store knows it by: "sms duty +40700000000", or a webhook's name. It is the same wherever in its list
    /// the address stands, which `name` is not.
    std::string key() const;

    /// No map reaches this, so a subscriber that has it hears only of its facilities.
    static constexpr double intensity_never_reached = 12;
    bool follows_facilities_alone() const { return !facilities.empty() && min_intensity == intensity_never_reached; }

    bool has_example_secret() const { return secret.starts_with("replace this with"); }
};

Parameters parameters_of(IntakeSettings& settings);
Parameters parameters_of(WatchSettings& settings);
Parameters parameters_of(LiveSettings& settings);
Parameters parameters_of(FeltSettings& settings);

/// Each reads the list of tables under its key, such as [[feed]], and removes it. Throws InputError.
std::vector<FeedSettings> take_feeds(Json& document);
std::vector<PeakSourceSettings> take_peak_sources(Json& document, const std::vector<FeedSettings>& feeds);
std::vector<SeedlinkSettings> take_seedlinks(Json& document);
std::vector<WaveformSourceSettings> take_waveform_sources(Json& document);
/// Reads [[webhook]], [[email]] and [[sms]]. Each address or number becomes a subscriber, so that none waits for
/// another.
std::vector<SubscriberSettings> take_subscribers(Json& document);

/// Kannel's address, with made-up credentials.
inline constexpr const char* example_gateway_url =
    "http://127.0.0.1:13013/cgi-bin/sendsms?username=u&password=p&from=vshake&to={to}&text={text}";

/// A table of each kind.
std::vector<SettingsTable> connection_examples();

}  // namespace vshake
