#include "server/base/crypto.hpp"

#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/rand.h>

#include <stdexcept>
#include <vector>

namespace vshake {
namespace {

constexpr std::size_t sha256_bytes = 32;

std::string hex_of(const std::vector<unsigned char>& bytes, bool succeeded) {
    if (!succeeded) {
        throw std::runtime_error("OpenSSL failed");
    }
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

}  // namespace

std::string sha256_hex(std::string_view bytes) {
    std::vector<unsigned char> digest(sha256_bytes);
    return hex_of(digest, EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr) == 1);
}

std::string hmac_sha256_hex(std::string_view key, std::string_view message) {
    std::vector<unsigned char> digest(sha256_bytes);
    return hex_of(digest, HMAC(EVP_sha256(), key.data(), static_cast<int>(key.size()),
                               reinterpret_cast<const unsigned char*>(message.data()), message.size(), digest.data(),
                               nullptr) != nullptr);
}

std::string random_hex(std::size_t bytes) {
    std::vector<unsigned char> random(bytes);
    return hex_of(random, RAND_bytes(random.data(), static_cast<int>(bytes)) == 1);
}

bool equal_in_constant_time(std::string_view a, std::string_view b) {
    return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

std::string base64(std::string_view bytes) {
    std::string text(4 * ((bytes.size() + 2) / 3) + 1, '\0');
    text.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(text.data()),
                                reinterpret_cast<const unsigned char*>(bytes.data()), static_cast<int>(bytes.size())));
    return text;
}

}  // namespace vshake
