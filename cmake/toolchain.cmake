set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -fno-math-errno -fstack-protector-strong)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
# Debian 12's GCC drops the first store in `T x = a; try { x = f(); } catch (...) {}`, leaving x undefined if f throws.
# tests/server/base/background_loop_test.cpp shows it.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-fno-tree-dse)
endif()
# GCC 12 warns falsely of overlapping copies inside std::string.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)

if(VSHAKE_SANITIZER)
  set(address_checks -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  set(thread_checks -fsanitize=thread)
  set(fuzzer_checks ${address_checks} -fsanitize=fuzzer-no-link)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -fno-omit-frame-pointer")
  add_compile_options(${${VSHAKE_SANITIZER}_checks})
  add_link_options(${${VSHAKE_SANITIZER}_checks})
endif()

find_program(CCACHE ccache)
if(CCACHE)
  # With a base folder, two checkouts share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()
find_program(MOLD mold)
if(MOLD)
  add_link_options(-fuse-ld=mold)
endif()
