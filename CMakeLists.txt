cmake_minimum_required(VERSION 3.25)
project(Kaustik VERSION 0.1.0 DESCRIPTION "An offline, physically based renderer" LANGUAGES CXX)

option(KAUSTIK_WERROR "Treat compiler warnings as errors" OFF)
option(KAUSTIK_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(KAUSTIK_CHECK_ODR "Keep what the test of the one-definition rule needs in each object; needs GCC" OFF)
option(KAUSTIK_FUZZ "Build the libFuzzer targets; needs Clang" OFF)
option(KAUSTIK_MPI "Render across machines, if MPI is found" ON)
option(KAUSTIK_WHOLE_TARGETS "In a unity build, compile each target as one unit: quickest from cold" OFF)
option(KAUSTIK_TESTS "Build the tests" ON)
option(KAUSTIK_BENCHMARKS "Build the benchmarks" ON)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

include(GNUInstallDirs)
include(tools/cmake/dependencies.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
# OpenImageIO's CMake package insists on its command-line tools being installed; its pkg-config file does not.
pkg_check_modules(OpenImageIO REQUIRED IMPORTED_TARGET OpenImageIO)
if(KAUSTIK_MPI)
    set(MPI_CXX_SKIP_MPICXX ON)
    set(MPI_DETERMINE_LIBRARY_VERSION ON)
    find_package(MPI COMPONENTS CXX)
endif()

# Programs find the modules on their run path: in the build tree, and here once installed. It is the older kind of run
# path, which also counts when a sanitizer's library calls dlopen on the program's behalf.
set(KAUSTIK_MODULE_DIR ${CMAKE_INSTALL_LIBDIR}/kaustik-${PROJECT_VERSION})
set(CMAKE_BUILD_RPATH $ORIGIN ${PROJECT_BINARY_DIR})
add_link_options(LINKER:--disable-new-dtags)

# Fused multiply-adds stay explicit, so that results do not depend on what the optimiser chose to fuse.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -fno-math-errno -ffp-contract=off)
if(KAUSTIK_WERROR)
    add_compile_options(-Werror)
endif()
if(KAUSTIK_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    # UBSan tells types apart by address, so modules must see those of the program.
    add_link_options(-fsanitize=address,undefined -rdynamic)
endif()
if(KAUSTIK_CHECK_ODR)
    # Programs link the ordinary code. Only tests/system/one_definition_test.py pays for link-time optimisation.
    add_compile_options(-flto -ffat-lto-objects)
    add_link_options(-fno-lto)
endif()
if(KAUSTIK_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Gives a target every source file under a folder, but for any subfolders named after it. With CMAKE_UNITY_BUILD each
# subfolder compiles as one unit, or the whole target does, so file-local names must be unique within a target.
function(kaustik_sources target folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "(^|/)(module|wide)/")
    foreach(excluded ${ARGN})
        list(FILTER sources EXCLUDE REGEX "^${excluded}/")
    endforeach()
    target_sources(${target} PRIVATE ${sources})
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(source ${sources})
        if(NOT KAUSTIK_WHOLE_TARGETS)
            cmake_path(GET source PARENT_PATH group)
        endif()
        string(MAKE_C_IDENTIFIER "in_${group}" unit)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
    endforeach()
endfunction()

function(kaustik_library name)
    add_library(${name} STATIC)
    kaustik_sources(${name} ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
    target_link_libraries(${name} PUBLIC kaustik_math)
endfunction()

# CMake pads the run path of a file that it will rewrite on installing with empty entries, which the loader reads as the
# working folder. So what is installed is linked with its final run path from the start.
function(kaustik_link_as_installed target)
    set_target_properties(${target} PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH_USE_LINK_PATH ON)
endfunction()

# A source in a folder named module/ becomes kaustik-NAME.so, which `load_module` loads when it is first needed.
function(kaustik_module name source)
    add_library(kaustik_${name} MODULE ${source})
    target_link_libraries(kaustik_${name} PRIVATE ${ARGN})
    set_target_properties(
        kaustik_${name} PROPERTIES PREFIX "" OUTPUT_NAME kaustik-${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                   UNITY_BUILD OFF)
    kaustik_link_as_installed(kaustik_${name})
endfunction()

include(tools/cmake/wide.cmake)

add_subdirectory(accel)
add_subdirectory(materials)
add_subdirectory(renderer)
add_subdirectory(integrators)
add_subdirectory(tools)
include(tools/cmake/install.cmake)
include(tools/cmake/package.cmake)
if(KAUSTIK_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
if(KAUSTIK_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
