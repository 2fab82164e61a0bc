#include "server/store/token_store.hpp"

#include <algorithm>
#include <array>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"
#include "core/domain/event.hpp"
#include "server/base/crypto.hpp"
#include "server/store/database.hpp"

namespace vshake {
namespace {

constexpr std::array<std::string_view, 4> role_names{"read", "field", "ingest", "operator"};

TokenHolder holder_in(const Statement& row) {
    TokenHolder holder{row.text(0), parse_role(row.text(1))};
    if (const std::string counties = row.text(2); !counties.empty()) {
        const auto codes = split(counties, ',');
        holder.counties.assign(codes.begin(), codes.end());
    }
    return holder;
}

}  // namespace

std::string_view name_of(Role role) {
    return role_names.at(static_cast<std::size_t>(role));
}

Role parse_role(std::string_view name) {
    const auto* found = std::ranges::find(role_names, name);
    if (found == role_names.end()) {
        throw InputError("role", "is " + in_quotes(name) + "; it must be read, field, ingest or operator");
    }
    return static_cast<Role>(found - role_names.begin());
}

std::string TokenStore::create(const TokenHolder& holder) {
    if (!is_valid_event_id(holder.name)) {
        throw InputError("name", "is " + in_quotes(holder.name) + "; use 1 to 64 letters, digits, - and _");
    }
    std::string secret = "vsk_" + random_hex(32);
    if (database_.execute(
            "INSERT INTO tokens VALUES (?1, ?2, ?3, ?4, NULL, ?5) ON CONFLICT (name) DO UPDATE SET role = "
            "?2, sha256 = ?3, created = ?4, revoked = NULL, counties = ?5 WHERE tokens.revoked IS NOT NULL",
            holder.name, name_of(holder.role), sha256_hex(secret), database_.now(),
            joined(holder.counties, ",")) == 0) {
        throw InputError("name",
                         in_quotes(holder.name) + " is in use; revoke that token first, or choose another name");
    }
    return secret;
}

bool TokenStore::revoke(const std::string& name) {
    return database_.execute("UPDATE tokens SET revoked = ? WHERE name = ? AND revoked IS NULL", database_.now(),
                             name) > 0;
}

std::vector<StoredToken> TokenStore::list() {
    return database_.list(
        [](const Statement& row) {
            return StoredToken{holder_in(row), row.time(3), row.optional_time(4)};
        },
        "SELECT name, role, counties, created, revoked FROM tokens ORDER BY name");
}

std::optional<TokenHolder> TokenStore::holder_of(std::string_view secret) {
    const std::string hash = sha256_hex(secret);
    std::optional<TokenHolder> holder;
    for (auto row = database_.query("SELECT name, role, counties, sha256 FROM tokens WHERE revoked IS NULL");
         row.next();) {
        if (equal_in_constant_time(row.text(3), hash)) {
            holder = holder_in(row);
        }
    }
    return holder;
}

}  // namespace vshake
