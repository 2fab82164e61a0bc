file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(vshake_simulator ${sources})
vshake_compile_together(vshake_simulator ${sources})
target_link_libraries(vshake_simulator PRIVATE vshake_server vshake_test_client CLI11::CLI11)
