/* "shows", "hides" and "never": a piece of text anywhere in a row. */
#include "spec/pattern.h"
#include "spec/screen_text.h"
#include "support/safe_text.h"

#include <string.h>

typedef struct {
    unsigned row;
    unsigned column;
    cell_marks marks;
} text_position;

static bool read_text(expectation *self, failure *why) {
    const char *key = self->kind->key;
    if (!cJSON_IsString(self->value)) {
        return document_fail(self->file, self->value, why, "\"%s\" takes a text or a list of texts", key);
    }
    const pattern *wanted = self->data;
    if (!pattern_parse(self->data, self->value->valuestring, why)) {
        return document_locate(self->file, self->value, why);
    }
    for (size_t i = 0; i < wanted->length; i++) {
        if (wanted->tokens[i] != ANY_RUN && wanted->tokens[i] != ANY_CHARACTER) {
            return true;
        }
    }
    return document_fail(self->file, self->value, why, "\"%s\" needs some text: any screen shows \"%s\"", key,
                         self->value->valuestring);
}

/* Text that is longer than a row could never be seen, and "never" would pass for nothing. */
static bool fits(const expectation *self, const lcdemu *lcd, failure *why) {
    const pattern *wanted = self->data;
    const lcdemu_panel *panel = &lcdemu_get_config(lcd)->panel;
    size_t length = 0;
    for (size_t i = 0; i < wanted->length; i++) {
        length += wanted->tokens[i] != ANY_RUN;
    }
    return length <= panel->columns ||
           document_fail(self->file, self->value, why, "\"%s\" is longer than a row of the %s panel",
                         self->value->valuestring, panel->name);
}

static bool look_for(const expectation *self, const view *seen, text_position *found) {
    for (unsigned row = 0; row < seen->screen.rows; row++) {
        if (self->kind->throughout && (seen->searched_rows >> row & 1)) {
            continue;
        }
        const shown_row shown = row_of(seen->lcd, &seen->screen, row);
        size_t first;
        size_t end;
        if (pattern_find(self->data, &shown, &first, &end)) {
            *found = (text_position){.row = row, .column = column_of(seen, row, shown.cells[first])};
            for (size_t i = first; i < end; i++) {
                found->marks.rows[row] |= UINT64_C(1) << column_of(seen, row, shown.cells[i]);
            }
            return true;
        }
    }
    return false;
}

static bool is_shown(const expectation *self, const view *seen) {
    text_position found;
    return look_for(self, seen, &found);
}

static bool is_hidden(const expectation *self, const view *seen) {
    return !is_shown(self, seen);
}

static void explain(const expectation *self, const view *seen, FILE *out) {
    text_position found = {0};
    const bool shown = look_for(self, seen, &found);
    fputc('"', out);
    print_safely(out, self->value->valuestring);
    fputs(shown ? "\" is shown, and should not be\n" : "\" is not shown\n", out);
    print_screen(seen, NULL, &found.marks, out);
    if (shown) {
        print_cell(seen, found.row, found.column, out);
        fputs(".\n", out);
        last_writes_tell_cell(seen->past, seen->lcd, &seen->screen.cells[found.row][found.column], out);
    } else {
        print_if_off(seen, out);
    }
}

static proof_value worth_of_shows(const expectation *self, const lcdemu *lcd, bool text_was_shown, failure *why) {
    (void)lcd;
    (void)text_was_shown;
    const char *text = self->value->valuestring;
    fail(why, "this cannot fail, since even a blank screen shows \"%s\"", text);
    return text[strspn(text, " ?*")] != '\0' ? PROVES_SOMETHING : PROVES_NOTHING;
}

static proof_value worth_of_absence(const expectation *self, const lcdemu *lcd, bool text_was_shown, failure *why) {
    const pattern *wanted = self->data;
    const lcdemu_rom *rom = lcdemu_config_rom(lcdemu_get_config(lcd));
    for (size_t i = 0; i < wanted->length; i++) {
        const uint32_t token = wanted->tokens[i];
        if (token != ANY_RUN && token != ANY_CHARACTER && token != ANY_DIGIT && !rom_can_show(rom, token)) {
            char character[PATTERN_TEXT_SIZE];
            fail(why, "\"%s\" cannot fail, since ROM %s has no '%s'", self->kind->key, lcdemu_rom_describe(rom)->name,
                 pattern_text(&(pattern){1, {token}}, character));
            return PROVES_NOTHING;
        }
    }
    const bool graphic = lcdemu_get_config(lcd)->panel.graphic;
    fail(why, "\"%s\" looks only at text, and the run never shows any%s", self->kind->key,
         graphic ? "; compare graphics with \"image\"" : "");
    return text_was_shown ? PROVES_SOMETHING : graphic ? PROVES_NOTHING : PROVES_LITTLE;
}

static bool always(const expectation *self) {
    (void)self;
    return true;
}

#define TEXT_KIND                                                                                                      \
    .data_size = sizeof(pattern), .takes_list = true, .read = read_text, .prepare = fits, .explain = explain

const expectation_kind shows_expectation = {TEXT_KIND, .key = "shows", .holds = is_shown,
                                            .judge_worth = worth_of_shows};
const expectation_kind hides_expectation = {TEXT_KIND, .key = "hides", .holds = is_hidden,
                                            .judge_worth = worth_of_absence, .expects_a_gap = always};
const expectation_kind never_expectation = {TEXT_KIND, .key = "never", .holds = is_hidden,
                                            .judge_worth = worth_of_absence, .throughout = true};
