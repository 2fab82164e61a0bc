add_library(vshake_test_files STATIC files.cpp)
target_link_libraries(vshake_test_files PUBLIC vshake_core)
target_compile_definitions(vshake_test_files PRIVATE
  VSHAKE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" VSHAKE_BINARY_DIR="${PROJECT_BINARY_DIR}")

add_library(vshake_test_main STATIC main.cpp)
target_link_libraries(vshake_test_main PUBLIC vshake_test_files doctest::doctest)
target_compile_definitions(vshake_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# For the whole folder, since clang-tidy checks it as one unit.
add_compile_definitions(VSHAKE_SKIP_EXIT_CODE=${skip_exit_code})
target_compile_options(vshake_test_main PRIVATE -O0)

add_library(vshake_test_client STATIC http_client.cpp mock_service.cpp postgres_server.cpp process.cpp seedlink_server.cpp socket.cpp
  test_server.cpp)
target_link_libraries(vshake_test_client PUBLIC vshake_test_files Threads::Threads PRIVATE CURL::libcurl SQLite::SQLite3)
target_compile_options(vshake_test_client PRIVATE -O0)
