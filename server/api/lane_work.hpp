#pragma once

#include <functional>

#include "server/base/work_queue.hpp"
#include "server/http/message.hpp"
#include "server/http/problem.hpp"

namespace vshake {

/// Runs the work, and answers for it if it throws.
template <typename Work>
void run_or_refuse(const Respond& respond, const Work& work) {
    try {
        work();
    } catch (const std::exception&) {
        respond->send(problem_for(std::current_exception()));
    }
}

/// Queues the work, and answers for it if the lane is full or it throws.
inline void run_in_lane(QueuePlace place, const Respond& respond, std::function<void()> work) {
    place.post({[respond, work = std::move(work)] { run_or_refuse(respond, work); },
                [respond] { respond->send(too_busy().response()); }});
}

}  // namespace vshake
