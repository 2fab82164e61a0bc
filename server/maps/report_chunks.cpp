#include "server/maps/report_chunks.hpp"

#include <memory>
#include <string_view>

#include "core/base/json.hpp"
#include "core/formats/observations_json.hpp"
#include "grid/numerics/parallel.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_unchunked_reports = 1000;
constexpr std::size_t mean_reports_per_chunk = 512;

/// A key less its last part, which numbers the reports of one place. They stay in one chunk, so that it alone gives
/// their keys.
std::string_view place_in(std::string_view key) {
    return key.substr(0, key.rfind('\t'));
}

}  // namespace

std::vector<Asset> chunks_of(const std::vector<ObservationRecord>& reports) {
    std::vector<Asset> chunks;
    if (reports.size() <= max_unchunked_reports) {
        return chunks;
    }
    std::string list;
    for (std::size_t i = 0; i < reports.size(); ++i) {
        list.append(list.empty() ? "[" : ",").append(reports[i].document);
        // Another library's hash would cut elsewhere, which costs one more copy and nothing else.
        const auto place = place_in(reports[i].key);
        if (i + 1 == reports.size() || (std::hash<std::string_view>()(place) % mean_reports_per_chunk == 0 &&
                                        place != place_in(reports[i + 1].key))) {
            chunks.emplace_back(list + ']');
            list.clear();
        }
    }
    return chunks;
}

std::vector<Report> ReportChunks::reports_in(const std::vector<Asset>& chunks) {
    std::vector<std::shared_ptr<const std::vector<Report>>> parts(chunks.size());
    parallel_for(chunks.size(), [&](std::size_t i) {
        parts[i] = parsed_.find(chunks[i].sha256);
        if (!parts[i]) {
            parts[i] = std::make_shared<const std::vector<Report>>(
                observations_from_json(Json::parse(chunks[i].content)).reports);
            parsed_.add(chunks[i].sha256, parts[i], parts[i]->size());
        }
    });
    std::vector<Report> reports;
    for (const auto& part : parts) {
        reports.insert(reports.end(), part->begin(), part->end());
    }
    return reports;
}

}  // namespace vshake
