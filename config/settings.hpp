#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "config/connection_settings.hpp"
#include "config/map_data.hpp"
#include "config/region.hpp"
#include "core/records/record_settings.hpp"

namespace vshake {

struct ServerSettings {
    std::string listen = "127.0.0.1:8080";
    std::string public_url;  ///< with no slash at its end
    std::string data_dir = "vshake-data";
    std::string cors_origin = "*";
    std::vector<std::string> embed_in;
    std::vector<std::string> trusted_proxies{"127.0.0.1", "::1"};
    bool private_reads = false;
    int max_body_mb = 16;
    int max_connections = 10'000;
    int max_unsent_mb = 256;
    int request_timeout_s = 30;
    int wait_timeout_s = 60;
    int settle_ms = 30;
    int cache_mb = 64;
};

struct LogSettings {
    std::string level = "info";
    std::string format = "text";
};

struct StorageSettings {
    int min_free_mb = 200;
    int derived_mb = 2000;
    double keep_superseded_days = 0;
    double self_test_hours = 6;
    std::string mirror;
};

/// All settings, with their defaults. parameters_of() explains each.
struct Settings {
    ServerSettings server;
    std::string store_url;  ///< empty for SQLite in the data folder
    LogSettings log;
    StorageSettings storage;
    IntakeSettings intake;
    WatchSettings watch;
    std::vector<FeedSettings> feeds;
    std::vector<PeakSourceSettings> peak_sources;
    std::vector<SeedlinkSettings> seedlinks;
    std::vector<WaveformSourceSettings> waveform_sources;
    LiveSettings live;
    FeltSettings felt;
    std::vector<SubscriberSettings> subscribers;
    RecordSettings records;
    RegionSettings region;
    MapSettings map = default_map_settings();
};

Parameters parameters_of(Settings& settings);

/// Each throws InputError naming the line of a syntax error, or the key that is unknown or has a bad value.
Settings parse_settings(std::string_view toml);
Settings load_settings(const std::filesystem::path& file);

}  // namespace vshake
