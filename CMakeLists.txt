cmake_minimum_required(VERSION 3.20)
project(evencut LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# Each folder is compiled as one unit, since most of the time goes to the standard library's
# templates. So names that are private to a file must still differ within its folder.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile each folder as one unit")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

if(MSVC)
  # Comments hold mathematical symbols, and a whole folder can exceed an object's sections.
  add_compile_options(/utf-8 /bigobj)
elseif(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # Round each product, as x86-64 does, instead of fusing it with a sum.
  add_compile_options(-ffp-contract=off)
endif()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS native/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/native/(bindings|tests)/[^/]*$")
add_library(evencut_core STATIC ${core_sources})
set_target_properties(evencut_core PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source ${core_sources})
  string(REGEX REPLACE ".*/([^/]*)/[^/]*$" "\\1" folder "${source}")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${folder}")
endforeach()
target_include_directories(evencut_core PUBLIC native)
find_package(Threads REQUIRED)
target_link_libraries(evencut_core PUBLIC Threads::Threads)
if(NOT MSVC)
  target_compile_options(evencut_core PRIVATE -Wall -Wextra)
endif()

if(SKBUILD)
  find_package(Python 3.11 REQUIRED
    COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
  find_package(nanobind CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS native/bindings/*.cpp)
  nanobind_add_module(_compiled STABLE_ABI ${binding_sources})
  target_link_libraries(_compiled PRIVATE evencut_core)
  install(TARGETS _compiled LIBRARY DESTINATION evencut/_native)
else()
  # A plain CMake build is the native tests, which `make sanitize` runs.
  file(GLOB test_sources CONFIGURE_DEPENDS native/tests/*.cpp)
  add_executable(native_tests ${test_sources})
  target_link_libraries(native_tests PRIVATE evencut_core)
endif()
