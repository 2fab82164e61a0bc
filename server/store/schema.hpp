#pragma once

#include "server/store/database.hpp"

namespace vshake {

enum class DatabaseUse { kept, scratch };

/// Creates the tables, or migrates those of an earlier release. Throws StorageError, having changed nothing, for a
/// database from a later release or from another program. The migration of a kept database is logged.
void migrate(Database& database, DatabaseUse use = DatabaseUse::kept);

/// The number of migrations that the database has had; 0 for an empty one.
std::int64_t schema_version(Database& database);

/// Changes nothing. Throws StorageError for a database that migrate() would refuse.
bool needs_migration(Database& database);

/// Lists the tables that both engines have, each after those that it refers to.
std::vector<std::string> table_names();

}  // namespace vshake
