#pragma once

#include <fmt/format.h>

#include <chrono>
#include <string>
#include <vector>

#include "server/notify/mail.hpp"
#include "server/notify/short_text.hpp"
#include "tests/server/pipeline.hpp"

namespace vshake::test {

using Texts = std::vector<std::string>;

inline std::string sms_toml(const std::string& name, const std::string& more = "",
                            const std::string& numbers = "'+40700000001'") {
    return fmt::format("[[sms]]\nname = '{}'\nurl = 'http://127.0.0.1:1/?to={{to}}&text={{text}}'\nto = [{}]\n{}\n",
                       name, numbers, more);
}

/// Synthetic: an earthquake under the Buzău mountains at 11:24, Romanian time.
inline Event main_shock(double magnitude = 7.2, std::string type = "Mw") {
    return {"main", parse_time("time", "2026-12-21T09:24:00Z"), {{26.6, 45.6}, 120}, magnitude, std::move(type)};
}

/// A server with the shipped places, whose outbox the test reads as the subscribers would.
struct NightWatch {
    NightWatch(const TemporaryFolder& folder, const std::string& toml)
        : settings(parse_settings("[server]\npublic_url = 'https://harti.example.org'\n" +
                                  std::string(two_minute_grid_toml) + toml)),
          server(folder, settings, load_region(settings.region)) {
        server.time = main_shock().time + std::chrono::minutes(1);
    }

    void post(const Event& origin) {
        server.intake.submit_origin(origin);
        server.publisher.settle(origin.id);
    }

    void post(std::vector<Station> stations, const std::string& event_id = "main") {
        server.intake.submit_observations(event_id, {std::move(stations), {}}, {"network"});
        server.publisher.settle(event_id);
    }

    const SubscriberSettings& subscriber(const std::string& name) const {
        return *std::ranges::find(settings.subscribers, name, &SubscriberSettings::name);
    }

    /// Takes the subscriber's messages out of the outbox.
    std::vector<Json> bodies_for(const std::string& name) {
        std::vector<Json> bodies;
        while (const auto delivery = server.store.outbox().next_for(subscriber(name).key())) {
            bodies.push_back(Json::parse(delivery->body));
            server.store.outbox().remove(delivery->id);
        }
        return bodies;
    }

    Texts sms_for(const std::string& name) {
        Texts texts;
        for (const auto& body : bodies_for(name)) {
            texts.push_back(sms_text(subscriber(name), body, server.time));
        }
        return texts;
    }

    Settings settings;
    Pipeline server;
};

}  // namespace vshake::test
