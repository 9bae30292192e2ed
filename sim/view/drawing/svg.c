#include "sim/view/drawing/svg.h"

#include <math.h>
#include <string.h>

#include "sim/base/utf8.h"
#include "sim/view/markup.h"

#define LETTER_WIDTH 6.75

enum { SWATCH_WIDTH = 28, FIRST_WIDE_CODE = 0x2e80 };

void svg_document(Buffer *out, double width, double height, const char *title, const Buffer *body,
                  const Buffer *numbers) {
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                  "viewBox=\"0 0 %.0f %.0f\" role=\"img\" font-size=\"12\" fill=\"" SVG_INK "\" "
                  "font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n",
                  width, height, width, height);
    markup_element(out, "title", title);
    if (numbers != NULL) {
        buffer_printf(out, "\n<metadata>%s</metadata>", buffer_text(numbers));
    }
    buffer_printf(out, "\n<rect width=\"%.0f\" height=\"%.0f\" fill=\"#ffffff\"/>\n%s</svg>\n",
                  width, height, buffer_text(body));
}

void svg_add_numbers(Buffer *numbers, const Field *fields, int count) {
    OWNED Buffer line = {0};
    cells_add_line(&line, fields, count);
    markup_text(numbers, line.bytes);
    buffer_add(numbers, "\n");
}

void svg_text(Buffer *out, Point at, const char *attributes, const char *text) {
    buffer_printf(out, "<text x=\"%.1f\" y=\"%.1f\"%s>", at.x, at.y, attributes);
    markup_text(out, text);
    buffer_add(out, "</text>\n");
}

double svg_text_width(const char *text) {
    double width = 0;
    while (*text != '\0') {
        uint32_t code = 0;
        int length = utf8_read(text, &code);
        width += length == 0 || code < ' '    ? 4 * LETTER_WIDTH /* shown as an escape */
                 : code >= FIRST_WIDE_CODE    ? 2 * LETTER_WIDTH
                 : code >= 'A' && code <= 'Z' ? 1.3 * LETTER_WIDTH
                                              : LETTER_WIDTH;
        text += length > 0 ? length : 1;
    }
    return width;
}

/* How many bytes fit: up to a space if there is one, and never part of a character. */
static size_t line_length(const char *text, double width) {
    OWNED Buffer line = {0};
    size_t last_space = 0;
    while (text[line.length] != '\0' && (line.length == 0 || svg_text_width(line.bytes) < width)) {
        do {
            buffer_append(&line, text + line.length, 1);
        } while ((text[line.length] & 0xc0) == 0x80);
        last_space =
            text[line.length] == ' ' || text[line.length] == '\0' ? line.length : last_space;
    }
    return last_space > 0 ? last_space : line.length;
}

double svg_paragraph(Buffer *out, Point at, double width, const char *attributes,
                     const char *text) {
    OWNED Buffer line = {0};
    while (*text != '\0') {
        buffer_clear(&line);
        buffer_append(&line, text, line_length(text, width));
        svg_text(out, at, attributes, line.bytes);
        text += line.length;
        text += strspn(text, " ");
        at.y += SVG_LINE_HEIGHT;
    }
    return at.y;
}

void svg_line(Buffer *out, Point from, Point to, const char *colour) {
    buffer_printf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", from.x, from.y, to.x,
                  to.y, colour);
}

void svg_path_step(Buffer *path, char command, Point to) {
    buffer_printf(path, "%c%.1f %.1f", command, to.x, to.y);
}

void svg_stroke(Buffer *out, const Buffer *path, const Look *look, double width) {
    if (path->length == 0) {
        return;
    }
    buffer_printf(out, "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"%g\"",
                  path->bytes, look->colour, width);
    if (look->dash[0] != '\0') {
        buffer_printf(out, " stroke-dasharray=\"%s\"", look->dash);
    }
    buffer_add(out, "/>\n");
}

void svg_marker(Buffer *out, Point at, const Look *look, double scale, const char *tip) {
    buffer_printf(out,
                  "<path transform=\"translate(%.1f %.1f) scale(%.2g)\" d=\"%s\" fill=\"%s\" "
                  "stroke=\"%s\">",
                  at.x, at.y, scale, look->marker, look->hollow ? "#ffffff" : look->colour,
                  look->colour);
    if (tip != NULL) {
        markup_element(out, "title", tip);
    }
    buffer_add(out, "</path>\n");
}

double svg_legend(Buffer *out, Point at, double width, const LegendEntry *entries, int count) {
    double column_width = 0;
    for (int i = 0; i < count; i++) {
        column_width = fmax(column_width, SWATCH_WIDTH + 16 + svg_text_width(entries[i].label));
    }
    int columns = count > 0 ? (int)fmax(1, width / column_width) : 1;
    OWNED Buffer swatch = {0};
    double foot = at.y;
    for (int i = 0; i < count; i++) {
        foot += i % columns == 0 ? SVG_LINE_HEIGHT : 0;
        Point left = {at.x + i % columns * column_width, foot - SVG_LINE_HEIGHT / 2.0};
        buffer_clear(&swatch);
        svg_path_step(&swatch, 'M', left);
        svg_path_step(&swatch, 'L', (Point){left.x + SWATCH_WIDTH, left.y});
        svg_stroke(out, &swatch, &entries[i].look, 1.6);
        svg_marker(out, (Point){left.x + SWATCH_WIDTH / 2.0, left.y}, &entries[i].look, 0.9, NULL);
        svg_text(out, (Point){left.x + SWATCH_WIDTH + 6, left.y + 4}, "", entries[i].label);
    }
    return foot;
}
