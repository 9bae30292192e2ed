#include "store/cities/order_ids.h"

#include <jansson.h>
#include <string.h>

#include "sim/base/words.h"
#include "store/cities/heading.h"

/* The column whose heading says that it tells orders apart, unless the user names the ids. */
static int find_order_ids(const CityFile *file, const SheetRow *header) {
    static const char *const things[] = {"order", "job", "booking", "task", NULL};
    static const char *const ends[] = {"id", "no", "nr", "number", "ref", "uuid", "code", NULL};
    for (int column = 0; file->wishes.position[COLUMN_ID] == 0 && column < header->width;
         column++) {
        const Heading heading = heading_read(sheet_cell(header, column));
        for (int i = 0; things[i] != NULL; i++) {
            size_t length = strlen(things[i]);
            if (strncmp(heading.text, things[i], length) == 0 &&
                words_find(ends, heading.text + length) >= 0) {
                return column;
            }
        }
    }
    return NO_COLUMN;
}

/* Ids may start again each day. Any other id may be a customer's, who can order twice. */
static bool check_repeats(const CityFile *file, const Sheet *sheet, const Columns *columns,
                          Error *error) {
    int ids = find_order_ids(file, &sheet->header);
    int times = ids == NO_COLUMN ? columns->of[COLUMN_PLACED] : NO_COLUMN;
    if (ids == NO_COLUMN && times != NO_COLUMN) {
        ids = columns->of[COLUMN_ID];
    }
    json_auto_t *lines = json_object();
    bool valid = true;
    for (int i = 0; valid && i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        const char *id = sheet_cell(row, ids);
        OWNED Buffer key = {0};
        buffer_printf(&key, "%s\n%s\n%s", id, sheet_cell(row, columns->of[COLUMN_DATE]),
                      sheet_cell(row, times));
        const json_t *earlier = json_object_get(lines, key.bytes);
        valid = earlier == NULL || *id == '\0' ||
                FILE_ERROR(file, row->line, error,
                           "the order '%.60s' also stands on line %d; keep one row for each order, "
                           "or give different orders different ids; --select can do either",
                           id, (int)json_integer_value(earlier));
        json_object_set_new_nocheck(lines, key.bytes, json_integer(row->line));
    }
    return valid;
}

static void keep_spares(CityFile *file, const Sheet *sheet, const Columns *columns) {
    file->spares = json_object();
    for (int column = 0; column < sheet->header.width; column++) {
        json_t *cells = json_object();
        for (int i = 0; !columns_use(columns, column) && i < sheet->rows.count; i++) {
            json_object_set_nocheck(cells, sheet_cell(&sheet->rows.items[i], column), json_null());
        }
        json_object_del(cells, "");
        json_object_set_new_nocheck(file->spares, header_name(&sheet->header, column).text, cells);
    }
}

bool order_ids_check(CityFile *file, const Sheet *sheet, const Columns *columns, Error *error) {
    if (file->part != PART_CITIES || !(file->options.with_times || file->options.with_pickups)) {
        return true;
    }
    bool needs_sites =
        file->options.matrix != NULL || (file_has_sites(file) && !file->has_positions);
    if (needs_sites && columns->of[COLUMN_DROPOFF] == NO_COLUMN) {
        keep_spares(file, sheet, columns);
    }
    return check_repeats(file, sheet, columns, error);
}
