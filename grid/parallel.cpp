#include "grid/parallel.hpp"

#include <tbb/parallel_for.h>

namespace vshake {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& task) {
    tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner());
}

}  // namespace vshake
