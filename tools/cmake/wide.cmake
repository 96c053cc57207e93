# A source in a folder named wide/ is compiled once for each instruction set, in the namespace kaustik::wide::ISA.
#
# Such an object also holds its own copies of inline functions from shared headers, which use the wider instructions.
# The linker might hand those to code that has to run on any processor. So the object is sealed: all symbols but those
# of its own namespace are made local to it.
find_package(hwy REQUIRED)

# With Clang, CMake's own choice may be lld, which cannot dissolve the groups that inline functions come in.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-prog-name=ld OUTPUT_VARIABLE KAUSTIK_GNU_LINKER
                OUTPUT_STRIP_TRAILING_WHITESPACE)

set(KAUSTIK_ISAS baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND KAUSTIK_ISAS avx2 avx512)
endif()
# accel/machine/isa.cpp asks the processor for the same.
set(KAUSTIK_FLAGS_avx2 -mavx2 -mbmi -mbmi2)
set(KAUSTIK_FLAGS_avx512 ${KAUSTIK_FLAGS_avx2} -mavx512f -mavx512vl -mavx512dq
                         -mavx512bw -mavx512cd -mprefer-vector-width=512)

# GCC would copy large records with string instructions, which are slow to start.
set(KAUSTIK_FLAGS_COPY $<$<CXX_COMPILER_ID:GNU>:-mstringop-strategy=libcall>)
list(APPEND KAUSTIK_FLAGS_avx2 ${KAUSTIK_FLAGS_COPY})
list(APPEND KAUSTIK_FLAGS_avx512 ${KAUSTIK_FLAGS_COPY})

function(kaustik_wide_source target source)
    foreach(isa ${KAUSTIK_ISAS})
        set(part ${target}_${isa})
        add_library(${part} OBJECT ${source})
        set_target_properties(${part} PROPERTIES UNITY_BUILD OFF)
        target_link_libraries(${part} PRIVATE kaustik_math hwy::hwy)
        target_compile_definitions(${part} PRIVATE KAUSTIK_ISA=${isa} HWY_COMPILE_ONLY_STATIC
                                                   HWY_DISABLE_PCLMUL_AES HWY_DISABLE_BMI2_FMA HWY_DISABLE_F16C)
        target_compile_options(${part} PRIVATE ${KAUSTIK_FLAGS_${isa}} $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
        set(sealed ${CMAKE_CURRENT_BINARY_DIR}/${part}.o)
        add_custom_command(
            OUTPUT ${sealed}
            COMMAND ${KAUSTIK_GNU_LINKER} -r --force-group-allocation $<TARGET_OBJECTS:${part}> -o ${sealed}
            COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=_ZN7kaustik4wide*${isa}*
                    --remove-section=.gnu.lto_* ${sealed}
            DEPENDS $<TARGET_OBJECTS:${part}>
            VERBATIM)
        target_sources(${target} PRIVATE ${sealed})
    endforeach()
    # Highway is headers, but for how it reports a failed assertion in a debug build.
    target_link_libraries(${target} PRIVATE $<$<CONFIG:Debug>:$<BUILD_INTERFACE:hwy::hwy>>)
endfunction()
