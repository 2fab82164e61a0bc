#include "config/connection_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <regex>

#include "core/base/input_error.hpp"
#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "core/domain/event.hpp"
#include "core/formats/geojson_features.hpp"
#include "core/formats/values.hpp"
#include "grid/impact/counties.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_connections_of_a_kind = 100;

/// The rows that every kind of connection has, followed by its own.
template <typename Connection>
Parameters with_common_parameters(Connection& connection, std::string_view url_help, const Parameters& own) {
    Parameters parameters{{"name", &connection.name, "your name for it, in the logs, in /status and in other settings"},
                          {"url", &connection.url, url_help},
                          {"timeout_s", &connection.timeout_s, "the time allowed for one request", 0.1, 600}};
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
         {"interval_s", &feed.interval_s, "the time between polls", 0.05, 86400},
         {"lookback_hours", &feed.lookback_hours,
          "revisions and deletions are noticed for this long after the origin time", 1, 720}});
}

Parameters parameters_of(PeakSourceSettings& source) {
    return with_common_parameters(
        source, "the service's address; {id} stands for the event's id",
        {{"id_from", &source.id_from, R"(the feed whose id goes into the address; "" is the event's own id)"},
         {"first_interval_s", &source.first_interval_s, "the time between the first two requests", 0.05, 86400},
         {"longest_interval_s", &source.longest_interval_s, "the intervals stop doubling here", 0.05, 86400},
         {"stop_after_hours", &source.stop_after_hours, "it is asked for this long after the event became known", 0.01,
          720}});
}

constexpr std::string_view streams_help =
    R"(channels of the inventory, such as ["RO.*.*.HN?"]; with none, every accelerometer)";

Parameters parameters_of(SeedlinkSettings& server) {
    return {{"name", &server.name, "your name for it, in the logs and in /status"},
            {"address", &server.address, "host:port"},
            {"inventory", &server.inventory, "a StationXML file, a folder of them, or an FDSN station service's query"},
            {"streams", &server.streams, streams_help},
            {"timeout_s", &server.timeout_s, "if the server answers nothing for this long, vshake connects again", 0.5,
             600}};
}

Parameters parameters_of(WaveformSourceSettings& source) {
    return with_common_parameters(
        source, "the dataselect service's query address",
        {{"inventory", &source.inventory, R"(as for [[seedlink]]; "" asks the station service at the same address)"},
         {"streams", &source.streams, streams_help},
         {"first_interval_s", &source.first_interval_s,
          "the time between the first two attempts; it doubles, up to an hour", 0.05, 3600},
         {"stop_after_hours", &source.stop_after_hours, "it is asked for this long after the event became known", 0.01,
          720}});
}

void require_stream_patterns(const std::vector<std::string>& streams) {
    for (const auto& pattern : streams) {
        if (std::ranges::count(pattern, '.') != 3) {
            throw InputError("streams", "has " + in_quotes(pattern) + "; write NET.STA.LOC.CHA, with * and ? for any");
        }
    }
}

using Medium = SubscriberSettings::Medium;

constexpr std::array medium_names{"webhook", "email", "sms"};
constexpr std::size_t max_subscribers = 300;

Parameters parameters_of_medium(SubscriberSettings& subscriber) {
    if (subscriber.medium == Medium::webhook) {
        return with_common_parameters(subscriber, "where each message is posted",
                                      {{"secret", &subscriber.secret, "signs each message"}});
    }
    if (subscriber.medium == Medium::email) {
        return with_common_parameters(
            subscriber, "smtps://host:465, or smtp://host:587 for STARTTLS",
            {{"from", &subscriber.from, "the sender's address"},
             {"to", &subscriber.to, "the recipients' addresses"},
             {"user", &subscriber.user, R"(the name to log in with; "" does not log in)"},
             {"password", &subscriber.password, "that user's password"},
             {"require_tls", &subscriber.require_tls, "false only for a relay on this machine or network"},
             {"ca_file", &subscriber.ca_file, R"(a certificate to trust; "" is the system's)"}});
    }
    return with_common_parameters(
        subscriber, "the gateway's address; {to} and {text} are filled in",
        {{"to", &subscriber.to, "the phone numbers"},
         {"body", &subscriber.body, R"(a form or JSON to post, with {to} and {text}; "" sends a GET)"},
         {"headers", &subscriber.headers, R"(headers to send, such as ["Authorization: Bearer ..."])"}});
}

Parameters parameters_of(SubscriberSettings& subscriber) {
    Parameters parameters = parameters_of_medium(subscriber);
    append(parameters,
           {{"counties", &subscriber.counties,
             R"(the counties to be told about, such as ["BZ", "VN"]; with none, the whole map)"},
            {"min_intensity", &subscriber.min_intensity,
             "a message is sent once the highest intensity there reaches this; 4.5 is V", 0, 12},
            {"facilities", &subscriber.facilities,
             R"(ids or types, such as ["dam"]; a message is sent when one has probably passed its threshold)"},
            {"language", &subscriber.language, R"("ro" or "en"; a webhook gets both)", 0, 0, {"ro", "en"}},
            {"exercises", &subscriber.exercises, "if true, exercises are sent too"},
            {"alarms", &subscriber.alarms, "if true, alarms are sent too; their messages have no event"},
            {"retry_hours", &subscriber.retry_hours, "a message is given up after this long", 0, 8760}});
    return parameters;
}

/// Each goes into a header or a command as it is.
void require_addresses(const std::string& field, const std::vector<std::string>& addresses, Medium medium) {
    static const std::regex mailbox(R"([A-Za-z0-9._%+'=-]{1,64}@[A-Za-z0-9.-]{1,200})");
    static const std::regex number(R"(\+?[0-9]{3,20})");
    if (addresses.empty()) {
        throw InputError(field, "is missing");
    }
    for (const auto& address : addresses) {
        if (!std::regex_match(address, medium == Medium::email ? mailbox : number)) {
            throw InputError(field, fmt::format("has {}; write it as {}", in_quotes(address),
                                                medium == Medium::email ? "duty@example.org" : "+40700000000"));
        }
    }
}

void check_subscriber(const SubscriberSettings& subscriber) {
    for (const auto& code : subscriber.counties) {
        required_county("counties", code);
    }
    if (std::ranges::any_of(subscriber.facilities, [](const std::string& name) { return simplified(name).empty(); })) {
        throw InputError("facilities", "has an entry with no letter or digit; name an id or a type");
    }
    if (subscriber.medium == Medium::webhook) {
        if (subscriber.secret.size() < 16) {
            throw InputError("secret", "must have at least 16 characters; `openssl rand -hex 32` makes one");
        }
        return;
    }
    require_addresses("to", subscriber.to, subscriber.medium);
    if (subscriber.medium == Medium::email) {
        require_addresses("from", {subscriber.from}, Medium::email);
        return;
    }
    const std::string request = subscriber.url + subscriber.body;
    if (request.find("{text}") == std::string::npos || request.find("{to}") == std::string::npos) {
        throw InputError("url", "or else body must hold {to} and {text}");
    }
    if (std::ranges::any_of(joined(subscriber.headers, ""), is_control)) {
        throw InputError("headers", "must each be one line");
    }
}

/// Whoever names facilities, and neither counties nor an intensity, asks to hear of those alone.
void keep_to_facilities(Json& document, const std::string& key) {
    if (!member_of(document, key.c_str()).is_array()) {
        return;
    }
    for (Json& table : document[key]) {
        if (!member_of(table, "facilities").empty() && member_of(table, "counties").empty() &&
            !table.contains("min_intensity")) {
            table["min_intensity"] = SubscriberSettings::intensity_never_reached;
        }
    }
}

void require_address_of_its_kind(const auto& connection) {
    if constexpr (requires { connection.medium; }) {
        if (connection.medium == Medium::email) {
            if (!connection.url.starts_with("smtp://") && !connection.url.starts_with("smtps://")) {
                throw InputError("url", "must start with smtp:// or smtps://");
            }
            return;
        }
    }
    if constexpr (requires { connection.url; }) {
        if (!is_web_address(connection.url)) {
            throw InputError("url", "must start with http:// or https://");
        }
    }
}

template <typename Connection>
SettingsTable example_of(const std::string& key, std::string_view help, Connection example, Connection defaults = {}) {
    const auto table_of = [&](Connection& connection) {
        Parameters parameters{section('[' + key + ']', help)};
        append(parameters, parameters_of(connection));
        return tables_of(parameters).front();
    };
    SettingsTable table = table_of(example);
    const SettingsTable at_defaults = table_of(defaults);
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        table.rows[i].is_example = table.rows[i].value != at_defaults.rows[i].value;
    }
    table.is_example = true;
    return table;
}

/// `check` throws InputError for whatever no single row can refuse.
template <typename Connection>
std::vector<Connection> take_connections(Json& document, const std::string& key,
                                         const std::function<void(const Connection&)>& check,
                                         const Connection& defaults = {}) {
    const Json tables = document.value(key, Json::array());
    document.erase(key);
    if (!tables.is_array() || tables.size() > max_connections_of_a_kind) {
        throw InputError(key,
                         fmt::format("must be written as [[{}]], at most {} times", key, max_connections_of_a_kind));
    }
    std::vector<Connection> connections;
    for (const auto& table : tables) {
        try {
            Connection connection = defaults;
            assign(parameters_of(connection), table);
            if (!is_valid_event_id(connection.name) ||
                std::ranges::count(connections, connection.name, &Connection::name) > 0) {
                throw InputError("name",
                                 "must be given, differ from the others, and have only letters, digits, - and _");
            }
            require_address_of_its_kind(connection);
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
        {"intake.min_magnitude", &settings.min_magnitude,
         "smaller earthquakes are passed over; an origin with no magnitude yet is not", -2, 10},
        {"intake.priority", &settings.priority,
         "feeds or agencies, the most trusted first, such as [\"niep\", \"emsc\"]; the rest rank equal, last. An "
         "origin in the watched folder that names no agency is from \"watch\""},
        {"intake.same_event_s", &settings.same_event_s,
         "to be one earthquake, two solutions must be this close in time", 0, 120},
        {"intake.same_event_km", &settings.same_event_km, "they must also be this close in place", 0, 1000},
        {"intake.peak_window_s", &settings.peak_window_s,
         "a peak that comes with a time and no event may belong to an event at most this long before it", 10, 3600},
        {"intake.hold_hours", &settings.hold_hours, "how long such a peak waits for its event", 1, 8760},
    };
}

Parameters parameters_of(WatchSettings& settings) {
    return {
        section("watch", "A folder that SeisComP or another program fills for ShakeMap: see docs/feeds.md."),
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

Parameters parameters_of(LiveSettings& settings) {
    return {section("live", "Shaking that [[seedlink]] shows, and that no known earthquake explains, raises an alarm."),
            {"live.alarm_pga_cm_s2", &settings.alarm_pga_cm_s2,
             "a station counts towards an alarm from this PGA; 10 is about intensity IV", 0.001, 1000},
            {"live.alarm_stations", &settings.alarm_stations, "an alarm needs this many stations within a minute", 2,
             1000}};
}

std::vector<SeedlinkSettings> take_seedlinks(Json& document) {
    return take_connections<SeedlinkSettings>(document, "seedlink", [](const SeedlinkSettings& server) {
        const double port = parse_number(server.port()).value_or(0);
        if (server.address.find(':') == std::string::npos || server.address.find('/') != std::string::npos ||
            server.host().empty() || port < 1 || port > 65535) {
            throw InputError("address", "must be host:port, such as seiscomp.example.org:18000");
        }
        if (server.inventory.empty()) {
            throw InputError("inventory", "is missing; without it, counts cannot be turned into motion");
        }
        require_stream_patterns(server.streams);
    });
}

std::vector<WaveformSourceSettings> take_waveform_sources(Json& document) {
    return take_connections<WaveformSourceSettings>(document, "waveforms", [](const WaveformSourceSettings& source) {
        if (!source.url.ends_with("/dataselect/1/query")) {
            throw InputError("url",
                             "must be the service's query address, such as https://host/fdsnws/dataselect/1/query");
        }
        require_stream_patterns(source.streams);
    });
}

std::string SubscriberSettings::title() const {
    return fmt::format("{} {}", medium_names.at(static_cast<std::size_t>(medium)), name);
}

std::string SubscriberSettings::key() const {
    if (medium == Medium::webhook) {
        return name;
    }
    return fmt::format("{} {} {}", medium_names.at(static_cast<std::size_t>(medium)), name.substr(0, name.find('.')),
                       lower_case(to.at(0)));
}

std::vector<SubscriberSettings> take_subscribers(Json& document) {
    std::vector<SubscriberSettings> subscribers;
    for (const auto medium : {Medium::webhook, Medium::email, Medium::sms}) {
        const std::string key = medium_names.at(static_cast<std::size_t>(medium));
        keep_to_facilities(document, key);
        for (auto table : take_connections<SubscriberSettings>(document, key, check_subscriber, {.medium = medium})) {
            for (auto& code : table.counties) {
                code = required_county("counties", code).code;
            }
            for (std::size_t i = 0; i < std::max<std::size_t>(table.to.size(), 1); ++i) {
                SubscriberSettings one = table;
                one.name += i == 0 ? "" : fmt::format(".{}", i + 1);
                one.to = table.to.empty() ? table.to : std::vector{table.to[i]};
                if (std::ranges::count(subscribers, one.name, &SubscriberSettings::name) > 0) {
                    throw InputError(one.title(), "has the name of another subscriber");
                }
                if (std::ranges::count(subscribers, one.key(), &SubscriberSettings::key) == 0) {
                    subscribers.push_back(std::move(one));
                }
            }
        }
    }
    if (subscribers.size() > max_subscribers) {
        throw InputError("to", fmt::format("has over {} recipients in all; use a mailing list", max_subscribers));
    }
    return subscribers;
}

Parameters parameters_of(FeltSettings& settings) {
    return {section("felt", "The public form at /felt: see docs/felt.md."),
            {"felt.enabled", &settings.enabled, "if true, anyone may answer, with no token"},
            {"felt.interval_s", &settings.interval_s, "new answers reach the map this often", 0.05, 3600},
            {"felt.answers_per_minute", &settings.answers_per_minute,
             "the limit for one IP address; a mobile network shares an address among many people", 1, 1e7},
            {"felt.answers_per_address", &settings.answers_per_address,
             "the limit for one IP address in three days, so that one sender cannot fill the store", 1, 1e7}};
}

std::vector<SettingsTable> connection_examples() {
    return {
        example_of("feed", "An FDSN event service, which gives origins. Repeat the table for each.",
                   FeedSettings{"emsc", "https://www.seismicportal.eu/fdsnws/event/1/query"}),
        example_of("peaks", "A service that gives an event's peaks. It is asked at intervals that double.",
                   PeakSourceSettings{"rrsm", "https://www.orfeus-eu.org/odcws/rrsm/1/shakemap?eventid={id}", "emsc"}),
        example_of("seedlink", "A SeedLink server, for maps while the ground still shakes: see docs/live.md.",
                   SeedlinkSettings{"national", "seiscomp.example.org:18000", "/etc/vshake/stations.xml"}),
        example_of("waveforms", "An FDSN dataselect service, which is asked for each event's records.",
                   WaveformSourceSettings{"niep", "https://eida-sc3.infp.ro/fdsnws/dataselect/1/query"}),
        example_of("webhook", "A program that is told of new, materially changed and cancelled maps.",
                   SubscriberSettings{"dispatch", "https://dispatch.example.org/hooks/vshake",
                                      "replace this with the output of openssl rand -hex 32"}),
        example_of("email", "People who get the verdict, the first places and the bulletin by e-mail.",
                   SubscriberSettings{.name = "duty-mail",
                                      .url = "smtps://mail.example.org:465",
                                      .medium = Medium::email,
                                      .to = {"duty@example.org"},
                                      .from = "vshake@example.org"},
                   {.medium = Medium::email}),
        example_of("sms",
                   "People who get the verdict by SMS, through an HTTP gateway such as Kannel: see docs/messages.md.",
                   SubscriberSettings{
                       .name = "duty-sms", .url = example_gateway_url, .medium = Medium::sms, .to = {"+40700000000"}},
                   {.medium = Medium::sms})};
}

}  // namespace vshake
