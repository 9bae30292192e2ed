#include "store/rows.h"

#include <math.h>
#include <string.h>

#include "sim/base/decimal.h"
#include "sim/base/utf8.h"

/* Controls and direction overrides are escaped, since JSON is often read on a terminal. */
static bool needs_escape(uint32_t code) {
    return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

static void add_escaped(Buffer *json, const char *text) {
    while (*text != '\0') {
        uint32_t code = 0;
        int length = utf8_read(text, &code);
        if (length == 0 || needs_escape(code)) {
            buffer_printf(json, "\\u%04x", length == 0 ? 0xfffd : (unsigned)code);
        } else {
            buffer_add(json, code == '"' || code == '\\' ? "\\" : "");
            buffer_append(json, text, (size_t)length);
        }
        text += length > 0 ? length : 1;
    }
}

static void add_field(Buffer *json, const Field *field) {
    if (field->kind == FIELD_INTEGER) {
        buffer_add_int(json, field->integer);
    } else if (field->kind == FIELD_REAL && isfinite(field->real)) {
        DecimalText number = decimal_exact(field->real);
        buffer_add(json, number.text);
        buffer_add(json, strpbrk(number.text, ".e") == NULL ? ".0" : "");
    } else if (field->kind == FIELD_TEXT) {
        buffer_add(json, "\"");
        add_escaped(json, field->text);
        buffer_add(json, "\"");
    } else {
        buffer_add(json, "null");
    }
}

static bool is_repeated(const Row *row, int column) {
    for (int c = 0; c < column; c++) {
        if (strcmp(row->names[c], row->names[column]) == 0) {
            return true;
        }
    }
    return false;
}

void row_add_json_members(Buffer *json, const Row *row) {
    for (int c = 0; c < row->count; c++) {
        buffer_add(json, c > 0 ? ",\"" : "\"");
        add_escaped(json, row->names[c]);
        if (is_repeated(row, c)) {
            buffer_printf(json, ":%d", c + 1);
        }
        buffer_add(json, "\":");
        add_field(json, &row->fields[c]);
    }
}
