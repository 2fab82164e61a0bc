#include "server/store/held_copy.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "server/store/bookmark_store.hpp"
#include "server/store/schema.hpp"
#include "server/store/sqlite_engine.hpp"
#include "server/store/table_copy.hpp"

namespace vshake {
namespace {

/// These are small, and are copied whole.
constexpr std::array whole_tables{"events", "aliases", "solutions", "tokens", "remarks"};
/// These only grow.
constexpr std::array growing_tables{"versions", "assets", "notices", "bookmarks"};

std::filesystem::path held_copy_path(const std::filesystem::path& data_dir) {
    return data_dir / "held.db";
}

}  // namespace

std::unique_ptr<Engine> HeldCopy::open(const std::filesystem::path& data_dir) {
    const auto file = held_copy_path(data_dir);
    const auto is_of_another_release = [&] {
        try {
            Database old(file);
            return needs_migration(old);
        } catch (const StorageError&) {
            return true;
        }
    };
    // Such a copy, or a damaged one, is soon made again.
    if (is_of_another_release()) {
        for (const char* ending : {"", "-wal", "-shm"}) {
            std::filesystem::remove(file.string() + ending);
        }
    }
    Database copy(file);
    migrate(copy);
    // A read of any other table must fail, and not find it empty.
    for (const auto& table : table_names()) {
        if (std::ranges::count(whole_tables, table) + std::ranges::count(growing_tables, table) == 0) {
            copy.execute_script("DROP TABLE IF EXISTS " + table);
        }
    }
    return std::make_unique<SqliteEngine>(file);
}

HeldCopy::HeldCopy(const std::filesystem::path& data_dir, const std::string& url, std::shared_ptr<const NodeState> node)
    : shared_(std::make_unique<PostgresEngine>(url, std::chrono::seconds(30), std::move(node)), nullptr),
      copy_(held_copy_path(data_dir)) {
    copy_.execute_script("PRAGMA foreign_keys = OFF");
}

bool HeldCopy::update() {
    const auto write_count = shared_.integer("SELECT count FROM write_count");
    if (write_count == write_count_) {
        return false;
    }
    const auto copy_tables = [&] {
        for (const std::string table : whole_tables) {
            copy_.execute("DELETE FROM " + table);
            copy_rows(shared_, "SELECT * FROM " + table, {}, copy_, table);
        }
        copy_.execute("DELETE FROM bookmarks");
        copy_rows(shared_, "SELECT * FROM bookmarks WHERE topic IN (?, ?, ?)",
                  std::array{sql_value_of(format_1_topic), sql_value_of(felt_form_topic), sql_value_of(leader_topic)},
                  copy_, "bookmarks");
        add_new_rows();
    };
    shared_.snapshot([&] { copy_.transaction(copy_tables); });
    write_count_ = write_count;
    return true;
}

void HeldCopy::add_new_rows() {
    // A database that was restored, or has lost commits, may give a number to another version.
    constexpr const char* latest_versions =
        "SELECT event_id, hashes FROM versions WHERE (event_id, number) IN "
        "(SELECT event_id, max(number) FROM versions GROUP BY event_id)";
    const auto held = copy_.text_map(latest_versions);
    for (const auto& [id, hashes] : shared_.text_map(latest_versions)) {
        const auto own = held.find(id);
        if (own != held.end() && own->second == hashes) {
            continue;
        }
        auto number = copy_.integer("SELECT max(number) FROM versions WHERE event_id = ?", id);
        if (own != held.end() &&
            shared_.first(first_text, "SELECT hashes FROM versions WHERE event_id = ? AND number = ?", id, number) !=
                own->second) {
            copy_.execute("DELETE FROM versions WHERE event_id = ?", id);
            number = 0;
        }
        copy_rows(shared_, "SELECT * FROM versions WHERE event_id = ? AND number > ?",
                  std::array{sql_value_of(id), sql_value_of(number)}, copy_, "versions");
    }
    copy_.execute("DELETE FROM versions WHERE event_id NOT IN (SELECT id FROM events)");
    if (shared_.integer("SELECT count(*) FROM assets") != copy_.integer("SELECT count(*) FROM assets")) {
        add_new_assets();
    }
    copy_.execute("DELETE FROM notices WHERE id NOT BETWEEN ? AND ?", shared_.integer("SELECT min(id) FROM notices"),
                  shared_.integer("SELECT max(id) FROM notices"));
    copy_rows(shared_, "SELECT * FROM notices WHERE id > ?",
              std::array{sql_value_of(copy_.integer("SELECT max(id) FROM notices"))}, copy_, "notices");
}

void HeldCopy::add_new_assets() {
    auto unmatched = copy_.text_map("SELECT sha256, '' FROM assets");
    for (const auto& sha256 : shared_.list(first_text, "SELECT sha256 FROM assets")) {
        if (unmatched.erase(sha256) == 0) {
            copy_rows(shared_, "SELECT * FROM assets WHERE sha256 = ?", std::array{sql_value_of(sha256)}, copy_,
                      "assets");
        }
    }
    for (const auto& entry : unmatched) {
        copy_.execute("DELETE FROM assets WHERE sha256 = ?", entry.first);  // the database was restored without it
    }
}

}  // namespace vshake
