#include <fmt/core.h>

#include <algorithm>

#include "core/base/text.hpp"
#include "server/base/gzip.hpp"
#include "server/http/content.hpp"
#include "server/http/multipart.hpp"
#include "server/http/target.hpp"
#include "tests/fuzz/targets/properties.hpp"
#include "tests/fuzz/targets/targets.hpp"

namespace vshake::test {
namespace {

std::string percent_encoded(std::string_view text) {
    std::string encoded;
    for (const char byte : text) {
        encoded += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
    }
    return encoded;
}

void check_url(std::string_view bytes) {
    const Target target = parse_target(bytes);
    std::string url;
    for (const auto& segment : target.segments) {
        url += '/' + percent_encoded(segment);
    }
    url += '?';
    for (const auto& [name, value] : target.query) {
        url += percent_encoded(name) + '=' + percent_encoded(value) + '&';
    }
    const Target again = without_refusal([&] { return parse_target(url); });
    require_that(again.segments == target.segments && again.query == target.query, "a target survives encoding");
    for (const auto& [name, value] : target.query) {
        const UtcTime time = parse_limit(name, value).value();
        require_that(without_refusal([&] { return parse_time("time", format_time(time)); }) == time,
                     "a time is read as it is written");
    }
}

Seeds seeds_of_urls() {
    return {"/v1/events/a%2Fb/maps/latest", "/v1/events?start=1990-05-30T13:40:06.5%2B03:00&end=2026-01-01",
            "/?start=30.05.1990+10:40+UTC"};
}

/// Takes the first line off.
std::string take_header(std::string_view& bytes) {
    const auto line = bytes.substr(0, bytes.find('\n'));
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
    return std::string(line);
}

/// The Content-Type on one line, then the body.
void check_multipart(std::string_view bytes) {
    const std::string content_type = take_header(bytes);
    std::size_t end = 0;
    for (const auto& file : uploaded_files(content_type, bytes)) {
        const auto start = bytes.find(file.bytes, end);
        require_that(start != std::string_view::npos, "the files are separate slices of the body, in order");
        end = start + file.bytes.size();
        require_that(!file.name.empty() && std::ranges::none_of(file.name, is_control), "a name is one line of text");
    }
}

Seeds seeds_of_multipart() {
    return {"text/plain\n1\n2\n",
            "multipart/form-data; boundary=\"b\"\n--b\r\nContent-Disposition: form-data; name=\"f\"; "
            "filename=\"a.mseed\"\r\n\r\none\r\n--b\r\nContent-Type: text/xml\r\n\r\ntwo\r\n--b--\r\n"};
}

std::string header_of(const Response& response, std::string_view name) {
    const auto found = std::ranges::find(response.headers, name, &Headers::value_type::first);
    return found == response.headers.end() ? "" : found->second;
}

const Content& served_content() {
    static const Content content = [] {
        std::string numbers;
        for (int i = 0; i < 100; ++i) {
            numbers += fmt::format("{:03},", i);
        }
        return Content("a.csv", numbers);
    }();
    return content;
}

/// A line for each of four headers.
void check_content(std::string_view bytes) {
    Request request;
    for (const char* name : {"range", "accept-encoding", "if-range", "if-none-match"}) {
        request.headers.emplace_back(name, take_header(bytes));
    }
    const std::string& whole = *served_content().plain;
    const Response response = without_refusal([&] { return content_response(request, served_content(), ""); });
    const std::string range = header_of(response, "Content-Range");
    if (response.status == 206) {
        const std::size_t first = std::stoul(range.substr(6));
        const std::size_t last = std::stoul(range.substr(range.find('-') + 1));
        require_that(first <= last && last < whole.size() && range.ends_with("/400") &&
                         response.body == whole.substr(first, last - first + 1),
                     "a partial body is the slice that Content-Range names");
    } else if (response.status == 416) {
        require_that(range == "bytes */400", "a refused range states the size");
    } else if (response.status == 304) {
        require_that(response.body.empty() && !request.header("if-none-match").empty(), "304 answers a validator");
    } else if (header_of(response, "Content-Encoding") == "gzip") {
        require_that(lower_case(request.header("accept-encoding")).find('z') != std::string::npos &&
                         gunzip(response.body, whole.size() + 1) == whole,
                     "gzip is asked for, and holds the whole file");
    } else {
        require_that(response.status == 200 && response.body == whole, "any other reply is the whole file");
    }
}

Seeds seeds_of_content() {
    const std::string etag = '"' + served_content().hash + '"';
    return {"bytes=10-19\ngzip\n" + etag, "bytes=-5", "bytes=400-", "\nbr, gzip;q=0.5", "\n\n\n" + etag};
}

}  // namespace

FuzzTarget url_target() {
    return {"url", check_url, seeds_of_urls};
}

FuzzTarget multipart_target() {
    return {"multipart", check_multipart, seeds_of_multipart};
}

FuzzTarget content_target() {
    return {"content", check_content, seeds_of_content};
}

}  // namespace vshake::test
