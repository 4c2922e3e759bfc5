find_package(Threads REQUIRED)
pbnobs_find(libboost-dev Boost 1.71 CONFIG)
pbnobs_find(libtbb-dev TBB 2021 CONFIG)
pbnobs_find(libcadical-dev CaDiCaL)
pbnobs_find(nlohmann-json3-dev nlohmann_json 3.9 CONFIG)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h)
if(NOT HIGHWAY_INCLUDE_DIR)
  pbnobs_lacks(libhwy-dev Highway)
endif()
pbnobs_stop_if_lacking()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pbnobs STATIC ${sources})
add_library(pbnobs::pbnobs ALIAS pbnobs)
set_target_properties(pbnobs PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                        POSITION_INDEPENDENT_CODE ON)
# Without this, position-independent code may not inline the library's own functions.
target_compile_options(pbnobs PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_compile_features(pbnobs PUBLIC cxx_std_20)
target_include_directories(pbnobs
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(pbnobs SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(pbnobs
  PUBLIC Boost::headers
  PRIVATE TBB::tbb Threads::Threads CaDiCaL::CaDiCaL
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
pbnobs_warnings(pbnobs)
pbnobs_unity_by_folder(pbnobs kernels.cpp)
if(PBNOBS_LOOPS)  # see tests/races
  set_source_files_properties(support/parallel.cpp PROPERTIES COMPILE_DEFINITIONS PBNOBS_PLAIN_THREADS
                                                              COMPILE_OPTIONS "-include;${PBNOBS_LOOPS}")
endif()

set(PBNOBS_WITH_SBML AUTO CACHE STRING "Read SBML-qual and GINsim files: ON, OFF or AUTO")
if(PBNOBS_WITH_SBML)
  find_package(EXPAT 2.2 QUIET)
  find_package(Minizip QUIET)
endif()
if(PBNOBS_WITH_SBML AND EXPAT_FOUND)
  target_link_libraries(pbnobs PRIVATE EXPAT::EXPAT)
  pbnobs_find_source(xml pbnobs xml.cpp)
  set_property(SOURCE ${xml} PROPERTY COMPILE_DEFINITIONS PBNOBS_HAS_EXPAT)
  set(PBNOBS_HAS_SBML ON PARENT_SCOPE)
  if(Minizip_FOUND)
    target_link_libraries(pbnobs PRIVATE Minizip::Minizip)
    pbnobs_find_source(zip pbnobs zip.cpp)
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
