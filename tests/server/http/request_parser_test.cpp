#include "server/http/request_parser.hpp"

#include <random>

#include "tests/support/checks.hpp"

namespace vshake {
namespace {

/// The target and the body, or the status of the refusal, when the bytes come in pieces of random sizes.
std::string parsed_in_pieces(std::string_view bytes, std::mt19937& random) {
    RequestParser parser(1000);
    RequestParser::Buffer buffer;
    const std::size_t longest_piece = std::size_t{1} << (random() % 15);
    while (!bytes.empty()) {
        const auto piece = bytes.substr(0, 1 + random() % longest_piece);
        bytes.remove_prefix(piece.size());
        buffer.commit(
            boost::asio::buffer_copy(buffer.prepare(piece.size()), boost::asio::buffer(piece.data(), piece.size())));
        auto refusal = parser.has_head() ? std::nullopt : parser.take_head(buffer);
        if (!refusal && parser.has_head()) {
            refusal = parser.check_stated_length();
            refusal = refusal ? refusal : parser.take_body(buffer);
        }
        if (refusal) {
            return std::to_string(refusal->status);
        }
        if (parser.is_done()) {
            return parser.head().target + ' ' + parser.release_body();
        }
    }
    return "unfinished";
}

}  // namespace

TEST_CASE("a request reads the same, or meets the same limit, however the network cuts it") {
    const std::string post = "POST /a HTTP/1.1\r\nHost: x\r\n";
    const std::string chunked = post + "Transfer-Encoding: chunked\r\n\r\n";
    const auto fields = [](int count, std::size_t bytes) {
        std::string text;
        for (int i = 0; i < count; ++i) {
            text += "a: " + std::string(bytes - 5, 'b') + "\r\n";
        }
        return text;
    };
    const std::vector<std::pair<std::string, std::string>> cases{
        {"GET /a?b=c HTTP/1.1\r\n\r\n", "/a?b=c "},
        {post + "Content-Length: 5\r\n\r\nhelloGET", "/a hello"},
        {chunked + "2\r\nhe\r\n3;x=y\r\nllo\r\n0\r\n\r\n", "/a hello"},
        {post + fields(99, 160) + "\r\n", "/a "},
        {post + fields(100, 6) + "\r\n", "431"},
        {post + fields(20, 820) + "\r\n", "431"},
        {post + "Content-Length: 1001\r\n\r\n", "413"},
        {chunked + "3e8\r\n" + std::string(1000, 'x') + "\r\n1\r\nx\r\n0\r\n\r\n", "413"},
        {post + "Content-Length: 5\r\nContent-Length: 6\r\n\r\nhello!", "400"},
        {post + "Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n", "400"},
        {chunked + "zz\r\n\r\n", "400"},
    };
    std::mt19937 random(8);
    for (const auto& one : cases) {
        INFO(one.first.substr(0, 120));
        for (int round = 0; round < 100; ++round) {
            REQUIRE(parsed_in_pieces(one.first, random) == one.second);
        }
    }
}

}  // namespace vshake
