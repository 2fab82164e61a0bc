#pragma once

#include "server/store/database.hpp"

namespace vshake {

/// Creates the tables, or migrates those of an earlier release. Throws StorageError, having changed nothing, for a
/// database from a later release or from another program.
void migrate(Database& database);

/// The number of migrations that the database has had; 0 for an empty one.
std::int64_t schema_version(Database& database);

/// Changes nothing. Throws StorageError for a database that migrate() would refuse.
bool needs_migration(Database& database);

/// Lists the tables that both engines have, each after those that it refers to.
std::vector<std::string> table_names();

}  // namespace vshake
