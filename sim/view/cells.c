#include "sim/view/cells.h"

#include <math.h>
#include <string.h>

#include "sim/base/decimal.h"

/* Spreadsheets skip leading blanks before they look for a formula's first sign. */
static bool looks_like_formula(const char *text) {
    char first = text[strspn(text, " \t\r\n")];
    return text[0] == '\t' || text[0] == '\r' || (first != '\0' && strchr("=+-@", first) != NULL);
}

void cells_add_text(Buffer *line, const char *text) {
    /* Some locales split cells at semicolons or tabs, so those are quoted too. */
    bool quoted = text[strcspn(text, "\",;\t\r\n")] != '\0';
    buffer_add(line, quoted ? "\"" : "");
    buffer_add(line, looks_like_formula(text) ? "'" : "");
    for (; *text != '\0'; text++) {
        buffer_add(line, *text == '"' ? "\"" : "");
        buffer_append(line, text, 1);
    }
    buffer_add(line, quoted ? "\"" : "");
}

void cells_add_number(Buffer *line, double value) {
    buffer_add(line, isnan(value) ? "" : decimal_exact(value).text);
}
