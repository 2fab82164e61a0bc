#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "server/store/store.hpp"

namespace vshake {

/// Tells who holds a token. It reads the store for every request, so a revocation takes effect at once.
class TokenGate {
public:
    /// `given_token`, unless empty, is an operator's token too. If there is no token at all, one is made and
    /// left in first_token_path() for the administrator.
    TokenGate(Store& store, const std::filesystem::path& data_dir, const std::string& given_token);

    std::optional<TokenHolder> holder_of(std::string_view secret);

private:
    Store& store_;
    std::string environment_hash_;
};

/// The value of VSHAKE_TOKEN, or nothing.
std::string environment_token();
std::filesystem::path first_token_path(const std::filesystem::path& data_dir);

}  // namespace vshake
