pbnobs_find(python3-dev Python 3.9 COMPONENTS Interpreter Development.Module)
pbnobs_stop_if_lacking()
pbnobs_find(python3-pybind11 pybind11 2.10 CONFIG)
pbnobs_stop_if_lacking()

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
Python_add_library(pbnobs_python MODULE WITH_SOABI ${sources})
set_target_properties(pbnobs_python PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden
                                               EXCLUDE_FROM_ALL ON)
target_compile_definitions(pbnobs_python PRIVATE PBNOBS_VERSION="${PROJECT_VERSION}")
target_link_libraries(pbnobs_python PRIVATE pbnobs::pbnobs pybind11::headers)
# The module only passes values on, so it is not worth the time that -O3 takes.
target_compile_options(pbnobs_python PRIVATE $<$<CONFIG:Release>:-O1>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Another package in the same interpreter may bring a CaDiCaL of its own.
  target_link_options(pbnobs_python PRIVATE LINKER:--exclude-libs,ALL)
endif()
pbnobs_warnings(pbnobs_python)
pbnobs_unity_by_folder(pbnobs_python)
