#pragma once

#include <string_view>
#include <vector>

#include "core/domain/observations.hpp"

namespace vshake {

inline constexpr double same_station_km = 2;

/// "MLR" for "RO.MLR". A network is one or two characters before the first dot.
std::string_view without_network(std::string_view code);

/// The records that several sources give for one instrument.
using RecordGroup = std::vector<const Station*>;

/// The two steps of merge_sources().
std::vector<RecordGroup> records_by_instrument(const std::vector<Station>& records);
Station merged_record(const RecordGroup& group);

/// Makes one station of the records that several sources give for it. The result is in order of code, and does not
/// depend on the order of `records`.
///
/// Records are of one station if their sources differ, their codes match without the network and in any letter case,
/// and they lie within same_station_km. Each value is the largest that a record without a fault gives, as it is among
/// one record's channels: clipping, gaps and dead sensors all make a peak too small. The code and the place are those
/// of a record that names a network. The sources are joined with " + ", and every channel is kept.
std::vector<Station> merge_sources(const std::vector<Station>& records);

}  // namespace vshake
