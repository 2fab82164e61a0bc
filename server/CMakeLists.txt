vshake_layer(vshake_server)
target_link_libraries(vshake_server
  PUBLIC vshake_config spdlog::spdlog Threads::Threads
  PRIVATE vshake_web Boost::headers CLI11::CLI11 CURL::libcurl OpenSSL::Crypto PkgConfig::Prometheus
    PkgConfig::Deflate PkgConfig::Postgres PkgConfig::UriParser SQLite::SQLite3)
vshake_embed(vshake_server api_documents ${CMAKE_CURRENT_SOURCE_DIR}/api openapi.json)

add_executable(vshake cli/main.cpp)
target_link_libraries(vshake PRIVATE vshake_server vshake_allocator)
