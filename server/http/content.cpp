#include "server/http/content.hpp"

#include <fmt/core.h>

#include <array>

#include "core/base/json.hpp"
#include "core/base/text.hpp"
#include "server/base/crypto.hpp"
#include "server/base/gzip.hpp"
#include "server/http/problem.hpp"
#include "server/http/target.hpp"

namespace vshake {
namespace {

constexpr std::size_t min_gzip_bytes = 256;

struct MediaType {
    std::string_view extension;
    std::string_view name;
    bool compresses;
};

constexpr std::array<MediaType, 16> media_types{{
    {".atom", "application/atom+xml", true},
    {".cap.xml", "application/cap+xml", true},
    {".css", "text/css; charset=utf-8", true},
    {".csv", "text/csv; charset=utf-8", true},
    {".geojson", "application/geo+json", true},
    {".gpkg", "application/geopackage+sqlite3", false},
    {".html", "text/html; charset=utf-8", true},
    {".js", "text/javascript; charset=utf-8", true},
    {".json", "application/json", true},
    {".kmz", "application/vnd.google-earth.kmz", false},
    {".pdf", "application/pdf", false},
    {".png", "image/png", false},
    {".svg", "image/svg+xml", true},
    {".tif", "image/tiff; application=geotiff; profile=cloud-optimized", false},
    {".xml", "application/xml", true},
    {"", "application/octet-stream", false},
}};

const MediaType& find_media_type(std::string_view file_name) {
    return *std::ranges::find_if(media_types,
                                 [&](const MediaType& type) { return file_name.ends_with(type.extension); });
}

bool accepts_gzip(const Request& request) {
    const std::string accepted = replaced(lower_case(request.header("accept-encoding")), " ", "");
    for (const auto coding : split(accepted, ',')) {
        if (coding == "gzip" || (coding.starts_with("gzip;q=") && parse_number(coding.substr(7)).value_or(0) > 0)) {
            return true;
        }
    }
    return false;
}

struct ByteRange {
    std::size_t first;
    std::size_t end;
};

/// Reads a Range header. Gives nothing for one that HTTP lets a server ignore: a malformed one, or one with several
/// ranges.
std::optional<ByteRange> parse_range(std::string_view header, std::size_t size) {
    const auto dash = header.find('-');
    if (!header.starts_with("bytes=") || dash == std::string_view::npos) {
        return std::nullopt;
    }
    const auto first = parse_whole_number<std::size_t>(header.substr(6, dash - 6));
    const auto last = parse_whole_number<std::size_t>(header.substr(dash + 1));
    if (dash == 6 && last) {
        return ByteRange{size - std::min(*last, size), size};
    }
    if (first && dash + 1 == header.size()) {
        return ByteRange{*first, size};
    }
    if (first && last && *first <= *last) {
        return ByteRange{*first, *last < size ? *last + 1 : size};
    }
    return std::nullopt;
}

}  // namespace

Content::Content(std::string_view file_name, std::string bytes, std::string_view known_sha256)
    : media_type(find_media_type(file_name).name),
      plain(std::make_shared<const std::string>(std::move(bytes))),
      hash((known_sha256.empty() ? sha256_hex(*plain) : std::string(known_sha256)).substr(0, 24)) {
    if (find_media_type(file_name).compresses && plain->size() >= min_gzip_bytes) {
        gzipped = std::make_shared<const std::string>(plain->size() > 1'000'000 ? gzip(*plain) : gzip_tightly(*plain));
    }
}

Response content_response(const Request& request, const Content& content, std::string cache_control) {
    const std::size_t size = content.plain->size();
    const auto if_range = request.header("if-range");
    const auto range = if_range.empty() || if_range == '"' + content.hash + '"'
                           ? parse_range(request.header("range"), size)
                           : std::nullopt;
    const bool is_gzipped = content.gzipped && !range && accepts_gzip(request);
    std::string etag = '"' + content.hash + (is_gzipped ? "-gz\"" : "\"");
    const auto known = request.header("if-none-match");
    const bool is_unchanged = known == "*" || known.find(etag) != std::string_view::npos;

    Response response;
    response.headers.reserve(12);
    response.headers.emplace_back("ETag", std::move(etag));
    response.headers.emplace_back("Cache-Control", std::move(cache_control));
    if (content.gzipped) {
        response.headers.emplace_back("Vary", "Accept-Encoding");
    }
    if (is_unchanged) {
        response.status = 304;
        return response;
    }
    if (range && range->first >= range->end) {
        response = problem(416, fmt::format("The range lies outside the file's {} bytes", size));
        response.headers.emplace_back("Content-Range", fmt::format("bytes */{}", size));
        return response;
    }
    response.headers.emplace_back("Content-Type", content.media_type);
    response.headers.emplace_back("Accept-Ranges", "bytes");
    response.set_body(is_gzipped ? content.gzipped : content.plain);
    if (is_gzipped) {
        response.headers.emplace_back("Content-Encoding", "gzip");
    } else if (range) {
        response.status = 206;
        response.body = response.body.substr(range->first, range->end - range->first);
        response.headers.emplace_back("Content-Range",
                                      fmt::format("bytes {}-{}/{}", range->first, range->end - 1, size));
    }
    return response;
}

Response json_response(const Request& request, const Json& json, int status) {
    Response response{
        status, {{"Content-Type", "application/json"}, {"Cache-Control", "no-store"}, {"Vary", "Accept-Encoding"}}};
    std::string text = to_text(json) + '\n';
    if (text.size() >= min_gzip_bytes && accepts_gzip(request)) {
        text = gzip(text);
        response.headers.emplace_back("Content-Encoding", "gzip");
    }
    response.set_body(std::make_shared<const std::string>(std::move(text)));
    return response;
}

}  // namespace vshake
