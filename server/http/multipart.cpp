#include "server/http/multipart.hpp"

#include <fmt/core.h>

#include "core/base/input_error.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

constexpr std::size_t max_boundary_bytes = 70;  // RFC 2046
constexpr std::size_t max_part_header_bytes = 8192;

/// Finds the value of `name=value` or `name="value"` in a header. Gives "" if it is absent.
std::string_view header_parameter(std::string_view header, std::string_view name) {
    const auto found = lower_case(header).find(name);
    if (found == std::string::npos) {
        return {};
    }
    header.remove_prefix(found + name.size());
    if (header.starts_with('"')) {
        return header.substr(1, header.find('"', 1) - 1);
    }
    return trimmed(header.substr(0, header.find_first_of(";\r")));
}

}  // namespace

std::vector<NamedFile> uploaded_files(std::string_view content_type, std::string_view body) {
    if (!lower_case(content_type).starts_with("multipart/")) {
        return {{"body", std::string(body)}};
    }
    const auto boundary = header_parameter(content_type, "boundary=");
    if (boundary.empty() || boundary.size() > max_boundary_bytes) {
        throw InputError("Content-Type", "has no valid boundary");
    }
    const std::string delimiter = fmt::format("\r\n--{}", boundary);
    const auto cut_short = [] { return InputError("body", "is not whole multipart data; it may have been cut short"); };
    const auto first = body.find(delimiter.substr(2));
    if (first == std::string_view::npos) {
        throw cut_short();
    }
    std::vector<NamedFile> files;
    for (body.remove_prefix(first + delimiter.size() - 2); !body.starts_with("--");) {
        const auto end = body.find(delimiter);
        const auto headers_end = body.substr(0, max_part_header_bytes).find("\r\n\r\n");
        if (end == std::string_view::npos || headers_end == std::string_view::npos || headers_end + 4 > end) {
            throw cut_short();
        }
        if (files.size() == max_uploaded_files) {
            throw InputError("body", fmt::format("has more than {} files; send them in parts", max_uploaded_files));
        }
        const auto name = header_parameter(body.substr(0, headers_end), "filename=");
        files.push_back({name.empty() ? fmt::format("part {}", files.size() + 1) : shortened(name, 200),
                         std::string(body.substr(headers_end + 4, end - headers_end - 4))});
        body.remove_prefix(end + delimiter.size());
    }
    return files;
}

}  // namespace vshake
