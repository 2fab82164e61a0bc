cmake_minimum_required(VERSION 3.25)
project(vshake VERSION 1.0.0 DESCRIPTION "Rapid-response shaking-map server for Romania" LANGUAGES C CXX)

option(VSHAKE_TESTS "Build the tests and benchmarks" ON)
option(VSHAKE_UNITY "Compile a few files at a time; turn it off for an editor's compile_commands.json" ON)
set(VSHAKE_SANITIZER "" CACHE STRING "address (with UBSan), thread or fuzzer; see scripts/sanitize and scripts/fuzz")

include(cmake/toolchain.cmake)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

enable_testing()

# Includes point one way: server -> config -> grid -> core.
add_subdirectory(core)
add_subdirectory(grid)
add_subdirectory(config)
add_subdirectory(web)
add_subdirectory(server)
include(cmake/install.cmake)

if(VSHAKE_TESTS)
  add_subdirectory(tests)
endif()
