#pragma once

#include "core/formats/event_files.hpp"
#include "grid/map_inputs.hpp"
