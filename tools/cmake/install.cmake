# Three components: the `program`, its optional `mpi` module, and the `library`.
include(CMakePackageConfigHelpers)

set(share ${CMAKE_INSTALL_DATADIR})
set(CMAKE_INSTALL_DOCDIR ${share}/doc/kaustik)
add_custom_target(installable ALL)
add_dependencies(installable kaustik kaustik_installed kaustik_library)

# Installs what a pipeline that starts with the built program prints.
function(kaustik_install_output path)
    set(output ${PROJECT_BINARY_DIR}/generated/${path})
    cmake_path(GET output PARENT_PATH folder)
    cmake_path(GET path PARENT_PATH destination)
    file(MAKE_DIRECTORY ${folder})
    add_custom_command(OUTPUT ${output} COMMAND kaustik ${ARGN} > ${output} DEPENDS kaustik)
    target_sources(installable PRIVATE ${output})
    install(FILES ${output} DESTINATION ${share}/${destination} COMPONENT program)
endfunction()

file(RELATIVE_PATH to_modules ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/kaustik-${PROJECT_VERSION})
# $ORIGIN lets the tree move, but needs /proc, which a chroot may lack.
set_property(TARGET kaustik_installed PROPERTY INSTALL_RPATH $ORIGIN/${to_modules} /usr/${KAUSTIK_MODULE_DIR})
install(TARGETS kaustik_installed COMPONENT program)
install(TARGETS kaustik_images DESTINATION ${KAUSTIK_MODULE_DIR} COMPONENT program)
if(TARGET kaustik_subdivision)
    install(TARGETS kaustik_subdivision DESTINATION ${KAUSTIK_MODULE_DIR} COMPONENT program)
endif()
kaustik_install_output(man/man1/kaustik.1.gz manual | gzip -9n)
kaustik_install_output(bash-completion/completions/kaustik completion bash)
kaustik_install_output(zsh/vendor-completions/_kaustik completion zsh)
kaustik_install_output(fish/vendor_completions.d/kaustik.fish completion fish)
kaustik_install_output(kaustik/scene.schema.json schema)
install(DIRECTORY scenes DESTINATION ${share}/kaustik COMPONENT program)
install(DIRECTORY docs/ TYPE DOC COMPONENT program PATTERN changelog EXCLUDE)

if(TARGET kaustik_mpi)
    install(TARGETS kaustik_mpi DESTINATION ${KAUSTIK_MODULE_DIR} COMPONENT mpi)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Kaustik)
install(TARGETS kaustik_library kaustik_cli kaustik_metrics kaustik_integrators kaustik_renderer kaustik_materials
                kaustik_base kaustik_accel kaustik_math
        EXPORT KaustikTargets DESTINATION ${KAUSTIK_MODULE_DIR} COMPONENT library)
install(DIRECTORY tools/library/kaustik TYPE INCLUDE COMPONENT library)
install(EXPORT KaustikTargets NAMESPACE Kaustik:: DESTINATION ${package_folder} COMPONENT library)
write_basic_package_version_file(KaustikConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES tools/cmake/KaustikConfig.cmake tools/cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/KaustikConfigVersion.cmake DESTINATION ${package_folder} COMPONENT library)
