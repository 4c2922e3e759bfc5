find_package(doctest REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)
find_package(TBB 2021 REQUIRED CONFIG)

# The folders mirror lib/, and each is one CTest test.
set(suites bitset cli cover evidence io model observer pairs sat search)

set(sources main.cpp)
foreach(folder support ${suites})
  file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(APPEND sources ${found})
endforeach()

add_executable(pbnobs_tests ${sources})
add_dependencies(pbnobs_tests pbnobs_cli)
target_include_directories(pbnobs_tests PRIVATE ${PROJECT_SOURCE_DIR}/lib ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pbnobs_tests PRIVATE
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PBNOBS_HAS_SBML=$<BOOL:${PBNOBS_HAS_SBML}>
  PBNOBS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  PBNOBS_COMMAND="$<TARGET_FILE:pbnobs_cli>")
target_link_libraries(pbnobs_tests PRIVATE
  pbnobs::pbnobs doctest::doctest nlohmann_json::nlohmann_json TBB::tbb)
# Optimising the tests takes longer than running them.
target_compile_options(pbnobs_tests PRIVATE -O1)
pbnobs_warnings(pbnobs_tests)
pbnobs_unity_by_folder(pbnobs_tests main.cpp)

foreach(suite ${suites})
  add_test(NAME ${suite} COMMAND pbnobs_tests --source-file=*/tests/${suite}/*)
endforeach()

include(manual.cmake)
add_subdirectory(fuzz)
