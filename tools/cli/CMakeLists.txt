kaustik_library(kaustik_cli)
target_link_libraries(kaustik_cli PUBLIC kaustik_integrators kaustik_metrics PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Nothing here is per ray, and these files are the slowest to optimise.
target_compile_options(kaustik_cli PRIVATE $<$<CONFIG:Release>:-O1>)

set(mpi "not built")
if(MPI_CXX_FOUND)
    kaustik_module(mpi cluster/module/mpi.cpp kaustik_math MPI::MPI_CXX)
    add_dependencies(kaustik_cli kaustik_mpi)
    # Debian links its MPI libraries into the loader's own folders, and forbids a run path to where they really are.
    if(CMAKE_LIBRARY_ARCHITECTURE AND MPI_CXX_LIBRARIES MATCHES "^/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/")
        set_target_properties(kaustik_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH OFF)
    endif()
    string(REGEX MATCH "^[^,\n]*" mpi "${MPI_CXX_LIBRARY_VERSION_STRING}")
endif()

string(JOIN ", " libraries "Assimp ${assimp_VERSION}" "CLI11 ${CLI11_VERSION}" "Embree ${embree_VERSION}"
       "fmt ${fmt_VERSION}" "Highway ${hwy_VERSION}" "Imath ${Imath_VERSION}" "libpng ${PNG_VERSION_STRING}"
       "nlohmann/json ${nlohmann_json_VERSION}" "oneTBB ${TBB_VERSION}"
       "OpenEXR ${OpenEXR_VERSION}" "OpenImageIO ${OpenImageIO_VERSION}" "pugixml ${pugixml_VERSION}"
       "TinyGLTF ${tinygltf_VERSION}" "tinyobjloader ${tinyobjloader_VERSION}"
       "TurboJPEG ${turbojpeg_VERSION}" "xxHash ${xxhash_VERSION}")
set_property(
    SOURCE shared/version.cpp
    PROPERTY COMPILE_DEFINITIONS KAUSTIK_VERSION="${PROJECT_VERSION}" KAUSTIK_LIBRARIES="${libraries}"
             KAUSTIK_MPI="${mpi}" KAUSTIK_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")

# The reports' HTML, CSS and JavaScript go into the program as strings.
file(GLOB assets CONFIGURE_DEPENDS report/assets/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${assets})
foreach(asset ${assets})
    cmake_path(GET asset FILENAME name)
    file(READ ${asset} text)
    string(APPEND asset_entries "\n{\"${name}\", R\"asset(${text})asset\"},")
endforeach()
configure_file(report/assets.cpp.in assets.cpp @ONLY)
target_sources(kaustik_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
