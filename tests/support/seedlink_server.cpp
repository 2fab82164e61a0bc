#include "tests/support/seedlink_server.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "core/base/text.hpp"
#include "core/waveforms/miniseed_record.hpp"
#include "tests/support/socket.hpp"
#include "tests/support/synthetic_records.hpp"

namespace vshake::test {
namespace {

void send_all(int client, std::string_view bytes) {
    for (ssize_t sent = 0; !bytes.empty() && (sent = send(client, bytes.data(), bytes.size(), MSG_NOSIGNAL)) > 0;) {
        bytes.remove_prefix(sent);
    }
}

/// Empty once the client has gone.
std::string command_from(int client) {
    std::string line;
    for (char letter = 0; !line.ends_with("\r\n"); line += letter) {
        if (recv(client, &letter, 1, 0) != 1) {
            return "";
        }
    }
    return line.substr(0, line.size() - 2);
}

}  // namespace

std::string shifted_records(std::string_view miniseed, std::chrono::milliseconds shift) {
    using namespace std::chrono;
    std::string shifted;
    while (const auto record = read_miniseed_record(miniseed, MiniseedPart::header)) {
        std::string bytes(miniseed.substr(0, record->length));
        const auto byte = [&](int at) { return static_cast<int>(static_cast<unsigned char>(bytes[at])); };
        const auto word = [&](int at) { return byte(at) * 256 + byte(at + 1); };
        const auto time = sys_days(year(word(20)) / January / 1) + days(word(22) - 1) + hours(byte(24)) +
                          minutes(byte(25)) + seconds(byte(26)) + microseconds(100 * word(28)) + shift;
        const auto day = floor<days>(time);
        const year new_year = year_month_day(day).year();
        const hh_mm_ss clock(time - day);
        for (const auto& [at, value] : std::initializer_list<std::pair<int, std::int64_t>>{
                 {20, static_cast<int>(new_year)},
                 {22, (day - sys_days(new_year / January / 1)).count() + 1},
                 {24, clock.hours().count() * 256 + clock.minutes().count()},
                 {26, clock.seconds().count() * 256},
                 {28, clock.subseconds().count() / 100}}) {
            bytes[at] = static_cast<char>(value / 256);
            bytes[at + 1] = static_cast<char>(value % 256);
        }
        shifted += bytes;
        miniseed.remove_prefix(record->length);
    }
    return shifted;
}

SeedlinkServer::SeedlinkServer(Habits habits)
    : habits_(habits), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    address_ = fmt::format("127.0.0.1:{}", listen_on_loopback(listener_, 8));
    thread_ = std::thread([this] {
        std::vector<std::jthread> clients;
        for (int client = 0; (client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)) >= 0;) {
            clients.emplace_back([this, client, number = links_++] {
                serve(client, number);
                close(client);
            });
        }
    });
}

SeedlinkServer::~SeedlinkServer() {
    is_stopping_ = true;
    shutdown(listener_, SHUT_RDWR);
    thread_.join();
    close(listener_);
}

void SeedlinkServer::publish(std::string_view miniseed) {
    const std::lock_guard lock(mutex_);
    while (const auto record = read_miniseed_record(miniseed, MiniseedPart::header)) {
        known_.insert(record->station);
        ring_.push_back({record->station, UtcTime(std::chrono::milliseconds(record->end_us() / 1000)),
                         fmt::format("SL{:06X}{}", ring_.size() & 0xFFFFFFU, miniseed.substr(0, record->length))});
        miniseed.remove_prefix(record->length);
    }
}

void SeedlinkServer::publish_junk(const std::string& bytes) {
    const std::lock_guard lock(mutex_);
    ring_.push_back({"", {}, bytes});
}

std::map<std::string, UtcTime> SeedlinkServer::negotiate(int client) {
    std::map<std::string, UtcTime> starts;
    std::string station;
    for (std::string line; (line = command_from(client)) != "END";) {
        if (line.empty()) {
            return {};
        }
        const auto words = split(line, ' ');
        if (line == "HELLO") {
            send_all(client, habits_ == Habits::seiscomp
                                 ? "SeedLink v3.3 (2020.122)\r\nSynthetic\r\n"
                                 : "SeedLink v4.0 (RingServer/4.5.3) :: SLPROTO:3.1\r\nSynthetic\r\n");
            continue;
        }
        if (words[0] == "STATION") {
            const std::lock_guard lock(mutex_);
            station = habits_ == Habits::ringserver || known_.contains(std::string(words.at(1))) ? words.at(1) : "";
        } else if (words[0] == "TIME" && !station.empty()) {
            const auto parts = split(words.at(1), ',');
            starts[station] = parse_time("TIME", fmt::format("{}-{}-{}T{}:{}:{}Z", parts.at(0), parts.at(1),
                                                             parts.at(2), parts.at(3), parts.at(4), parts.at(5)));
        }
        send_all(client, station.empty() ? "ERROR\r\n" : "OK\r\n");
    }
    if (habits_ == Habits::ringserver && !starts.empty()) {
        const UtcTime earliest =
            std::ranges::min_element(starts, {}, [](const auto& entry) { return entry.second; })->second;
        for (auto& entry : starts) {
            entry.second = earliest;
        }
    }
    return starts;
}

void SeedlinkServer::serve(int client, int number) {
    const auto starts = negotiate(client);
    for (std::size_t next = 0; !is_stopping_ && !starts.empty();) {
        pollfd waiting{client, POLLIN, 0};
        std::string bytes;
        if (poll(&waiting, 1, 10) > 0) {
            if (command_from(client) != "INFO ID") {
                return;
            }
            bytes = "SLINFO  " + synthetic_miniseed("INFO", "INF", std::vector<double>(100));
        }
        if (number < first_live_link_) {
            continue;
        }
        for (const std::lock_guard lock(mutex_); next < ring_.size(); ++next) {
            const Packet& packet = ring_[next];
            if (const auto start = starts.find(packet.station);
                packet.station.empty() || (start != starts.end() && packet.end > start->second)) {
                bytes += packet.bytes;
            }
        }
        send_all(client, bytes);
    }
}

}  // namespace vshake::test
