#include "server/http/token_gate.hpp"

#include <spdlog/spdlog.h>

#include <cstdlib>

#include "core/base/files.hpp"
#include "core/base/text.hpp"
#include "server/base/crypto.hpp"

namespace vshake {

std::string environment_token() {
    const char* token = std::getenv("VSHAKE_TOKEN");
    return std::string(trimmed(token == nullptr ? "" : token));
}

std::filesystem::path first_token_path(const std::filesystem::path& data_dir) {
    return data_dir / "token";
}

TokenGate::TokenGate(Store& store, const std::filesystem::path& data_dir, const std::string& given_token)
    : store_(store), environment_hash_(given_token.empty() ? "" : sha256_hex(given_token)) {
    if (given_token.empty() && !store_.is_read_only() && store_.tokens().list().empty()) {
        // In one transaction, so that a crash cannot leave a token that nobody knows, nor two nodes make one each.
        store_.transaction([&] {
            if (store_.tokens().list().empty()) {
                replace_file(first_token_path(data_dir), store_.tokens().create({"first", Role::operate}) + '\n', 0600);
                spdlog::info("made an operator's token, and wrote it to {}", first_token_path(data_dir).string());
            }
        });
    }
}

std::optional<TokenHolder> TokenGate::holder_of(std::string_view secret) {
    if (equal_in_constant_time(sha256_hex(secret), environment_hash_)) {
        return TokenHolder{"VSHAKE_TOKEN", Role::operate};
    }
    return store_.tokens().holder_of(secret);
}

}  // namespace vshake
