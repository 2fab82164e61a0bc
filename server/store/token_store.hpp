#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.hpp"

namespace vshake {

class Database;

/// Every role may read, and an operator may do everything.
enum class Role { read, field, ingest, operate };

std::string_view name_of(Role role);
/// Throws InputError.
Role parse_role(std::string_view name);

struct TokenHolder {
    std::string name;
    Role role = Role::read;
    std::vector<std::string> counties;  ///< the codes of those that it may check; none for all
};

struct StoredToken {
    TokenHolder holder;
    UtcTime created;
    std::optional<UtcTime> revoked;
};

/// Holds only hashes. A token is 256 random bits, so a fast hash is enough.
class TokenStore {
public:
    explicit TokenStore(Database& database) : database_(database) {}

    /// Returns the secret, which cannot be read back. Throws InputError for a bad name, or one in use.
    std::string create(const TokenHolder& holder);
    /// Returns false if no live token has that name.
    bool revoke(const std::string& name);
    std::vector<StoredToken> list();
    std::optional<TokenHolder> holder_of(std::string_view secret);

private:
    Database& database_;
};

}  // namespace vshake
