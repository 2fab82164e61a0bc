find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)
include(${doctest_DIR}/doctest.cmake)

# A test program exits with this if a test was skipped and none failed.
set(skip_exit_code 77)

add_subdirectory(support)
add_subdirectory(baseline)
add_subdirectory(benchmarks)
add_subdirectory(fuzz)
add_subdirectory(simulator)

# It only ends a test that hangs, and sanitizers are several times slower.
set(test_timeout_s 600)
if(VSHAKE_SANITIZER)
  set(test_timeout_s 3000)
endif()

# vshake_tests(FOLDER LIBRARY...): the program FOLDER_tests, of every source under FOLDER.
function(vshake_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/tests/fuzz/[^/]+$")  # libFuzzer's own program
  add_executable(${folder}_tests ${sources})
  vshake_compile_together(${folder}_tests ${sources})
  # Test code itself is never the slow part, and compiles several times faster unoptimised.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_link_libraries(${folder}_tests PRIVATE vshake_test_main rapidcheck ${ARGN})
  doctest_discover_tests(${folder}_tests TEST_PREFIX "${folder}: "
    PROPERTIES SKIP_RETURN_CODE ${skip_exit_code} TIMEOUT ${test_timeout_s})
endfunction()

vshake_tests(core vshake_core vshake_test_client GDAL::GDAL)
vshake_tests(grid vshake_grid vshake_plain_posterior vshake_test_client GDAL::GDAL)
vshake_tests(config vshake_config)
vshake_tests(server vshake_server vshake_test_client)
vshake_tests(fuzz vshake_server GDAL::GDAL)
vshake_tests(end_to_end vshake_grid vshake_test_client GDAL::GDAL OpenSSL::Crypto)
add_dependencies(end_to_end_tests vshake)

# The store's tests, and the main end-to-end tests, run again on PostgreSQL, but for those of the suite "sqlite".
function(again_on_postgres program)
  foreach(file IN LISTS ARGN)
    add_test(NAME "postgres: ${file}" COMMAND ${program}_tests --source-file=*/${file}_test.cpp
      --test-suite-exclude=sqlite)
    set_tests_properties("postgres: ${file}" PROPERTIES ENVIRONMENT VSHAKE_TEST_STORE=postgres
      SKIP_RETURN_CODE ${skip_exit_code} TIMEOUT ${test_timeout_s})
  endforeach()
endfunction()
again_on_postgres(server store retries retention status subscribers)
again_on_postgres(end_to_end http feeds operators felt association lost_earthquakes records_route versions mail_and_sms
  field_checks)

add_test(NAME "docs: the first hour's commands work as they are written"
  COMMAND ${PROJECT_SOURCE_DIR}/tests/docs/first-hour $<TARGET_FILE:vshake>)
set_tests_properties("docs: the first hour's commands work as they are written" PROPERTIES
  SKIP_RETURN_CODE ${skip_exit_code} TIMEOUT ${test_timeout_s})

add_executable(skip_probe support/skip_probe.cpp)
target_compile_options(skip_probe PRIVATE -O0)
target_link_libraries(skip_probe PRIVATE vshake_test_main)
function(expect_exit_code probe_case code)
  add_test(NAME "support: a test that ${probe_case} exits with ${code}"
    COMMAND sh -c "\"$0\" \"$1\"; test $? -eq ${code}" $<TARGET_FILE:skip_probe> "--test-case=${probe_case}")
endfunction()
expect_exit_code("skips" ${skip_exit_code})
expect_exit_code("fails and then skips" 1)
expect_exit_code("skips and then throws" 1)
expect_exit_code("does not exist" 1)
