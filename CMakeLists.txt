cmake_minimum_required(VERSION 3.20)
project(evencut LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS native/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/native/(bindings|tests)/[^/]*$")
add_library(evencut_core STATIC ${core_sources})
target_include_directories(evencut_core PUBLIC native)
find_package(Threads REQUIRED)
target_link_libraries(evencut_core PUBLIC Threads::Threads)
# Parsing these would take a third of the build.
target_precompile_headers(evencut_core PRIVATE
  <algorithm> <array> <atomic> <cmath> <functional> <numeric> <optional> <queue> <random> <ranges>
  <span> <stdexcept> <string> <unordered_map> <vector>)
if(NOT MSVC)
  target_compile_options(evencut_core PRIVATE -Wall -Wextra)
endif()

if(SKBUILD)
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(nanobind CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS native/bindings/*.cpp)
  nanobind_add_module(_compiled ${binding_sources})
  target_link_libraries(_compiled PRIVATE evencut_core)
  install(TARGETS _compiled LIBRARY DESTINATION evencut/_native)
else()
  # A plain CMake build is the native tests, which `make sanitize` runs.
  file(GLOB test_sources CONFIGURE_DEPENDS native/tests/*.cpp)
  add_executable(native_tests ${test_sources})
  target_link_libraries(native_tests PRIVATE evencut_core)
  target_precompile_headers(native_tests PRIVATE <algorithm> <functional> <random> <ranges> <vector>)
endif()
