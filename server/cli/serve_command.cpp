#include <semaphore.h>
#include <spdlog/spdlog.h>
#include <sys/resource.h>

#include <csignal>
#include <utility>

#include "config/scenarios.hpp"
#include "core/base/input_error.hpp"
#include "server/api/router.hpp"
#include "server/app/services.hpp"
#include "server/base/logging.hpp"
#include "server/cli/commands.hpp"
#include "server/events/announcements.hpp"

namespace vshake {
namespace {

struct ServeOptions {
    SettingsOptions settings;
    std::string listen;
    bool demo = false;
};

sem_t stop_signalled;

void catch_stop_signals() {
    sem_init(&stop_signalled, 0, 0);
    for (const int signal : {SIGTERM, SIGINT}) {
        std::signal(signal, [](int) { sem_post(&stop_signalled); });
    }
    // A closed log pipe or a file size limit must fail one write, not end the server.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

/// Each connection is a file descriptor, and the usual soft limit is 1024. Returns how many connections fit, with
/// enough descriptors left over to store maps.
std::size_t make_room_for_connections() {
    constexpr rlim_t kept_for_files = 200;
    rlimit limit{};
    getrlimit(RLIMIT_NOFILE, &limit);
    const rlimit raised{limit.rlim_max, limit.rlim_max};
    const rlim_t descriptors = setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
    return descriptors - std::min(kept_for_files, descriptors / 2);
}

std::unique_ptr<Listener> bind_listener(const ServerSettings& settings) {
    const std::size_t room = make_room_for_connections();
    const std::size_t spare_connections = std::min<std::size_t>(500, room / 4);
    const std::size_t max_connections = std::min<std::size_t>(settings.max_connections, room - spare_connections);
    if (std::cmp_less(max_connections, settings.max_connections)) {
        spdlog::warn("the limit on open files (ulimit -n) allows {} connections, not the {} of server.max_connections",
                     max_connections, settings.max_connections);
    }
    try {
        return std::make_unique<Listener>(
            ListenerOptions{settings.listen, static_cast<std::size_t>(settings.max_body_mb) << 20, max_connections,
                            spare_connections, static_cast<std::size_t>(settings.max_unsent_mb) << 20,
                            std::chrono::seconds(settings.request_timeout_s), cors_headers(settings.cors_origin)});
    } catch (const InputError& error) {
        throw UsageError(error.what());
    }
}

void load_demo(Services& services) {
    for (const auto& earthquake : historical_earthquakes()) {
        if (!services.store.events().find(earthquake.event.id)) {
            services.store.transaction([&] {
                services.intake.submit_origin(earthquake.event);
                keep_from_subscribers(services.store, earthquake.event.id);
                services.intake.submit_observations(earthquake.event.id, earthquake.observations,
                                                    {"demo", Precedence::gathered});
            });
        }
    }
    // Built before the first request, so that the lines printed at the start work at once.
    for (const auto& owed : services.store.events().owed()) {
        if (owed.event.id.starts_with("demo-")) {
            services.store.as_leader([&] { services.publisher.settle(owed.event.id); });
        }
    }
}

void print_welcome(const std::string& url, bool has_demo) {
    fmt::print("vshake is listening on {}\n  Open {}/\n", url, url);
    fmt::print("  Try  curl '{}/api/v1/events{}'\n", url,
               has_demo ? "/demo-1977-03-04/maps/latest/point?lon=26.1&lat=44.43" : "");
    std::fflush(stdout);
}

ExitCode run_serve(const ServeOptions& options) {
    Settings settings = options.settings.load();
    if (!options.listen.empty()) {
        settings.server.listen = options.listen;
    }
    catch_stop_signals();
    start_logging(settings.log);
    Region region = region_of(settings);
    for (const auto& warning : region.warnings) {
        spdlog::warn("{}", warning);
    }

    const auto listener = bind_listener(settings.server);
    Services services(std::move(settings), std::move(region), environment_token());
    if (options.demo) {
        load_demo(services);
    }
    Router router(services);
    services.start();
    listener->start(router);
    print_welcome(listener->url(), options.demo);

    while (sem_wait(&stop_signalled) != 0) {
    }
    spdlog::info("stopping");
    services.stop();
    listener->stop();
    return ExitCode::success;
}

}  // namespace

Command serve_command() {
    const auto options = std::make_shared<ServeOptions>();
    return {
        "serve",
        "Run the server. Writes need a bearer token: VSHAKE_TOKEN, or the one left in the data folder at first start",
        "vshake serve --demo",
        {
            options->settings.config_option(),
            options->settings.data_dir_option(),
            {"--listen", "HOST:PORT", "The address to serve on (default: 127.0.0.1:8080)", &options->listen},
            {"--demo", "", "Load the five large Vrancea earthquakes of 1940-1990", &options->demo},
        },
        [options] { return run_serve(*options); }};
}

}  // namespace vshake
