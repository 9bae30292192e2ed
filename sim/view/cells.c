#include "sim/view/cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/decimal.h"
#include "sim/base/text.h"
#include "sim/base/utf8.h"

/* Spreadsheets skip leading blanks before they look for a formula's first sign. */
static bool looks_like_formula(const char *text) {
    char first = text[strspn(text, " \t\r\n")];
    return text[0] == '\t' || text[0] == '\r' || (first != '\0' && strchr("=+-@", first) != NULL);
}

/* A file is often shown on a terminal too, so control characters other than blanks are spelt out.
 * Returns the bytes that the character takes. */
static int add_character(Buffer *line, const char *text) {
    uint32_t code = 0;
    int length = utf8_read(text, &code);
    bool controls =
        (code < ' ' && strchr("\t\r\n", *text) == NULL) || (code >= 0x7f && code < 0xa0);
    if (length > 0 && !controls) {
        buffer_add(line, code == '"' ? "\"" : "");
        buffer_append(line, text, (size_t)length);
        return length;
    }
    OWNED char *spelt = text_printable((char[]){text[0], (char)(length > 1 ? text[1] : 0), '\0'});
    buffer_add(line, spelt);
    return length > 0 ? length : 1;
}

static void add_text(Buffer *line, const char *text) {
    /* Some locales split cells at semicolons or tabs, so those are quoted too. */
    bool quoted = text[strcspn(text, "\",;\t\r\n")] != '\0';
    buffer_add(line, quoted ? "\"" : "");
    buffer_add(line, looks_like_formula(text) ? "'" : "");
    while (*text != '\0') {
        text += add_character(line, text);
    }
    buffer_add(line, quoted ? "\"" : "");
}

void cells_add_line(Buffer *line, const Field *fields, int count) {
    for (const Field *field = fields; field < fields + count; field++) {
        buffer_add(line, field > fields ? "," : "");
        if (field->kind == FIELD_INTEGER) {
            buffer_add_int(line, field->integer);
        } else if (field->kind == FIELD_REAL && !isnan(field->real)) {
            buffer_add(line, decimal_exact(field->real).text);
        } else if (field->kind == FIELD_TEXT) {
            add_text(line, field->text);
        }
    }
}
