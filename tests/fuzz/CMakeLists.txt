if(NOT VSHAKE_SANITIZER STREQUAL fuzzer)
  # Never built; it gives the linter the files' flags.
  add_library(vshake_fuzzer OBJECT EXCLUDE_FROM_ALL fuzzer.cpp left_out.cpp)
  target_link_libraries(vshake_fuzzer PRIVATE vshake_core)
  return()
endif()

# Of the layers above core, only what the targets reach: the rest takes many minutes to compile with instrumentation.
set(reached
  config/connection_settings config/map_data config/region config/settings config/shipped_data config/toml_reader
  grid/prediction/calibration grid/impact/facilities grid/impact/named_rows grid/impact/place_list grid/numerics/lattice
  grid/prediction/map_settings server/base/crypto server/base/gzip server/http/content server/http/message server/http/multipart
  server/http/problem server/http/target)
list(TRANSFORM reached REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0.cpp")
file(GLOB targets CONFIGURE_DEPENDS targets/*.cpp)
list(FILTER targets EXCLUDE REGEX "_test\\.cpp$")
add_executable(vshake_fuzzer fuzzer.cpp left_out.cpp ${targets} ${reached})
vshake_compile_together(vshake_fuzzer ${targets} ${reached})
vshake_embed(vshake_fuzzer shipped_files ${PROJECT_SOURCE_DIR}/config data/calibration.json)
target_link_options(vshake_fuzzer PRIVATE -fsanitize=fuzzer)
target_link_libraries(vshake_fuzzer PRIVATE vshake_core OpenSSL::Crypto PkgConfig::UriParser spdlog::spdlog
  tomlplusplus::tomlplusplus ZLIB::ZLIB)
