#include "mech/detail.h"

#include <stdio.h>

void detail_add_real(Buffer *detail, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.12g", value);
    buffer_add(detail, text);
}

void detail_add_list(Buffer *detail, const Ints *list) {
    buffer_add(detail, "[");
    for (int i = 0; i < list->count; i++) {
        buffer_add(detail, i > 0 ? "," : "");
        buffer_add_int(detail, list->items[i]);
    }
    buffer_add(detail, "]");
}
