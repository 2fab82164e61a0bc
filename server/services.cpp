#include "server/services.hpp"

#include "core/json.hpp"

namespace vshake {

Services::Services(Settings given_settings, const std::string& environment_token)
    : settings(std::move(given_settings)),
      lock(settings.server.data_dir),
      store(settings.server.data_dir),
      gate(settings.server.data_dir, environment_token),
      folders(settings.server.data_dir),
      versions(store.versions().latest_numbers()),
      contents(static_cast<std::size_t>(settings.server.cache_mb) << 20),
      stream(store,
             [] {
                 return to_text({{"time", format_time(now())}});
             }),
      publisher(store, folders, versions, settings.map),
      queue(store, publisher, std::chrono::milliseconds(settings.server.settle_ms),
            [this](const StoredEvent&, const std::optional<StoredVersion>&) { stream.wake(); }),
      intake(store,
             [this] {
                 queue.wake();
                 stream.wake();
             }),
      read_lane(2, 10'000, 3),
      write_lane(2, 256) {}

Services::~Services() {
    stop();
}

void Services::start() {
    stream.start();
    queue.start();
}

void Services::stop() {
    write_lane.stop();
    queue.stop();
    read_lane.stop();
    stream.stop();
}

}  // namespace vshake
