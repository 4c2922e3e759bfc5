# Several standard libraries accept -std=c++20 and lack parts of it. Say so before the build does.
include(CheckCXXSourceCompiles)

function(pbnobs_needs name feature header statement)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_REQUIRED_QUIET ON)
  check_cxx_source_compiles("#include <${header}>\nint main() { ${statement} }" PBNOBS_HAS_${name})
  if(NOT PBNOBS_HAS_${name})
    unset(PBNOBS_HAS_${name} CACHE)
    message(FATAL_ERROR
      "pbnobs needs ${feature}, which ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} with "
      "this standard library lacks. Use GCC 11 or later, or Clang 14 or later with the libstdc++ of "
      "such a GCC; set CMAKE_CXX_COMPILER in a fresh build folder to choose one.")
  endif()
endfunction()

pbnobs_needs(STOP_TOKEN "std::stop_token and std::jthread" thread
             "return sizeof(std::jthread) == sizeof(std::stop_token);")
pbnobs_needs(FROM_CHARS "floating-point std::from_chars" charconv
             "double x; char text[1]{}; std::from_chars(text, text + 1, x);")
pbnobs_needs(ATOMIC_REF "std::atomic_ref" atomic "int x = 0; return std::atomic_ref<int>(x).load();")
