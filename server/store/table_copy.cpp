#include "server/store/table_copy.hpp"

#include <fmt/format.h>

#include <optional>
#include <set>
#include <vector>

#include "server/base/crypto.hpp"
#include "server/store/schema.hpp"

namespace vshake {
namespace {

/// Gives queries that together select a whole table. The large ones go by event, since a result is held in memory.
std::vector<std::pair<std::string, std::optional<std::string>>> parts_of_table(Database& database,
                                                                               const std::string& table) {
    if (table != "versions" && table != "observations" && table != "records") {
        return {{"SELECT * FROM " + table, std::nullopt}};
    }
    std::vector<std::pair<std::string, std::optional<std::string>>> parts;
    const char* column = table == "records" ? "address" : "event_id";
    for (auto& id : database.list(first_text, fmt::format("SELECT DISTINCT {} FROM {}", column, table))) {
        parts.emplace_back(fmt::format("SELECT * FROM {} WHERE {} = ?", table, column), std::move(id));
    }
    return parts;
}

std::vector<SqlValue> values_of_part(const std::optional<std::string>& event_id) {
    return event_id ? std::vector{sql_value_of(*event_id)} : std::vector<SqlValue>();
}

/// It does not depend on the order of the rows.
std::multiset<std::string> row_hashes(Database& database, const std::string& table) {
    std::multiset<std::string> hashes;
    for (const auto& [query, event_id] : parts_of_table(database, table)) {
        for (auto statement = database.run(query, values_of_part(event_id)); statement.next();) {
            std::string text;
            for (int column = 0; column < statement.row().column_count(); ++column) {
                const SqlValue value = statement.row().value(column);
                text += fmt::format("{} {} {} {} {};", static_cast<int>(value.type),
                                    value.type == SqlValue::Type::integer ? value.integer : 0, value.real,
                                    value.bytes.size(), value.bytes);
            }
            hashes.insert(sha256_hex(text));
        }
    }
    return hashes;
}

}  // namespace

void copy_rows(Database& from, const std::string& query, std::span<const SqlValue> values, Database& to,
               const std::string& table) {
    for (auto statement = from.run(query, values); statement.next();) {
        std::vector<SqlValue> row;
        std::string marks;
        for (int column = 0; column < statement.row().column_count(); ++column) {
            row.push_back(statement.row().value(column));
            marks += column == 0 ? "?" : ", ?";
        }
        to.write(fmt::format("INSERT INTO {} VALUES ({})", table, marks), row);
    }
}

void copy_all_tables(Database& from, Database& to, const std::function<void()>& finish) {
    const auto copy = [&] {
        for (Database* database : {&from, &to}) {
            if (database->is_shared()) {
                database->execute_script("SET LOCAL idle_in_transaction_session_timeout = 0");
            }
        }
        for (const auto& table : table_names()) {
            if (to.integer("SELECT count(*) FROM " + table) > 0) {
                throw StorageError("the target already holds data, in its table " + table + "; give an empty database");
            }
            for (const auto& [query, event_id] : parts_of_table(from, table)) {
                copy_rows(from, query, values_of_part(event_id), to, table);
            }
            if (row_hashes(from, table) != row_hashes(to, table)) {
                throw StorageError("the copy of the table " + table + " differs from the original");
            }
        }
        for (const char* table : {"station_rules", "actions", "outbox", "notices"}) {
            if (to.is_shared()) {
                to.integer(fmt::format("SELECT setval(pg_get_serial_sequence('{0}', 'id'), max(id)) FROM {0}", table));
            }
        }
        finish();
    };
    from.snapshot([&] { to.transaction(copy); });
}

}  // namespace vshake
