#include "config/settings.hpp"

#include <fmt/core.h>

#include <regex>

#include "config/toml_reader.hpp"
#include "core/base/files.hpp"
#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

/// The default grid once began at 20.5 E. A file that sets only a part of the grid's width may have been written for
/// that edge, so it keeps it.
void keep_edge_of_own_grid(const Json& document, Lattice& grid) {
    const Json own = document.value("grid", Json());
    if (own.contains("west_lon") || own.contains("columns") || own.contains("step_arcsec")) {
        grid.west_lon = 20.5;
        grid.columns = 1225;
    }
}

/// Each goes into a header, so it must be an origin and nothing more.
void require_sites(const std::vector<std::string>& sites) {
    static const std::regex origin(R"(https?://(\*\.)?[A-Za-z0-9.-]{1,200}(:[0-9]{1,5})?)");
    for (const auto& site : sites) {
        if (!std::regex_match(site, origin)) {
            throw InputError("server.embed_in", "has " + in_quotes(site) + "; name a site, as https://example.org");
        }
    }
}

/// It goes into an SMS as it is, so it may have only letters that an SMS has, and must leave room for the verdict.
std::string checked_public_url(std::string url) {
    constexpr std::size_t max_letters = 70;
    static const std::regex address(R"(https?://[A-Za-z0-9.-]+(:[0-9]{1,5})?(/[A-Za-z0-9._%-]+)*)");
    if (url.ends_with('/')) {
        url.pop_back();
    }
    if (!url.empty() && (url.size() > max_letters || !std::regex_match(url, address))) {
        throw InputError("server.public_url",
                         fmt::format("is {}; write it as https://maps.example.org or https://example.org/maps, in at "
                                     "most {} plain letters",
                                     in_quotes(url), max_letters));
    }
    return url;
}

}  // namespace

Parameters parameters_of(Settings& settings) {
    Parameters parameters{
        section("server", "The web server. Most installations set only public_url and data_dir."),
        {"server.listen", &settings.server.listen, "host:port; port 0 takes any free one"},
        {"server.public_url", &settings.server.public_url,
         "where readers reach this server, such as \"https://maps.example.org\"; messages link to it"},
        {"server.data_dir", &settings.server.data_dir, "the folder of the database and the maps"},
        {"server.cors_origin", &settings.server.cors_origin,
         "the site whose pages may read the API; \"*\" is any, \"\" is none"},
        {"server.embed_in", &settings.server.embed_in,
         "the sites whose pages may show the dashboard in a frame, such as \"https://example.org\""},
        {"server.trusted_proxies", &settings.server.trusted_proxies,
         "the addresses whose X-Forwarded-For names the client, for the felt form's limit"},
        {"server.private_reads", &settings.server.private_reads, "if true, reading needs a token too"},
        {"server.max_body_mb", &settings.server.max_body_mb, "the largest request", 1, 64},
        {"server.max_connections", &settings.server.max_connections, "the most connections that are open at one time",
         1, 1'000'000},
        {"server.max_unsent_mb", &settings.server.max_unsent_mb,
         "the memory for replies that wait for slow readers; past it, the slowest are disconnected", 1, 65536},
        {"server.request_timeout_s", &settings.server.request_timeout_s,
         "the time allowed to receive a request, and for a reply to make any progress", 1, 3600},
        {"server.wait_timeout_s", &settings.server.wait_timeout_s, "how long ?wait=true waits for its map", 1, 3600},
        {"server.settle_ms", &settings.server.settle_ms,
         "a map starts once its inputs have not changed for this long, or after ten times as long", 0, 10'000},
        {"server.cache_mb", &settings.server.cache_mb, "the memory for products that are being served", 1, 65536},
        section("store", "Several nodes can share one PostgreSQL: see docs/cluster.md."),
        {"store.url", &settings.store_url,
         R"(postgresql://user:password@host1,host2/database; "" is SQLite in the data folder)"},
        section("log", ""),
        {"log.level",
         &settings.log.level,
         "debug (adds each request), info, warning or error",
         0,
         0,
         {"debug", "info", "warning", "error"}},
        {"log.format", &settings.log.format, "\"text\", or \"json\" for one object a line", 0, 0, {"text", "json"}},
        section("storage", ""),
        {"storage.min_free_mb", &settings.storage.min_free_mb,
         "with less free disk than this, /readyz fails and derived products are not written", 0, 1e9},
        {"storage.derived_mb", &settings.storage.derived_mb,
         "the disk for derived products; the oldest are deleted first, and are made again on request", 1, 1e9},
        {"storage.keep_superseded_days", &settings.storage.keep_superseded_days,
         "after this long, the files of a superseded, unreviewed version are deleted; 0 keeps them for ever", 0, 36500},
        {"storage.self_test_hours", &settings.storage.self_test_hours,
         "the time between builds of a known map, whose result shows in /readyz", 0.0001, 720},
        {"storage.mirror", &settings.storage.mirror,
         "a folder, or /vsis3/bucket/prefix, that gets a copy of each version"},
    };
    for (const auto& more :
         {parameters_of(settings.intake), parameters_of(settings.watch), parameters_of(settings.live),
          parameters_of(settings.felt), parameters_of(settings.records), parameters_of(settings.region),
          parameters_of(settings.map)}) {
        append(parameters, more);
    }
    return parameters;
}

Settings parse_settings(std::string_view toml) {
    Settings settings;
    Json document = toml_to_json(toml);
    settings.feeds = take_feeds(document);
    settings.peak_sources = take_peak_sources(document, settings.feeds);
    settings.seedlinks = take_seedlinks(document);
    settings.waveform_sources = take_waveform_sources(document);
    settings.subscribers = take_subscribers(document);
    settings.region.actions = take_actions(document);
    keep_edge_of_own_grid(document, settings.map.grid);
    assign(parameters_of(settings), document);
    if (const Bounds& region = settings.intake.region; region.west >= region.east || region.south >= region.north) {
        throw InputError("intake", "encloses nothing; west_lon and south_lat must be the smaller values");
    }
    require_plain_text("server.cors_origin", settings.server.cors_origin, 300);
    if (const auto& url = settings.store_url;
        !url.empty() && !url.starts_with("postgresql://") && !url.starts_with("postgres://")) {
        throw InputError("store.url", "must start with postgresql://");
    }
    require_sites(settings.server.embed_in);
    settings.server.public_url = checked_public_url(settings.server.public_url);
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
