pbnobs_find(libcli11-dev CLI11 2 CONFIG)
pbnobs_stop_if_lacking()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pbnobs_cli ${sources})
set_target_properties(pbnobs_cli PROPERTIES OUTPUT_NAME pbnobs
                                            RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(pbnobs_cli PRIVATE PBNOBS_VERSION="${PROJECT_VERSION}")
target_link_libraries(pbnobs_cli PRIVATE pbnobs::pbnobs CLI11::CLI11)
pbnobs_warnings(pbnobs_cli)
pbnobs_unity_by_folder(pbnobs_cli main.cpp)
pbnobs_build_quickly(pbnobs_cli "${pbnobs_cold_options}")
if(TARGET pbnobs_cold)
  # The library's precompiled header is valid for position-independent code only.
  target_compile_options(pbnobs_cli PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
  target_precompile_headers(pbnobs_cli REUSE_FROM pbnobs_cold)
endif()
