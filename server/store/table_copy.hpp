#pragma once

#include <functional>
#include <span>
#include <string>

#include "server/store/database.hpp"

namespace vshake {

/// Inserts the rows that the query selects into the table of that name. `values` are the query's.
void copy_rows(Database& from, const std::string& query, std::span<const SqlValue> values, Database& to,
               const std::string& table);

/// Copies every table, as of one moment, into an empty database of the other engine, and reads it back to compare. Runs
/// `finish` before it commits. Throws StorageError, having copied nothing, if the target is not empty or differs.
void copy_all_tables(Database& from, Database& to, const std::function<void()>& finish);

}  // namespace vshake
