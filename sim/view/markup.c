#include "sim/view/markup.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/decimal.h"
#include "sim/base/text.h"

void markup_plain(Buffer *out, const char *text) {
    OWNED char *printable = text_printable(text);
    buffer_add(out, printable);
}

void markup_text(Buffer *out, const char *text) {
    OWNED char *printable = text_printable(text);
    for (const char *at = printable; *at != '\0'; at++) {
        if (strchr("&<>\"'", *at) != NULL) {
            buffer_printf(out, "&#%d;", *at);
        } else if (strncmp(at, "\uFFFE", 3) == 0 || strncmp(at, "\uFFFF", 3) == 0) {
            buffer_add(out, "\uFFFD"); /* valid UTF-8, but not XML */
            at += 2;
        } else {
            buffer_append(out, at, 1);
        }
    }
}

void markup_element(Buffer *out, const char *tag, const char *text) {
    buffer_printf(out, "<%s>", tag);
    markup_text(out, text);
    buffer_printf(out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void markup_json_string(Buffer *out, const char *lead, const char *text) {
    buffer_add(out, lead);
    buffer_add(out, "\"");
    for (const char *at = text; *at != '\0'; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte == '"' || byte == '\\') {
            buffer_printf(out, "\\%c", byte);
        } else if (byte < ' ' || byte == '<' || byte == 0x7f) {
            buffer_printf(out, "\\u%04x", byte);
        } else if (byte == 0xc2 && (unsigned char)at[1] >= 0x80 && (unsigned char)at[1] < 0xa0) {
            buffer_printf(out, "\\u%04x", (unsigned char)*++at); /* a terminal's C1 controls */
        } else {
            buffer_append(out, at, 1);
        }
    }
    buffer_add(out, "\"");
}

void markup_json(Buffer *out, const char *lead, Field value) {
    buffer_add(out, lead);
    if (value.kind == FIELD_TEXT) {
        markup_json_string(out, "", value.text);
    } else if (value.kind == FIELD_INTEGER) {
        buffer_add_int(out, value.integer);
    } else {
        buffer_add(out, value.kind == FIELD_REAL && isfinite(value.real)
                            ? decimal_exact(value.real).text
                            : "null");
    }
}

void markup_fill(Buffer *out, const char *template, const Slot *slots) {
    while (*template != '\0') {
        const Slot *slot = slots;
        while (slot->mark != NULL && strncmp(template, slot->mark, strlen(slot->mark)) != 0) {
            slot++;
        }
        if (slot->mark != NULL) {
            slot->add(out, slot->content);
            template += strlen(slot->mark);
        } else {
            buffer_append(out, template ++, 1);
        }
    }
}
