if(VSHAKE_SANITIZER STREQUAL fuzzer)
  add_executable(vshake_fuzzer fuzzer.cpp)
  target_link_options(vshake_fuzzer PRIVATE -fsanitize=fuzzer)
else()
  # Never built; it gives the linter the file's flags.
  add_library(vshake_fuzzer OBJECT EXCLUDE_FROM_ALL fuzzer.cpp)
endif()
target_link_libraries(vshake_fuzzer PRIVATE vshake_core)
