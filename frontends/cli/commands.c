#include "cli/command.h"

const command *command_at(size_t index) {
    static const command *const commands[] = {
        &watch_command, &render_command, &decode_command,  &check_command,
        &test_command,  &list_command,   &explain_command,
    };
    return index < sizeof commands / sizeof commands[0] ? commands[index] : NULL;
}
