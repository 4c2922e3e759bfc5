find_package(Threads REQUIRED)
find_package(Iconv REQUIRED)
pbnobs_find(libboost-dev Boost 1.71 CONFIG)
pbnobs_find(libtbb-dev TBB 2021 CONFIG)
pbnobs_find(libcadical-dev CaDiCaL)
pbnobs_find(nlohmann-json3-dev nlohmann_json 3.9 CONFIG)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h)
if(NOT HIGHWAY_INCLUDE_DIR)
  pbnobs_lacks(libhwy-dev Highway)
endif()
pbnobs_stop_if_lacking()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
pbnobs_find_source(kernels kernels.cpp ${sources})
pbnobs_find_source(parallel parallel.cpp ${sources})
pbnobs_find_source(xml xml.cpp ${sources})
pbnobs_find_source(zip zip.cpp ${sources})

set(PBNOBS_WITH_SBML AUTO CACHE STRING "Read SBML-qual and GINsim files: ON, OFF or AUTO")
set(format_libraries)
if(PBNOBS_WITH_SBML)
  find_package(EXPAT 2.2 QUIET)
  find_package(Minizip QUIET)
endif()
if(PBNOBS_WITH_SBML AND EXPAT_FOUND)
  list(APPEND format_libraries EXPAT::EXPAT)
  set_property(SOURCE ${xml} PROPERTY COMPILE_DEFINITIONS PBNOBS_HAS_EXPAT)
  set(PBNOBS_HAS_SBML ON PARENT_SCOPE)
  if(Minizip_FOUND)
    list(APPEND format_libraries Minizip::Minizip)
    set_property(SOURCE ${zip} PROPERTY COMPILE_DEFINITIONS PBNOBS_HAS_MINIZIP)
    set(PBNOBS_HAS_ZIP ON PARENT_SCOPE)
  else()
    message(STATUS "pbnobs: building without minizip (Debian: libminizip-dev); zipped GINsim files will be refused")
  endif()
elseif(PBNOBS_WITH_SBML AND NOT PBNOBS_WITH_SBML STREQUAL "AUTO")
  message(FATAL_ERROR "PBNOBS_WITH_SBML is on, but Expat (Debian: libexpat1-dev) was not found")
else()
  message(STATUS "pbnobs: building without Expat; SBML and GINsim files will be refused")
endif()

# Each unit instantiates the standard templates anew, so small folders join others. No unit should
# take much longer than the SAT engine's, or more cores would not help.
pbnobs_join(bitset algebra cover paper)
pbnobs_join(io evidence json model problem search solve support)
pbnobs_join(report classify noise observer)
pbnobs_join(verify exports)

function(pbnobs_library_settings target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  # Without this, position-independent code may not inline the library's own functions.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
  target_link_libraries(${target}
    PUBLIC Boost::headers
    PRIVATE TBB::tbb Threads::Threads Iconv::Iconv CaDiCaL::CaDiCaL ${format_libraries}
            $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  pbnobs_warnings(${target})
  pbnobs_unity_by_folder(${target} ${kernels})
endfunction()

if(PBNOBS_QUICK_BUILD)
  # What only steers the engines, results, evidence, the writers, and the readers of small files.
  set(small_formats "aeon|assa|cnet|costs|equation|ginsim|maboss|math_tokens|reactions|sbml|zip")
  set(cold ${sources})
  list(FILTER cold INCLUDE REGEX
       "^(classify|evidence|json|observer|problem|report|search|solve|io/write)/|^noise/[^/]+$|^io/(.*/)?(${small_formats})")
  list(REMOVE_ITEM sources ${cold})
  add_library(pbnobs_cold OBJECT ${cold})
  pbnobs_library_settings(pbnobs_cold)
  pbnobs_build_quickly(pbnobs_cold "${pbnobs_cold_options}" ${pbnobs_precompiled})
  # The vector kernels are short, and keep the full optimisation of a release.
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>
                                                    SKIP_PRECOMPILE_HEADERS ON)
endif()

add_library(pbnobs STATIC ${sources})
add_library(pbnobs::pbnobs ALIAS pbnobs)
set_target_properties(pbnobs PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
pbnobs_library_settings(pbnobs)
pbnobs_build_quickly(pbnobs "${pbnobs_hot_options}" ${pbnobs_precompiled}
                     <pbnobs/solve.hpp> model/model.hpp support/budget.hpp support/parallel.hpp)
if(TARGET pbnobs_cold)
  target_sources(pbnobs PRIVATE $<TARGET_OBJECTS:pbnobs_cold>)
endif()

if(PBNOBS_LOOPS)  # see tests/races
  set_source_files_properties(${parallel} PROPERTIES COMPILE_DEFINITIONS PBNOBS_PLAIN_THREADS
                              COMPILE_OPTIONS "-include;${PBNOBS_LOOPS}" SKIP_PRECOMPILE_HEADERS ON)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # Below -O3, GCC 12 takes a join of two constant strings in this file for an overflow.
  set_property(SOURCE ${zip} PROPERTY COMPILE_OPTIONS -Wno-array-bounds -Wno-stringop-overflow)
endif()
