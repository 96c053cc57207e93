add_subdirectory(base)

kaustik_library(kaustik_materials base)
target_link_libraries(kaustik_materials PUBLIC kaustik_base)
