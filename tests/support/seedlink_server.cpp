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

UtcTime time_of_us(std::int64_t microseconds) {
    return UtcTime(std::chrono::milliseconds(microseconds / 1000));
}

UtcTime time_in_command(std::string_view word) {
    const auto parts = split(word, ',');
    return parse_time("TIME", fmt::format("{}-{}-{}T{}:{}:{}Z", parts.at(0), parts.at(1), parts.at(2), parts.at(3),
                                          parts.at(4), parts.at(5)));
}

bool has_input(int client, int wait_ms) {
    pollfd waiting{client, POLLIN, 0};
    return poll(&waiting, 1, wait_ms) > 0;
}

constexpr std::uint32_t largest_sequence = 0xFF'FFFF;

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

SeedlinkServer::SeedlinkServer(const SeedlinkHabits& habits)
    : links_that_get_the_past(habits.replays_by_time() ? 0 : 1),
      habits_(habits),
      listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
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

std::uint32_t SeedlinkServer::next_sequence(const std::string& station) {
    const std::uint32_t of_station = counts_[station]++;
    return (first_sequence_ + (habits_.is_one_ring ? counts_[""]++ : of_station)) & largest_sequence;
}

void SeedlinkServer::publish(std::string_view miniseed) {
    const std::lock_guard lock(mutex_);
    const auto part = habits_.sends_miniseed3 ? MiniseedPart::samples : MiniseedPart::header;
    while (const auto record = read_miniseed_record(miniseed, part)) {
        const std::string& channel = record->channel;
        ring_.push_back(
            {record->station, fmt::format("{:-<2}{}", record->location, channel.substr(0, 2)),
             next_sequence(record->station), time_of_us(record->start_us), time_of_us(record->end_us()),
             record->counts.empty()
                 ? std::string(miniseed.substr(0, record->length))
                 : synthetic_miniseed3(fmt::format("FDSN:{}_{}_{}_{}_{}_{}", record->network, record->station,
                                                   record->location, channel.at(0), channel.at(1), channel.at(2)),
                                       record->start_us, record->rate_hz, record->counts)});
        miniseed.remove_prefix(record->length);
    }
}

void SeedlinkServer::publish_junk(const std::string& bytes) {
    const std::lock_guard lock(mutex_);
    ring_.push_back({.bytes = bytes});
}

void SeedlinkServer::cut_links() {
    const std::lock_guard lock(mutex_);
    first_open_link_ = links_.load();
}

void SeedlinkServer::renumber() {
    const std::lock_guard lock(mutex_);
    first_open_link_ = links_.load();
    first_sequence_ += 0x40'0000;
    counts_.clear();
    for (auto& packet : ring_) {
        packet.sequence = packet.station.empty() ? 0 : next_sequence(packet.station);
    }
}

bool SeedlinkServer::takes(const std::vector<std::string_view>& words, Request& request) const {
    if (words[0] == "SELECT") {
        if (words.at(1).starts_with("--") && !habits_.is_one_ring) {
            return false;
        }
        request.selectors.emplace_back(words.at(1).substr(0, words.at(1).find('?')));
        return true;
    }
    const bool is_data = words[0] == "DATA";
    const bool has_time = words.size() == (is_data ? 3 : 2);
    request = {request.selectors};
    if (is_data && words.size() > 1) {
        request.sequence = std::stoul(std::string(words[1]), nullptr, 16);
    }
    if (has_time) {
        request.time = time_in_command(words.back());
    }
    request.is_active = (is_data || words[0] == "TIME") && request.sequence.value_or(0) <= largest_sequence &&
                        !(has_time && habits_.times == SeedlinkHabits::Times::refused);
    if (!habits_.takes_sequences) {
        request.sequence.reset();
    }
    return request.is_active;
}

SeedlinkServer::Requests SeedlinkServer::negotiate(int client) {
    Requests requests;
    Request* request = nullptr;
    bool is_batch = false;
    for (std::string line; (line = command_from(client)) != "END";) {
        if (line.empty()) {
            return {};
        }
        const auto words = split(line, ' ');
        const bool is_answered = !is_batch;
        std::string reply;
        if (line == "HELLO") {
            while (holds_new_links && !is_stopping_) {
                std::this_thread::sleep_for(std::chrono::milliseconds(5));
            }
            reply = std::string(habits_.greeting) + "\r\nSynthetic";
        } else if (line == "BATCH") {
            reply = (is_batch = habits_.takes_batch) ? "OK" : "ERROR";
        } else if (words[0] == "STATION") {
            const std::string station(words.at(1));
            const std::lock_guard lock(mutex_);
            request = habits_.is_one_ring || counts_.contains(station) ? &requests[station] : nullptr;
            reply = request != nullptr ? "OK" : "ERROR";
        } else {
            reply = request != nullptr && takes(words, *request) ? "OK" : "ERROR";
        }
        if (is_answered && (habits_.is_one_ring || !has_input(client, 0))) {
            std::this_thread::sleep_for(round_trip.load());
            ++replies_sent;
            send_all(client, reply + "\r\n");
        }
    }
    std::this_thread::sleep_for(round_trip.load());
    return requests;
}

void SeedlinkServer::find_first_packets(Requests& requests) {
    const std::lock_guard lock(mutex_);
    std::optional<std::size_t> newest_numbered;
    std::size_t earliest_timed = ring_.size();
    for (auto& entry : requests) {
        Request& request = entry.second;
        const auto last_had = std::find_if(ring_.rbegin(), ring_.rend(), [&](const Packet& packet) {
            const bool is_dated_right =
                !request.time || std::chrono::floor<std::chrono::seconds>(packet.start) == request.time;
            return ((packet.sequence + 1) & largest_sequence) == request.sequence &&
                   (habits_.is_one_ring ? is_dated_right : packet.station == entry.first);
        });
        request.first_packet = ring_.size();
        if (last_had != ring_.rend()) {
            request.first_packet = ring_.rend() - last_had;
            newest_numbered = std::max(newest_numbered.value_or(0), request.first_packet);
        } else if (request.time && habits_.replays_by_time() && (habits_.is_one_ring || !request.sequence)) {
            request.first_packet =
                std::ranges::find_if(ring_, [&](const Packet& packet) { return packet.end > request.time; }) -
                ring_.begin();
            earliest_timed = std::min(earliest_timed, request.first_packet);
        }
    }
    const bool gets_the_past = links_that_get_the_past-- > 0;
    for (auto& [station, request] : requests) {
        request.first_packet = gets_the_past         ? 0
                               : habits_.is_one_ring ? newest_numbered.value_or(earliest_timed)
                                                     : request.first_packet;
    }
}

bool SeedlinkServer::is_sent(const Packet& packet, const Request& request) const {
    const auto matches = [&](const std::string& selector) {
        return selector == packet.selector || (selector == packet.selector.substr(2) &&
                                               !(habits_.misses_empty_locations && packet.selector.starts_with("--")));
    };
    return request.is_active && (habits_.is_one_ring || !request.time || packet.end > *request.time) &&
           (request.selectors.empty() || std::ranges::any_of(request.selectors, matches));
}

void SeedlinkServer::serve(int client, int number) {
    auto requests = negotiate(client);
    if (requests.empty()) {
        return;
    }
    find_first_packets(requests);
    ++streams_started;
    // On a slow machine, gathering a whole backlog before sending any would look like a dead link.
    constexpr std::size_t burst_bytes = 32'000;
    std::string bytes;
    for (std::size_t next = 0; !is_stopping_ && number >= first_open_link_;) {
        const bool is_behind = next == 0 || bytes.size() >= burst_bytes;
        bytes.clear();
        if (has_input(client, is_behind ? 1 : 10)) {
            if (command_from(client) != "INFO ID") {
                return;
            }
            bytes = "SLINFO  " + synthetic_miniseed("INFO", "INF", std::vector<double>(100));
        }
        for (const std::lock_guard lock(mutex_); next < ring_.size() && bytes.size() < burst_bytes &&
                                                 number >= first_open_link_ && number >= first_live_link_;
             ++next) {
            const Packet& packet = ring_[next];
            if (const auto request = requests.find(packet.station); request == requests.end()) {
                bytes += packet.station.empty() ? packet.bytes : "";
            } else if (next >= request->second.first_packet && is_sent(packet, request->second)) {
                bytes += fmt::format("SL{:06X}{}", packet.sequence, packet.bytes);
                ++packets_sent;
            }
        }
        send_all(client, number < first_live_link_ ? "" : bytes);
    }
}

}  // namespace vshake::test
