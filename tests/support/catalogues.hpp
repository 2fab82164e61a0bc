#pragma once

// Synthetic catalogue entries, and settings that connect a server to mock services.

#include <fmt/core.h>

#include <string>

#include "core/base/time.hpp"
#include "tests/support/mock_service.hpp"
#include "tests/support/samples.hpp"

namespace vshake::test {

struct Listed {
    std::string id;
    UtcTime time;
    double magnitude = 7.0;
    Location location{26.6, 45.7};
    std::string agency = "NIEP";
};

inline std::string fdsn_text(const std::vector<Listed>& events) {
    std::string text =
        "#EventID|Time|Latitude|Longitude|Depth/"
        "km|Author|Catalog|Contributor|ContributorID|MagType|Magnitude|MagAuthor|"
        "EventLocationName\n";
    for (const auto& event : events) {
        text += fmt::format("{0}|{1}|{2}|{3}|110|{4}||{4}|{0}|Mw|{5}||Romania\n", event.id, format_time(event.time),
                            event.location.lat, event.location.lon, event.agency, event.magnitude);
    }
    return text;
}

inline std::string quakeml(const Listed& event, UtcTime created) {
    return fmt::format(
        R"(<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2">
<eventParameters publicID="smi:test/all"><event publicID="smi:test/event/{0}">
<creationInfo><agencyID>{4}</agencyID><creationTime>{6}</creationTime></creationInfo>
<origin publicID="smi:test/origin/1"><time><value>{1}</value></time><latitude><value>{2}</value></latitude>
<longitude><value>{3}</value></longitude><depth><value>110000</value></depth></origin>
<magnitude publicID="smi:test/magnitude/1"><mag><value>{5}</value></mag><type>Mw</type></magnitude>
</event></eventParameters></q:quakeml>)",
        event.id, format_time(event.time), event.location.lat, event.location.lon, event.agency, event.magnitude,
        format_time(created));
}

inline constexpr std::string_view webhook_secret = "a secret for the tests";

inline std::string webhook_toml(const std::string& name, const MockService& subscriber, const std::string& more = "") {
    return fmt::format("[[webhook]]\nname = '{}'\nurl = '{}/hook'\nsecret = '{}'\n{}\n", name, subscriber.url(),
                       webhook_secret, more);
}

inline std::string feed_toml(const std::string& name, const MockService& service) {
    return fmt::format(
        "[[feed]]\nname = '{}'\nurl = '{}/fdsnws/event/1/query'\nformat = 'text'\ninterval_s = 0.05\ntimeout_s = 1\n",
        name, service.url());
}

inline std::string on_coarse_grid(const std::string& toml) {
    return std::string(coarse_grid_toml) + toml;
}

}  // namespace vshake::test
