# How the sources of a target are gathered into translation units.

# The sources of a target that have this file name, in whichever folder they stand.
function(pbnobs_find_source result target name)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "(^|/)${name}$")
  if(NOT sources)
    message(FATAL_ERROR "${target} has no source named ${name}")
  endif()
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# The unit of a source is its top folder: io/text/csv.cpp belongs to io. Each engine is a unit of its own.
function(pbnobs_unit_of result source)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(RELATIVE_PATH source)
  if(source MATCHES "^(engines/)?([^/]+)/")
    set(${result} ${CMAKE_MATCH_2} PARENT_SCOPE)
  else()
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    set(${result} ${folder} PARENT_SCOPE)
  endif()
endfunction()

# With CMAKE_UNITY_BUILD, each unit is compiled in one go, but for the files named after the target.
# Most of the compile time goes to the same few headers, so that is three times as fast.
function(pbnobs_unity_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    pbnobs_unit_of(unit ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
  endforeach()
  foreach(name ${ARGN})
    pbnobs_find_source(alone ${target} ${name})
    set_source_files_properties(${alone} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
endfunction()
