# A program outside the project: against the installed package, or with PBNOBS_URL from git.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(PBNOBS_URL)
  include(FetchContent)
  FetchContent_Declare(pbnobs GIT_REPOSITORY ${PBNOBS_URL} GIT_TAG ${PBNOBS_TAG})
  FetchContent_MakeAvailable(pbnobs)
else()
  find_package(pbnobs REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE pbnobs::pbnobs)

# The library must link into a shared object too, as it does in a plug-in.
add_library(consumer_shared SHARED main.cpp)
target_link_libraries(consumer_shared PRIVATE pbnobs::pbnobs)
target_link_options(consumer_shared PRIVATE LINKER:--no-undefined)
