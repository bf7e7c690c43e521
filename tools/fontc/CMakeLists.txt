add_executable(lcdemu_fontc fontc.c lines.c output.c read.c write.c)
target_include_directories(lcdemu_fontc PRIVATE ${PROJECT_SOURCE_DIR}/emu ${PROJECT_SOURCE_DIR}/emu/include)
lcdemu_warnings(lcdemu_fontc)
