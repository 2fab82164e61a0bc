#include "config/settings.hpp"

#include "config/toml_reader.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"

namespace vshake {

Parameters parameters_of(Settings& settings) {
    Parameters parameters{
        {"server.listen", &settings.server.listen},
        {"server.data_dir", &settings.server.data_dir},
        {"server.cors_origin", &settings.server.cors_origin},
        {"server.private_reads", &settings.server.private_reads},
        {"server.max_body_mb", &settings.server.max_body_mb, 1, 64},
        {"server.max_connections", &settings.server.max_connections, 1, 1'000'000},
        {"server.max_unsent_mb", &settings.server.max_unsent_mb, 1, 65536},
        {"server.request_timeout_s", &settings.server.request_timeout_s, 1, 3600},
        {"server.wait_timeout_s", &settings.server.wait_timeout_s, 1, 3600},
        {"server.settle_ms", &settings.server.settle_ms, 0, 10'000},
        {"server.cache_mb", &settings.server.cache_mb, 1, 65536},
        {"log.level", &settings.log.level, 0, 0, {"debug", "info", "warning", "error"}},
        {"log.format", &settings.log.format, 0, 0, {"text", "json"}},
        {"storage.min_free_mb", &settings.storage.min_free_mb, 0, 1e9},
        {"storage.derived_mb", &settings.storage.derived_mb, 1, 1e9},
        {"storage.keep_superseded_days", &settings.storage.keep_superseded_days, 0, 36500},
        {"storage.self_test_hours", &settings.storage.self_test_hours, 0.0001, 720},
        {"storage.mirror", &settings.storage.mirror},
    };
    for (const auto& section :
         {parameters_of(settings.intake), parameters_of(settings.watch), parameters_of(settings.records),
          parameters_of(settings.region), parameters_of(settings.map)}) {
        parameters.insert(parameters.end(), section.begin(), section.end());
    }
    return parameters;
}

Settings parse_settings(std::string_view toml) {
    Settings settings;
    Json document = toml_to_json(toml);
    settings.feeds = take_feeds(document);
    settings.peak_sources = take_peak_sources(document, settings.feeds);
    settings.webhooks = take_webhooks(document);
    assign(parameters_of(settings), document);
    if (const Bounds& region = settings.intake.region; region.west >= region.east || region.south >= region.north) {
        throw InputError("intake", "encloses nothing; west_lon and south_lat must be the smaller values");
    }
    require_plain_text("server.cors_origin", settings.server.cors_origin, 300);
    validate(settings.map);
    load_calibration(settings.map);
    load_site_raster(settings.map);
    return settings;
}

Settings load_settings(const std::filesystem::path& file) {
    try {
        return parse_settings(read_file(file, std::size_t{1} << 20));
    } catch (const InputError& error) {
        throw error.within(file.string());
    } catch (const std::system_error& error) {
        throw InputError(file.string(), "cannot be read: " + error.code().message());
    }
}

}  // namespace vshake
