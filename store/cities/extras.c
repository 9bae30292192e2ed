#include "store/cities/extras.h"

#include <ctype.h>
#include <math.h>

#include "store/cities/numbers.h"

static bool has_heading(const Sheet *sheet, int column) {
    return *sheet_cell(&sheet->header, column) != '\0';
}

char extras_find_mark(const Sheet *sheet, int column) {
    Survey survey = {0};
    FOR_EACH(row, sheet->rows) {
        numbers_survey(&survey, sheet_cell(row, column), row->line);
    }
    CityFile unheard = {.name = ""};
    char mark = 0;
    numbers_settle(&survey, &unheard, sheet->separator, &mark, &(Error){0});
    buffer_free(&unheard.notes);
    return mark;
}

/* A code such as 00120, or an id of many digits, would not survive as a number. */
bool extras_read_number(const char *cell, char mark, double *number) {
    return mark != 0 && numbers_read(cell, mark, number) && fabs(*number) < 1e15 &&
           !(cell[0] == '0' && isdigit((unsigned char)cell[1]));
}

static json_t *value_of(const char *cell, char mark) {
    double number = 0;
    if (!extras_read_number(cell, mark, &number)) {
        return json_string(cell);
    }
    return number == floor(number) ? json_integer((json_int_t)number) : json_real(number);
}

void extras_keep(CityFile *file, const Sheet *sheet, const Columns *columns) {
    OWNED Ints unused = columns_find_unused(sheet, columns, has_heading);
    OWNED char *marks = NEW_ARRAY(char, unused.count + 1);
    for (int i = 0; i < unused.count; i++) {
        marks[i] = extras_find_mark(sheet, unused.items[i]);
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
