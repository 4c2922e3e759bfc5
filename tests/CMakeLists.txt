find_package(doctest REQUIRED CONFIG)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)
find_package(TBB 2021 REQUIRED CONFIG)

# The oracle and the other helpers, and the settings of every test program.
file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(pbnobs_testing STATIC ${sources})
target_include_directories(pbnobs_testing PUBLIC ${PROJECT_SOURCE_DIR}/lib ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pbnobs_testing PUBLIC
  DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PBNOBS_HAS_SBML=$<BOOL:${PBNOBS_HAS_SBML}>
  PBNOBS_HAS_ZIP=$<BOOL:${PBNOBS_HAS_ZIP}>
  PBNOBS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  PBNOBS_COMMAND="$<TARGET_FILE:pbnobs_cli>")
target_link_libraries(pbnobs_testing PUBLIC
  pbnobs::pbnobs doctest::doctest nlohmann_json::nlohmann_json TBB::tbb)
# Optimising the tests takes longer than running them. The oracle is the exception.
target_compile_options(pbnobs_testing PRIVATE -O1 INTERFACE -O0)
pbnobs_warnings(pbnobs_testing)
pbnobs_unity_by_folder(pbnobs_testing)

function(pbnobs_test_program name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE pbnobs_testing)
  pbnobs_warnings(${name})
endfunction()

# Most folders mirror lib/, and each is one CTest test.
set(suites algebra classify cli cover engines/bitset engines/paper engines/sat host io model noise observer
           released search verify)
if(PBNOBS_LOOPS)
  # tests/races needs the parallel code only. The tests in host/ are about TBB itself.
  list(FILTER suites INCLUDE REGEX "^(cover|engines/.*|noise|observer|search|verify)$")
endif()
pbnobs_join(paper algebra)
pbnobs_join(report classify observer)
set(sources main.cpp)
foreach(suite ${suites})
  file(GLOB found CONFIGURE_DEPENDS ${suite}/*.cpp)
  list(APPEND sources ${found})
  add_test(NAME ${suite} COMMAND pbnobs_tests --duration --source-file=*/tests/${suite}/*)
endforeach()
pbnobs_test_program(pbnobs_tests ${sources})
if(NOT PBNOBS_LOOPS)
  add_dependencies(pbnobs_tests pbnobs_cli)
endif()
pbnobs_unity_by_folder(pbnobs_tests main.cpp)
pbnobs_build_quickly(pbnobs_tests "" ${pbnobs_precompiled} <doctest/doctest.h>)
set_source_files_properties(main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

pbnobs_test_program(pbnobs_allocation allocation/main.cpp)
add_test(NAME allocation COMMAND pbnobs_allocation)
# A SAT solver that has run out of memory is never freed, on purpose.
set_tests_properties(allocation PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)

pbnobs_test_program(pbnobs_soak soak/main.cpp)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  # Each network takes several times as long there, and a release has compared their answers.
  add_test(NAME soak COMMAND pbnobs_soak 8 100)
else()
  add_test(NAME soak COMMAND pbnobs_soak 40 100)
endif()

foreach(release 3b46e54 82a2509)
  add_executable(pbnobs_released_${release} released/${release}/program.cpp)
  target_link_libraries(pbnobs_released_${release} PRIVATE pbnobs::pbnobs)
  target_compile_options(pbnobs_released_${release} PRIVATE -O0)
  pbnobs_warnings(pbnobs_released_${release})
  add_test(NAME released_program_${release} COMMAND pbnobs_released_${release}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/released/${release})
endforeach()

include(manual.cmake)
add_subdirectory(fuzz)
