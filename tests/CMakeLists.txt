find_package(doctest REQUIRED)

add_compile_options($<$<CONFIG:Release>:-O1>)
add_compile_definitions(DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

add_library(test_main OBJECT support/main.cpp support/files.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest kaustik_math)
target_compile_definitions(test_main PRIVATE KAUSTIK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One program per folder, since each process that loads OpenImageIO is slow to start. Cases in the doctest suite "slow"
# get the CTest label "slow", which the sanitizer preset skips.
function(kaustik_tests folder library)
    add_executable(test_${folder})
    kaustik_sources(test_${folder} ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    target_link_libraries(test_${folder} PRIVATE test_main ${library})
    add_test(NAME ${folder} COMMAND test_${folder} --test-suite-exclude=slow)
    add_test(NAME ${folder}-slow COMMAND test_${folder} --test-suite=slow)
    set_tests_properties(${folder}-slow PROPERTIES LABELS slow)
endfunction()

kaustik_tests(accel kaustik_accel)
kaustik_tests(materials kaustik_materials)
kaustik_tests(renderer "kaustik_integrators;ZLIB::ZLIB")
kaustik_tests(integrators kaustik_integrators)
kaustik_tests(tools kaustik_cli)
add_dependencies(test_tools kaustik)
kaustik_tests(library "Kaustik::kaustik;TBB::tbb")

# The cluster tests pass Open MPI's own options to mpirun.
if(MPI_CXX_LIBRARY_VERSION_STRING MATCHES "Open MPI" AND TARGET kaustik_mpi)
    kaustik_tests(cluster kaustik_cli)
    target_compile_definitions(test_cluster PRIVATE KAUSTIK_MPIRUN="${MPIEXEC_EXECUTABLE}")
    add_dependencies(test_cluster kaustik)
endif()

# These use the built programs from outside.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
set(system_tests docs install layout wide)
if(KAUSTIK_CHECK_ODR)
    list(APPEND system_tests one_definition)
endif()
foreach(name ${system_tests})
    add_test(NAME ${name} COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/system/${name}_test.py)
    set_tests_properties(${name} PROPERTIES LABELS slow ENVIRONMENT KAUSTIK_BUILD=${PROJECT_BINARY_DIR})
endforeach()
