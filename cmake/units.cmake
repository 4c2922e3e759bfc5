# How the sources of a target are gathered into translation units.

# pbnobs_find_source(RESULT NAME SOURCE...): the source with this file name, in whichever folder.
function(pbnobs_find_source result name)
  set(sources ${ARGN})
  list(FILTER sources INCLUDE REGEX "(^|/)${name}$")
  if(NOT sources)
    message(FATAL_ERROR "There is no source named ${name}")
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# The unit of a source is its top folder: io/text/csv.cpp belongs to io. Each engine is a unit of its own.
# pbnobs_join(UNIT FOLDER...) puts more folders into one, for the targets of the current directory.
macro(pbnobs_join unit)
  foreach(folder ${ARGN})
    set(pbnobs_joins_${folder} ${unit})
  endforeach()
endmacro()
function(pbnobs_unit_of result source)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(RELATIVE_PATH source)
  if(source MATCHES "^(engines/)?([^/]+)/")
    set(unit ${CMAKE_MATCH_2})
    if(DEFINED pbnobs_joins_${unit})
      set(unit ${pbnobs_joins_${unit}})
    endif()
    set(${result} ${unit} PARENT_SCOPE)
  else()
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    set(${result} ${folder} PARENT_SCOPE)
  endif()
endfunction()

# Each unit is compiled in one go, but for the files named after the target. Most of the compile time
# goes to the same few headers, so that is three times as fast. CMAKE_UNITY_BUILD=OFF turns it off.
function(pbnobs_unity_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endif()
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    pbnobs_unit_of(unit ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
  if(ARGN)
    set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endfunction()

# PBNOBS_QUICK_BUILD precompiles the common headers, and optimises each target only as far as pays.
# Code is hot if a search or a large input spends its time there, and otherwise cold.
set(pbnobs_hot_options "$<$<CONFIG:Release>:-O2;$<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>>")
set(pbnobs_precompiled ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
set(pbnobs_cold_options "$<IF:$<CONFIG:Release>,-O1,-O0>")

# pbnobs_build_quickly(TARGET OPTIONS [HEADER...]). A precompiled header is valid only for the
# options that it was compiled with, so the options go by target.
function(pbnobs_build_quickly target options)
  if(NOT PBNOBS_QUICK_BUILD)
    return()
  endif()
  # By default GCC collects its garbage from 128 MiB on, which every unit passes several times.
  target_compile_options(${target} PRIVATE "${options}"
                         $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>)
  if(ARGN)
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
endfunction()
