cmake_minimum_required(VERSION 3.21)
project(pbnobs VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "The fewest sensors that make a probabilistic Boolean network observable")

option(PBNOBS_BUILD_CLI "Build the pbnobs command" ${PROJECT_IS_TOP_LEVEL})
option(PBNOBS_BUILD_TESTS "Build the tests (needs doctest)" OFF)
option(PBNOBS_BUILD_BENCH "Build the benchmarks (needs Google Benchmark)" OFF)
option(PBNOBS_BUILD_PYTHON "Build the compiled module of the Python package (needs pybind11)" OFF)
option(PBNOBS_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/compiler.cmake)
include(cmake/require.cmake)
include(GNUInstallDirs)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

function(pbnobs_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion
                                           $<$<BOOL:${PBNOBS_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports overlapping copies inside std::string that cannot happen (its bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# With CMAKE_UNITY_BUILD, each folder is compiled as one unit, but for the files named after the
# target. Most of the compile time goes to the same few headers, so that is three times as fast.
function(pbnobs_unity_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${folder}")
  endforeach()
  if(ARGN)
    set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

add_subdirectory(lib)
if(PBNOBS_BUILD_CLI OR PBNOBS_BUILD_TESTS OR PBNOBS_BUILD_BENCH)
  add_subdirectory(cli)
endif()
if(PBNOBS_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(PBNOBS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PBNOBS_BUILD_BENCH)
  add_subdirectory(bench)
endif()
include(cmake/install.cmake)
