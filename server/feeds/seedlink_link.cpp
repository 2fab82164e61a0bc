#include "server/feeds/seedlink_link.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <boost/asio/connect.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/write.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "core/base/text.hpp"
#include "server/base/backoff.hpp"

namespace vshake {

/// Asio's operations, each with a time limit.
struct SeedlinkLink::Socket {
    explicit Socket(std::stop_token token) : stop(std::move(token)) {}

    /// Runs the operation that was just started. Returns false if it had to be cancelled.
    bool finish_within(std::chrono::milliseconds limit) {
        const auto deadline = std::chrono::steady_clock::now() + limit;
        context.restart();
        while (!context.stopped() && !stop.stop_requested() && std::chrono::steady_clock::now() < deadline) {
            context.run_for(std::min<std::chrono::milliseconds>(limit, std::chrono::milliseconds(200)));
        }
        if (!context.stopped()) {
            boost::system::error_code ignored;
            resolver.cancel();
            is_connected ? tcp.cancel(ignored) : tcp.close(ignored);
            context.run();
        }
        if (stop.stop_requested()) {
            throw std::runtime_error("vshake is stopping");
        }
        if (error && error != boost::asio::error::operation_aborted) {
            throw std::runtime_error(error == boost::asio::error::eof ? "the server closed the link" : error.message());
        }
        return !error;
    }

    void require_within(std::chrono::milliseconds limit) {
        if (!finish_within(limit)) {
            throw std::runtime_error("the server does not answer");
        }
    }

    void connect(const std::string& host, const std::string& port, std::chrono::milliseconds limit) {
        boost::asio::ip::tcp::resolver::results_type addresses;
        resolver.async_resolve(host, port, [&](boost::system::error_code result, auto found) {
            error = result;
            addresses = std::move(found);
        });
        require_within(limit);
        boost::asio::async_connect(tcp, addresses,
                                   [this](boost::system::error_code result, const auto&) { error = result; });
        require_within(limit);
        is_connected = true;
        tcp.set_option(boost::asio::ip::tcp::no_delay(true));
    }

    void send(const std::string& command, std::chrono::milliseconds limit) {
        const std::string line = command + "\r\n";
        boost::asio::async_write(tcp, boost::asio::buffer(line),
                                 [this](boost::system::error_code result, std::size_t) { error = result; });
        require_within(limit);
    }

    /// Gives nothing if nothing comes in time.
    std::string_view read(std::chrono::milliseconds limit) {
        std::size_t count = 0;
        tcp.async_read_some(boost::asio::buffer(received), [&](boost::system::error_code result, std::size_t size) {
            error = result;
            count = size;
        });
        finish_within(limit);
        return {received.data(), count};
    }

    std::stop_token stop;
    boost::asio::io_context context;
    boost::asio::ip::tcp::resolver resolver{context};
    boost::asio::ip::tcp::socket tcp{context};
    boost::system::error_code error;
    bool is_connected = false;
    std::array<char, 65'536> received{};
};

namespace {

/// Selects every location code and component, since unwanted channels are dropped on arrival.
std::vector<std::string> selectors_for(const NetworkStation& station) {
    std::set<std::string> selectors;
    for (const auto& channel : station.channels) {
        const std::string selector = channel.first.substr(channel.first.size() - 3, 2) + "?.D";
        selectors.insert("SELECT " + selector);
        // In ringserver 4.0.0 to 4.4.1, "any location" misses an empty location code, so that is selected explicitly.
        // SeisComP refuses this selector, but keeps the connection.
        if (channel.first.find("..") != std::string::npos) {
            selectors.insert("SELECT --" + selector);
        }
    }
    return {selectors.rbegin(), selectors.rend()};
}

/// What a server takes as a starting point.
struct StartForm {
    bool has_sequence;
    bool has_time;
};

std::string start_command(const ResumePoint& point, StartForm form) {
    const std::string time = form.has_time ? fmt::format(" {:%Y,%m,%d,%H,%M,%S}",
                                                         fmt::gmtime(std::chrono::system_clock::to_time_t(point.from)))
                                           : "";
    if (form.has_sequence && point.sequence) {
        return fmt::format("DATA {:06X}{}", *point.sequence, time);
    }
    return form.has_time ? "TIME" + time : "DATA";
}

}  // namespace

ResumePoints resume_points(const Network& network, const StreamPosition& position, UtcTime now) {
    ResumePoints points;
    for (const auto& entry : network.stations) {
        points[entry.first] = position.resume_point(entry.first, now);
    }
    return points;
}

SeedlinkLink::SeedlinkLink(const SeedlinkSettings& server, const ResumePoints& points, const Network& network,
                           std::stop_token stop)
    : socket_(std::make_unique<Socket>(std::move(stop))), timeout_(from_seconds(server.timeout_s)) {
    socket_->connect(replaced(replaced(server.host(), "[", ""), "]", ""), server.port(), timeout_);
    socket_->send("HELLO", timeout_);
    greeting_ = shortened(read_line(), 100);
    if (!lower_case(greeting_).starts_with("seedlink")) {
        throw std::runtime_error("it is no SeedLink server, and says " + in_quotes(greeting_));
    }
    read_line();  // the organisation
    subscribe(points, network);
    last_frame_ = std::chrono::steady_clock::now();
}

SeedlinkLink::~SeedlinkLink() = default;

std::string SeedlinkLink::read_line() {
    constexpr std::size_t max_line_bytes = 1000;
    while (unread_.find("\r\n") == std::string::npos) {
        const auto more = socket_->read(timeout_);
        if (more.empty() || unread_.size() > max_line_bytes) {
            throw std::runtime_error("the server does not answer a command");
        }
        unread_ += more;
    }
    std::string line = unread_.substr(0, unread_.find("\r\n"));
    unread_.erase(0, line.size() + 2);
    return line;
}

bool SeedlinkLink::is_accepted(const std::string& command) {
    // SeisComP holds only one pending reply, so each is awaited.
    socket_->send(command, timeout_);
    return read_line().starts_with("OK");
}

void SeedlinkLink::subscribe(const ResumePoints& points, const Network& network) {
    // The first station that is accepted shows which form the server takes, so those heard before go first.
    std::vector<std::pair<std::string, ResumePoint>> stations(points.begin(), points.end());
    std::ranges::stable_sort(stations, {}, [](const auto& entry) { return !entry.second.sequence; });
    constexpr std::array<StartForm, 4> best_first{{{true, true}, {true, false}, {false, true}, {false, false}}};
    std::optional<StartForm> form;
    // After BATCH the server sends no replies, so the rest go in one piece.
    std::optional<std::string> batch;
    const auto send = [&](const std::string& command) {
        if (batch) {
            *batch += command + "\r\n";
        }
        return batch || is_accepted(command);
    };
    for (const auto& entry : stations) {
        const auto names = split(entry.first, '.');
        if (!send(fmt::format("STATION {} {}", names.at(1), names.at(0)))) {
            continue;
        }
        std::ranges::for_each(selectors_for(network.stations.at(entry.first)), send);
        const auto is_taken = [&](StartForm tried) { return send(start_command(entry.second, tried)); };
        if (form) {
            is_taken(*form) || is_taken(best_first.back());
        } else if (const auto* taken = std::ranges::find_if(best_first, is_taken); taken != best_first.end()) {
            form = *taken;
            batch = is_accepted("BATCH") ? std::optional<std::string>("") : std::nullopt;
        }
    }
    if (!form) {
        throw std::runtime_error("the server refuses every station that it was asked for");
    }
    socket_->send(batch.value_or("") + "END", timeout_);
}

std::vector<NumberedPacket> SeedlinkLink::receive(const Network& network, PacketBuffer& buffer) {
    if (has_ended_) {
        throw std::runtime_error("the server ended the stream");
    }
    auto frames =
        reader_.feed(socket_->read(std::min<std::chrono::milliseconds>(std::chrono::seconds(1), timeout_ / 4)));
    const auto time = std::chrono::steady_clock::now();
    if (!frames.empty()) {
        last_frame_ = time;
        asked_at_.reset();
    } else if (asked_at_ && time - *asked_at_ > timeout_ * 2 / 3) {
        // The wait counts from the question, so a stall of this process does not condemn a sound link.
        throw std::runtime_error("the link is dead: the server sends nothing, and does not answer");
    } else if (!asked_at_ && time - last_frame_ > timeout_ / 3) {
        asked_at_ = time;
        socket_->send("INFO ID", timeout_);
    }
    std::vector<NumberedPacket> packets;
    const auto is_wanted = [&](const std::string& channel) { return network.find(channel) != nullptr; };
    for (const auto& frame : frames) {
        if (frame.kind == SeedlinkFrame::Kind::data) {
            packets.push_back({buffer.add(frame.record, now(), is_wanted), frame.sequence});
        } else if (frame.kind != SeedlinkFrame::Kind::info) {
            has_ended_ = true;
        }
    }
    return packets;
}

}  // namespace vshake
