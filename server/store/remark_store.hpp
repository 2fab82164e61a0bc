#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.hpp"

namespace vshake {

class Database;

struct Remark {
    UtcTime time;          ///< when it was last changed
    std::string document;  ///< a JSON object
};

/// Things of one topic that operators should know, by key. Retention forgets them after a while.
class RemarkStore {
public:
    RemarkStore(Database& database, std::string topic) : database_(database), topic_(std::move(topic)) {}

    /// Returns false, and changes nothing, if the key has this document already.
    bool save(const std::string& key, const std::string& document);
    bool has(const std::string& key) { return find(key).has_value(); }
    std::optional<Remark> find(const std::string& key);
    /// Lists the keys that start so.
    std::vector<std::string> keys_from(const std::string& prefix);
    void remove(const std::string& key);
    /// Lists those changed since then, newest first.
    std::vector<Remark> since(UtcTime time, int limit);
    std::int64_t count();
    void forget_before(UtcTime time);

private:
    Database& database_;
    std::string topic_;
};

}  // namespace vshake
