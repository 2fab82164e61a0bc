#include "server/feeds/dataselect_service.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <optional>
#include <span>

#include "core/base/text.hpp"
#include "core/waveforms/miniseed_record.hpp"
#include "server/base/backoff.hpp"
#include "server/base/outgoing_http.hpp"

namespace vshake {
namespace {

constexpr std::size_t stations_per_request = 40;

using Batch = std::span<const StationWindow>;

OutgoingReply post_batch(const WaveformSourceSettings& source, const Network& network, Batch batch,
                         const std::stop_token& stop) {
    std::string lines;
    for (const auto& window : batch) {
        for (const auto& channel : network.stations.at(window.station).channels) {
            lines += fmt::format("{} {} {}\n", replaced(replaced(channel.first, "..", ".--."), ".", " "),
                                 fdsn_time(window.from), fdsn_time(window.to + std::chrono::seconds(1)));
        }
    }
    return send_request({source.url, from_seconds(source.timeout_s), lines, {"Content-Type: text/plain"}}, stop);
}

/// Leaves out any station that was not asked for.
RecordsByStation records_by_station(std::string_view reply, Batch batch) {
    RecordsByStation records;
    visit_miniseed_records(reply, [&](const MiniseedRecord& record, std::size_t offset) {
        records[record.network + '.' + record.station] += reply.substr(offset, record.length);
    });
    std::erase_if(records, [&](const auto& entry) {
        return std::ranges::count(batch, entry.first, &StationWindow::station) == 0;
    });
    return records;
}

void add_batches(Batch windows, std::deque<Batch>& batches) {
    for (std::size_t first = 0; first < windows.size(); first += stations_per_request) {
        batches.push_back(windows.subspan(first, std::min(stations_per_request, windows.size() - first)));
    }
}

}  // namespace

void fetch_windows(const WaveformSourceSettings& source, const Network& network,
                   const std::vector<StationWindow>& windows, std::set<std::string>& closed,
                   const std::function<void(const RecordsByStation&)>& take, const std::stop_token& stop) {
    const auto is_closed = [&](const StationWindow& window) {
        return closed.contains(window.station) ||
               std::ranges::all_of(network.stations.at(window.station).channels,
                                   [](const auto& channel) { return channel.second.is_restricted; });
    };
    auto ordered = windows;
    const auto first_closed = std::stable_partition(ordered.begin(), ordered.end(), std::not_fn(is_closed));
    std::deque<Batch> batches;
    add_batches({ordered.begin(), first_closed}, batches);
    add_batches({first_closed, ordered.end()}, batches);
    std::optional<RequestFailure> failure;
    for (; !batches.empty(); batches.pop_front()) {
        const Batch batch = batches.front();
        const auto reply = post_batch(source, network, batch, stop);
        const bool is_refused = reply.status == 401 || reply.status == 403;
        if (batch.size() > 1 && (reply.status == 413 || (is_refused && !std::ranges::all_of(batch, is_closed)))) {
            // Some services refuse a whole request for one closed station. The halves wait behind the other requests.
            batches.push_back(batch.first(batch.size() / 2));
            batches.push_back(batch.subspan(batch.size() / 2));
        } else if (is_refused) {
            for (const auto& window : batch) {
                closed.insert(window.station);
            }
        } else if (reply.status == 429 || reply.status > 500) {
            throw UnexpectedStatus(reply.status);
        } else if (reply.status != 200 && reply.status != 204) {
            failure = UnexpectedStatus(reply.status);
        } else if (const auto records = records_by_station(reply.body, batch); !records.empty()) {
            std::erase_if(closed, [&](const std::string& code) { return records.contains(code); });
            take(records);
        } else if (!reply.body.empty() && !starts_with_miniseed_header(reply.body)) {
            failure.emplace("its reply is no miniSEED, and starts " + in_quotes(reply.body), "");
        }
    }
    if (failure) {
        throw RequestFailure(*failure);
    }
}

}  // namespace vshake
