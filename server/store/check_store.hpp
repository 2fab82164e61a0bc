#pragma once

#include <map>
#include <string>
#include <vector>

#include "grid/impact/checks.hpp"

namespace vshake {

class Database;

/// Field checks, under the id or the alias that each was posted to, so that they follow it through merges and splits.
/// Only the latest of each word on a place is kept, since no earlier one can bear on the place's state. The log of
/// actions has them all.
class CheckStore {
public:
    explicit CheckStore(Database& database) : database_(database) {}

    void save(const std::string& address, const CheckFact& fact);
    /// Lists the checks whose address leads to the event. An empty code means all counties.
    std::vector<CheckFact> of_event(const std::string& event_id, const std::string& county_code = "");
    /// Gives the id of the event that each address with checks now leads to.
    std::map<std::string, std::string> events_by_address();

private:
    Database& database_;
};

}  // namespace vshake
