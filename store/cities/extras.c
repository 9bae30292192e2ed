#include "store/cities/extras.h"

#include <ctype.h>
#include <math.h>

#include "store/cities/numbers.h"

static bool has_heading(const Sheet *sheet, int column) {
    return *sheet_cell(&sheet->header, column) != '\0';
}

static char mark_of(const Sheet *sheet, int column, char usual) {
    Survey survey = {0};
    FOR_EACH(row, sheet->rows) {
        numbers_survey(&survey, sheet_cell(row, column), row->line);
    }
    return survey.proof[0].line > 0 ? '.' : survey.proof[1].line > 0 ? ',' : usual;
}

/* A code such as 00120, or an id of many digits, would not survive as a number. */
static json_t *value_of(const char *cell, char mark) {
    double number = 0;
    if (!numbers_read(cell, mark, &number) || fabs(number) >= 1e15 ||
        (cell[0] == '0' && isdigit((unsigned char)cell[1]))) {
        return json_string(cell);
    }
    return number == floor(number) ? json_integer((json_int_t)number) : json_real(number);
}

void extras_keep(CityFile *file, const Sheet *sheet, const Columns *columns, char mark) {
    OWNED Ints unused = columns_find_unused(sheet, columns, has_heading);
    OWNED char *marks = NEW_ARRAY(char, unused.count + 1);
    for (int i = 0; i < unused.count; i++) {
        marks[i] = mark_of(sheet, unused.items[i], mark);
    }
    for (int p = 0; unused.count > 0 && p < sheet->rows.count; p++) {
        json_auto_t *object = json_object();
        for (int i = 0; i < unused.count; i++) {
            const char *cell = sheet_cell(&sheet->rows.items[p], unused.items[i]);
            json_object_set_new(object, sheet_cell(&sheet->header, unused.items[i]),
                                value_of(cell, marks[i]));
        }
        file->places.items[p].extra = json_dumps(object, JSON_COMPACT | JSON_SORT_KEYS);
    }
}
