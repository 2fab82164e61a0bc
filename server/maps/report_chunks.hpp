#pragma once

// An event may have 100,000 reports, of which few change from one version to the next. So its versions share them in
// chunks, each stored once as an asset, and a chunk is parsed only the first time that it is met.

#include <string>
#include <vector>

#include "core/domain/observations.hpp"
#include "server/base/lru_cache.hpp"
#include "server/store/store.hpp"

namespace vshake {

/// Cuts the rows into JSON lists. Where a chunk ends depends on the keys there alone, so a new report changes only its
/// own chunk. Gives none for a number of reports that a version may as well hold itself.
std::vector<Asset> chunks_of(const std::vector<ObservationRecord>& reports);

/// Reads chunks, and remembers the last ones. Safe to share between threads.
class ReportChunks {
public:
    /// Gives the reports of all these chunks, in their order.
    std::vector<Report> reports_in(const std::vector<Asset>& chunks);

private:
    LruCache<std::vector<Report>> parsed_{2 * max_reports_per_event};
};

}  // namespace vshake
