find_package(Boost 1.71 REQUIRED CONFIG)
find_package(TBB 2021 REQUIRED CONFIG)
find_package(Threads REQUIRED)
find_package(CaDiCaL REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(pbnobs STATIC ${sources})
add_library(pbnobs::pbnobs ALIAS pbnobs)
set_target_properties(pbnobs PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_features(pbnobs PUBLIC cxx_std_20)
target_include_directories(pbnobs
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pbnobs
  PUBLIC Boost::headers
  PRIVATE TBB::tbb Threads::Threads CaDiCaL::CaDiCaL
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
pbnobs_warnings(pbnobs)
