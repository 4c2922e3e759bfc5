find_package(benchmark REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(pbnobs_bench ${sources})
add_dependencies(pbnobs_bench pbnobs_cli)
set_target_properties(pbnobs_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(pbnobs_bench PRIVATE ${PROJECT_SOURCE_DIR}/lib)
target_compile_definitions(pbnobs_bench PRIVATE PBNOBS_COMMAND="$<TARGET_FILE:pbnobs_cli>"
                                                PBNOBS_SOLVES="${CMAKE_CURRENT_SOURCE_DIR}/solves.py")
target_link_libraries(pbnobs_bench PRIVATE pbnobs::pbnobs benchmark::benchmark)
pbnobs_warnings(pbnobs_bench)
pbnobs_unity_by_folder(pbnobs_bench)
