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

/// `own_parameters` gives the keys besides the name, the address and the time-out.
template <typename Connection>
std::vector<Connection> take_connections(Json& document, const std::string& key,
                                         const std::function<Parameters(Connection&)>& own_parameters,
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
            Parameters parameters = own_parameters(connection);
            parameters.insert(
                parameters.begin(),
                {{"name", &connection.name}, {"url", &connection.url}, {"timeout_s", &connection.timeout_s, 0.1, 600}});
            assign(parameters, table);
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
        {"intake.west_lon", &settings.region.west, -180, 180},
        {"intake.east_lon", &settings.region.east, -180, 180},
        {"intake.south_lat", &settings.region.south, -90, 90},
        {"intake.north_lat", &settings.region.north, -90, 90},
        {"intake.min_magnitude", &settings.min_magnitude, -2, 10},
        {"intake.priority", &settings.priority},
        {"intake.same_event_s", &settings.same_event_s, 0, 120},
        {"intake.same_event_km", &settings.same_event_km, 0, 1000},
        {"intake.peak_window_s", &settings.peak_window_s, 10, 3600},
        {"intake.hold_hours", &settings.hold_hours, 1, 8760},
    };
}

Parameters parameters_of(WatchSettings& settings) {
    return {{"watch.folder", &settings.folder}, {"watch.quiet_ms", &settings.quiet_ms, 20, 600'000}};
}

std::vector<FeedSettings> take_feeds(Json& document) {
    return take_connections<FeedSettings>(
        document, "feed",
        [](FeedSettings& feed) -> Parameters {
            return {{"format", &feed.format, 0, 0, {"xml", "text", "json", "geojson"}},
                    {"interval_s", &feed.interval_s, 0.05, 86400},
                    {"lookback_hours", &feed.lookback_hours, 1, 720}};
        },
        [](const FeedSettings& feed) {
            if (!split(feed.url, '?').front().ends_with("/query")) {
                throw InputError("url",
                                 "must be the service's query address, such as https://host/fdsnws/event/1/query");
            }
        });
}

std::vector<PeakSourceSettings> take_peak_sources(Json& document, const std::vector<FeedSettings>& feeds) {
    return take_connections<PeakSourceSettings>(
        document, "peaks",
        [](PeakSourceSettings& source) -> Parameters {
            return {{"id_from", &source.id_from},
                    {"first_interval_s", &source.first_interval_s, 0.05, 86400},
                    {"longest_interval_s", &source.longest_interval_s, 0.05, 86400},
                    {"stop_after_hours", &source.stop_after_hours, 0.01, 720}};
        },
        [&](const PeakSourceSettings& source) {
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
    return take_connections<WebhookSettings>(
        document, "webhook",
        [](WebhookSettings& webhook) -> Parameters {
            return {{"secret", &webhook.secret},
                    {"min_intensity", &webhook.min_intensity, 0, 12},
                    {"exercises", &webhook.exercises},
                    {"retry_hours", &webhook.retry_hours, 0, 8760}};
        },
        [](const WebhookSettings& webhook) {
            if (webhook.secret.size() < 16) {
                throw InputError("secret", "must have at least 16 characters; `openssl rand -hex 32` makes one");
            }
        });
}

}  // namespace vshake
