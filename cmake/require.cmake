# Collects the libraries that are missing, so that one message names the packages of them all.
set(pbnobs_lacking_packages)
set(pbnobs_lacking_libraries)

macro(pbnobs_lacks package library)
  list(APPEND pbnobs_lacking_packages ${package})
  list(APPEND pbnobs_lacking_libraries ${library})
endmacro()

# pbnobs_find(DEBIAN_PACKAGE NAME [more arguments of find_package])
macro(pbnobs_find package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    pbnobs_lacks(${package} ${name})
  endif()
endmacro()

function(pbnobs_stop_if_lacking)
  if(pbnobs_lacking_packages)
    list(JOIN pbnobs_lacking_libraries ", " libraries)
    list(JOIN pbnobs_lacking_packages " " packages)
    message(FATAL_ERROR "pbnobs needs ${libraries}, which it did not find in a version that it can "
                        "use. On Debian:\n  apt-get install ${packages}\n")
  endif()
endfunction()
