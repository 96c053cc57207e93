# One Debian package for each component. dpkg-shlibdeps works out which shared libraries they need.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME kaustik)

# The changelog is signed by the maintainer.
file(STRINGS docs/changelog signatures REGEX "^ -- ")
string(REGEX MATCH "[^ -][^>]*>" maintainer "${signatures}")
set(CPACK_PACKAGE_CONTACT "${maintainer}" CACHE STRING "The maintainer of the packages, as NAME <ADDRESS>")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/docs/LICENSE)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "offline, physically based renderer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME kaustik)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS kaustik-mpi)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The kaustik command, with its manual and example scenes.")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME kaustik-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "kaustik (= ${PROJECT_VERSION}), openmpi-bin")
set(CPACK_DEBIAN_MPI_DESCRIPTION "Lets kaustik spread its work over the ranks of mpirun.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libkaustik-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
string(JOIN ", " CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "kaustik (= ${PROJECT_VERSION})" libassimp-dev libembree-dev
       libfmt-dev libimath-dev libopenexr-dev libpng-dev libpugixml-dev libtbb-dev libtinygltf-dev
       libtinyobjloader-dev libturbojpeg0-dev libxxhash-dev pkg-config zlib1g-dev)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The header, static libraries and CMake package for programs that use Kaustik.")

# Debian wants the licence and the changelog in a folder named after each package.
set(changelog ${PROJECT_BINARY_DIR}/generated/changelog.gz)
add_custom_command(OUTPUT ${changelog} COMMAND gzip -9nc ${PROJECT_SOURCE_DIR}/docs/changelog > ${changelog}
                   DEPENDS docs/changelog)
target_sources(installable PRIVATE ${changelog})
function(kaustik_install_notices component package)
    install(FILES docs/LICENSE DESTINATION ${share}/doc/${package} RENAME copyright COMPONENT ${component})
    install(FILES ${changelog} DESTINATION ${share}/doc/${package} COMPONENT ${component})
endfunction()
kaustik_install_notices(program kaustik)
kaustik_install_notices(library libkaustik-dev)
if(TARGET kaustik_mpi)
    kaustik_install_notices(mpi kaustik-mpi)
endif()

include(CPack)
