# The fuzzer links the layers whole, so that no list of sources can fall behind.
file(GLOB targets CONFIGURE_DEPENDS targets/*.cpp)
list(FILTER targets EXCLUDE REGEX "_test\\.cpp$")
if(VSHAKE_SANITIZER STREQUAL fuzzer)
  add_executable(vshake_fuzzer fuzzer.cpp ${targets})
  vshake_compile_together(vshake_fuzzer ${targets})
  target_link_options(vshake_fuzzer PRIVATE -fsanitize=fuzzer)
else()
  # Only compiled, since linking needs libFuzzer. fuzz_tests links and replays the targets themselves.
  add_library(vshake_fuzzer OBJECT fuzzer.cpp)
endif()
target_link_libraries(vshake_fuzzer PRIVATE vshake_server GDAL::GDAL)
