#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "grid/map_settings.hpp"

namespace vshake {

struct ServerSettings {
    std::string listen = "127.0.0.1:8080";
    std::string data_dir = "vshake-data";
    std::string cors_origin = "*";
    bool private_reads = false;
    int max_body_mb = 16;
    int max_connections = 10'000;
    int request_timeout_s = 30;
    int wait_timeout_s = 60;
    int settle_ms = 30;
    int cache_mb = 64;
};

struct LogSettings {
    std::string level = "info";
};

/// All settings, with their defaults. vshake.toml explains each, and a test holds the two together.
struct Settings {
    ServerSettings server;
    LogSettings log;
    MapSettings map;
};

Parameters parameters_of(Settings& settings);

/// Each throws InputError naming the line of a syntax error, or the key that is unknown or has a bad value.
Settings parse_settings(std::string_view toml);
Settings load_settings(const std::filesystem::path& file);

}  // namespace vshake
