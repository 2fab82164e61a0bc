#pragma once

#include <map>
#include <optional>
#include <string>

namespace vshake {

class Database;

// The topics that a node also keeps in its held copy, since it reads them while the database is out of reach.
/// Holds "region", and each known site raster by its fingerprint.
inline constexpr const char* format_1_topic = "assets of format 1";
inline constexpr const char* felt_form_topic = "felt form";
inline constexpr const char* leader_topic = "leader";

/// Its key "last" changes with every new fact and decision.
inline constexpr const char* arrivals_topic = "arrivals";
/// Has a key for each event whose answers from other services have changed since they were last counted by place.
inline constexpr const char* uncounted_answers_topic = "uncounted answers";

/// Small texts by key, under one topic, that say how far some background job has got.
class BookmarkStore {
public:
    BookmarkStore(Database& database, std::string topic) : database_(database), topic_(std::move(topic)) {}

    std::optional<std::string> get(const std::string& key);
    std::map<std::string, std::string> all();
    void set(const std::string& key, const std::string& value);
    void remove(const std::string& key);
    /// Moves them all to another topic. Where that has a key already, its value stays.
    void move_to(const std::string& topic);

private:
    Database& database_;
    std::string topic_;
};

}  // namespace vshake
