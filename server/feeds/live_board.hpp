#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "server/base/metrics.hpp"
#include "server/feeds/live_network.hpp"

namespace vshake {

/// Each live station's motion and health, as /live gives them. It is written once a second, however many ask.
class LiveBoard {
public:
    /// Also drops the samples that have grown too old, and sets the metrics.
    void refresh(LiveNetwork& live, Metrics& metrics);
    std::shared_ptr<const std::string> document() const;

private:
    mutable std::mutex mutex_;
    std::shared_ptr<const std::string> document_ = std::make_shared<std::string>(R"({"time":null,"stations":[]})");
};

}  // namespace vshake
