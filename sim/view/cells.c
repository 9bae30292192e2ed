#include "sim/view/cells.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    char text[32] = "";
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG && !isnan(value); digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    buffer_add(line, text);
}
