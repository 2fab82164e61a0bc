#include "server/base/logging.hpp"

#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include "core/base/json.hpp"
#include "core/base/text.hpp"

namespace vshake {
namespace {

/// The message, which whatever it holds cannot break its line or its JSON string.
class SafeMessage : public spdlog::custom_flag_formatter {
public:
    explicit SafeMessage(bool as_json) : as_json_(as_json) {}

    void format(const spdlog::details::log_msg& message, const std::tm& /*time*/, spdlog::memory_buf_t& line) override {
        const std::string text = shortened({message.payload.data(), message.payload.size()}, 4000);
        line.append(as_json_ ? to_text(text) : text);
    }

    std::unique_ptr<custom_flag_formatter> clone() const override { return std::make_unique<SafeMessage>(as_json_); }

private:
    bool as_json_;
};

}  // namespace

void start_logging(const LogSettings& settings) {
    const bool as_json = settings.format == "json";
    auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
    formatter->add_flag<SafeMessage>('*', as_json)
        .set_pattern(as_json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l","message":%*})"
                             : "%Y-%m-%dT%H:%M:%S.%eZ %^%l%$ %*");
    spdlog::set_default_logger(spdlog::stderr_color_mt("vshake"));
    spdlog::set_formatter(std::move(formatter));
    spdlog::set_level(spdlog::level::from_str(settings.level));
}

}  // namespace vshake
