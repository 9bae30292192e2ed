#include "sim/base/utf8.h"

#include <unistr.h>
#include <uniwidth.h>

int utf8_read(const char *text, uint32_t *code) {
    int length = u8_strmbtouc(code, (const uint8_t *)text);
    return length > 0 ? length : 0;
}

int utf8_width(const char *text) {
    return u8_strwidth((const uint8_t *)text, "UTF-8");
}
