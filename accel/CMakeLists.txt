# math/ is headers only, so modules can use it without linking a library.
add_library(kaustik_math INTERFACE)
target_include_directories(kaustik_math INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(kaustik_math INTERFACE Imath::Imath)

kaustik_library(kaustik_accel)
target_link_libraries(kaustik_accel PRIVATE embree TBB::tbb)
target_compile_definitions(kaustik_accel PRIVATE KAUSTIK_EMBREE_VERSION=${embree_VERSION_MAJOR})
