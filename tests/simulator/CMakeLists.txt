file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(vshake_simulator ${sources})
vshake_compile_together(vshake_simulator ${sources})
target_link_libraries(vshake_simulator PRIVATE vshake_server vshake_test_client CLI11::CLI11)

# About a minute in all. A sanitizer is several times slower, and gets fewer nights.
set(nights 100)
if(VSHAKE_SANITIZER)
  set(nights 20)
endif()
add_test(NAME "simulator: nights on SQLite" COMMAND vshake_simulator --nights ${nights} --jobs 1)
add_test(NAME "simulator: a merge that brings a crowd's answers along" COMMAND vshake_simulator --seed 1148 --nights 1)
add_test(NAME "postgres: simulator" COMMAND vshake_simulator --seed 1001 --nights 8 --jobs 1)
set_tests_properties("postgres: simulator" PROPERTIES ENVIRONMENT VSHAKE_TEST_STORE=postgres)
