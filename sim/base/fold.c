#include "sim/base/fold.h"

#include <unicase.h>
#include <unictype.h>

#include "sim/base/buffer.h"
#include "sim/base/utf8.h"

char *fold_text(const char *text) {
    /* A log has millions of cells, and nearly all are ASCII. */
    char *plain = alloc_string(text);
    for (char *at = plain; (unsigned char)*at < 0x80; at++) {
        if (*at == '\0') {
            return plain;
        }
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    }
    free(plain);
    OWNED Buffer visible = {0};
    for (int length = 0; *text != '\0'; text += length) {
        uint32_t code = 0;
        length = utf8_read(text, &code);
        length = length > 0 ? length : 1;
        if (!uc_is_property_default_ignorable_code_point(code)) {
            buffer_append(&visible, text, (size_t)length);
        }
    }
    /* Full case folding would make one person of Weiß and Weiss. The closing zero is mapped too. */
    uint8_t *folded = u8_tolower((const uint8_t *)buffer_text(&visible), visible.length + 1, NULL,
                                 UNINORM_NFKD, NULL, &(size_t){0});
    if (folded == NULL) {
        alloc_fail();
    }
    return (char *)folded;
}
