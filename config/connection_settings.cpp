#include "config/connection_settings.hpp"

#include <fmt/core.h>

#include <functional>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/event.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_connections_of_a_kind = 100;

/// The rows that every kind of connection has, followed by its own.
template <typename Connection>
Parameters with_common_parameters(Connection& connection, std::string_view url_help, const Parameters& own) {
    Parameters parameters{{"name", &connection.name, "as the logs, /status and other settings call it"},
                          {"url", &connection.url, url_help},
                          {"timeout_s", &connection.timeout_s, "for one request", 0.1, 600}};
    append(parameters, own);
    return parameters;
}

Parameters parameters_of(FeedSettings& feed) {
    return with_common_parameters(
        feed, "the service's query address",
        {{"format",
          &feed.format,
          R"("xml" (QuakeML), "text", "json" (EMSC) or "geojson" (USGS))",
          0,
          0,
          {"xml", "text", "json", "geojson"}},
         {"interval_s", &feed.interval_s, "between polls", 0.05, 86400},
         {"lookback_hours", &feed.lookback_hours,
          "revisions and deletions are noticed for this long after the origin time", 1, 720}});
}

Parameters parameters_of(PeakSourceSettings& source) {
    return with_common_parameters(
        source, "{id} stands for the event's id",
        {{"id_from", &source.id_from, R"(the feed whose id goes into the address; "" is the event's own id)"},
         {"first_interval_s", &source.first_interval_s, "between the first two requests", 0.05, 86400},
         {"longest_interval_s", &source.longest_interval_s, "the intervals stop doubling here", 0.05, 86400},
         {"stop_after_hours", &source.stop_after_hours, "from when the event became known", 0.01, 720}});
}

Parameters parameters_of(WebhookSettings& webhook) {
    return with_common_parameters(
        webhook, "where each message is posted",
        {{"secret", &webhook.secret, "signs each message"},
         {"min_intensity", &webhook.min_intensity, "the highest intensity on the map; 4.5 is V", 0, 12},
         {"exercises", &webhook.exercises, "if true, it is told of exercises too"},
         {"alarms", &webhook.alarms, "if true, it is told of alarms, whose messages have no event"},
         {"retry_hours", &webhook.retry_hours, "a message is given up after this long", 0, 8760}});
}

/// A table of that kind, commented out.
template <typename Connection>
std::string example_of(std::string_view key, std::string_view help, Connection example) {
    const std::string table = fmt::format("[[{}]]\n{}", key, to_commented_toml(parameters_of(example)));
    return fmt::format("\n# {}\n# {}\n", help, replaced(std::string(trimmed(table)), "\n", "\n# "));
}

/// `check` throws InputError for whatever no single row can refuse.
template <typename Connection>
std::vector<Connection> take_connections(Json& document, const std::string& key,
                                         const std::function<void(const Connection&)>& check) {
    const Json tables = document.value(key, Json::array());
    document.erase(key);
    if (!tables.is_array() || tables.size() > max_connections_of_a_kind) {
        throw InputError(key,
                         fmt::format("must be written as [[{}]], at most {} times", key, max_connections_of_a_kind));
    }
    std::vector<Connection> connections;
    for (const auto& table : tables) {
        try {
            Connection connection;
            assign(parameters_of(connection), table);
            if (!is_valid_event_id(connection.name) ||
                std::ranges::count(connections, connection.name, &Connection::name) > 0) {
                throw InputError("name",
                                 "must be given, differ from the others, and have only letters, digits, - and _");
            }
            if (!connection.url.starts_with("http://") && !connection.url.starts_with("https://")) {
                throw InputError("url", "must start with http:// or https://");
            }
            check(connection);
            connections.push_back(connection);
        } catch (const InputError& error) {
            throw error.within(fmt::format("[[{}]] number {}", key, connections.size() + 1));
        }
    }
    return connections;
}

}  // namespace

Parameters parameters_of(IntakeSettings& settings) {
    return {
        section("intake",
                "A feed or the watched folder creates an event only inside this region and from this magnitude. Posts "
                "always count."),
        {"intake.west_lon", &settings.region.west, "the western edge of that region, in degrees", -180, 180},
        {"intake.east_lon", &settings.region.east, "its eastern edge", -180, 180},
        {"intake.south_lat", &settings.region.south, "its southern edge", -90, 90},
        {"intake.north_lat", &settings.region.north, "its northern edge", -90, 90},
        {"intake.min_magnitude", &settings.min_magnitude, "an origin with no magnitude yet always counts", -2, 10},
        {"intake.priority", &settings.priority,
         "feeds or agencies, the most trusted first, such as [\"niep\", \"emsc\"]; the rest rank\nequal, last. An "
         "origin in the watched folder that names no agency is from \"watch\""},
        {"intake.same_event_s", &settings.same_event_s, "two solutions are of one earthquake if this close in time ...",
         0, 120},
        {"intake.same_event_km", &settings.same_event_km, "... and in place", 0, 1000},
        {"intake.peak_window_s", &settings.peak_window_s,
         "a timed peak belongs to an event at most this long before it", 10, 3600},
        {"intake.hold_hours", &settings.hold_hours, "how long a timed peak waits for its event", 1, 8760},
    };
}

Parameters parameters_of(WatchSettings& settings) {
    return {
        section("watch", ""),
        {"watch.folder", &settings.folder, "holds a folder for each event, in ShakeMap's layout; \"\" watches nothing"},
        {"watch.quiet_ms", &settings.quiet_ms, "a file is read once it has not changed for this long", 20, 600'000}};
}

std::vector<FeedSettings> take_feeds(Json& document) {
    return take_connections<FeedSettings>(document, "feed", [](const FeedSettings& feed) {
        if (!split(feed.url, '?').front().ends_with("/query")) {
            throw InputError("url", "must be the service's query address, such as https://host/fdsnws/event/1/query");
        }
    });
}

std::vector<PeakSourceSettings> take_peak_sources(Json& document, const std::vector<FeedSettings>& feeds) {
    return take_connections<PeakSourceSettings>(document, "peaks", [&](const PeakSourceSettings& source) {
        if (const auto rest = replaced(source.url, "{id}", "");
            rest == source.url || rest.find('{') != std::string::npos) {
            throw InputError("url", "must hold {id}, where the event's id goes, and no other placeholder");
        }
        if (!source.id_from.empty() && std::ranges::count(feeds, source.id_from, &FeedSettings::name) == 0) {
            throw InputError("id_from", in_quotes(source.id_from) + " is not the name of a [[feed]]");
        }
    });
}

std::vector<WebhookSettings> take_webhooks(Json& document) {
    return take_connections<WebhookSettings>(document, "webhook", [](const WebhookSettings& webhook) {
        if (webhook.secret.size() < 16) {
            throw InputError("secret", "must have at least 16 characters; `openssl rand -hex 32` makes one");
        }
    });
}

std::string connection_examples() {
    return example_of("feed",
                      "An FDSN event service. Repeat a table like this, or like those below, for each connection.",
                      FeedSettings{"emsc", "https://www.seismicportal.eu/fdsnws/event/1/query"}) +
           example_of(
               "peaks", "A service that gives an event's peaks. It is asked at intervals that double.",
               PeakSourceSettings{"rrsm", "https://www.orfeus-eu.org/odcws/rrsm/1/shakemap?eventid={id}", "emsc"}) +
           example_of("webhook", "A subscriber that is told of new, materially changed and cancelled maps.",
                      WebhookSettings{"dispatch", "https://dispatch.example.org/hooks/vshake",
                                      "replace this with the output of openssl rand -hex 32"});
}

}  // namespace vshake
