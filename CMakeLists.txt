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
include(cmake/units.cmake)
include(GNUInstallDirs)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)

function(pbnobs_warnings target)
  # A switch that lacks a case is an error in every build: it is how a new question finds its readers.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion
                                           $<IF:$<BOOL:${PBNOBS_WERROR}>,-Werror,-Werror=switch>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 reports overlapping copies inside std::string that cannot happen (its bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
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
