/* Putting text into terminals, pages, SVG and JSON so that it stays text. */
#ifndef SIM_VIEW_MARKUP_H
#define SIM_VIEW_MARKUP_H

#include "sim/base/buffer.h"
#include "store/field.h"

/* For a terminal: as text_printable gives it. Takes any bytes. */
void markup_plain(Buffer *out, const char *text);
/* For an element's content or a quoted attribute, in HTML or XML. Takes any bytes. */
void markup_text(Buffer *out, const char *text);
/* <tag>text</tag>. `tag` is ours, and may have attributes after a space. */
void markup_element(Buffer *out, const char *tag, const char *text);

/* Appends `lead`, such as a key, and a JSON value that may also stand inside a script element.
 * Takes UTF-8. A real number has as few digits as read back the same, and is null unless finite. */
void markup_json(Buffer *out, const char *lead, Field value);
void markup_json_string(Buffer *out, const char *lead, const char *text);

typedef struct {
    const char *mark; /* such as "{{title}}"; NULL ends a list */
    void (*add)(Buffer *out, const char *content);
    const char *content;
} Slot;

/* Appends `template` with each mark replaced by its content, which is not searched for more. */
void markup_fill(Buffer *out, const char *template, const Slot *slots);

#endif
