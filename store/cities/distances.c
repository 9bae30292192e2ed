#include "store/cities/distances.h"

static const char *number_in(const char *cell, Amount *room) {
    return unit_split(cell, false, room, &(const Unit *){NULL});
}

bool distances_recognise(const char *cell) {
    return numbers_recognise(number_in(cell, &(Amount){""}));
}

double distances_value(const char *cell, char mark) {
    double value = 0;
    return numbers_read(number_in(cell, &(Amount){""}), mark, &value) ? value : 0;
}

double distances_glance(const char *cell) {
    double value = distances_value(cell, '.');
    return value != 0 ? value : distances_value(cell, ',');
}

void distances_survey(Distances *distances, const char *cell, int line) {
    const Unit *unit = NULL;
    numbers_survey(&distances->survey, unit_split(cell, false, &(Amount){""}, &unit), line);
    distances->unit = distances->unit != NULL ? distances->unit : unit;
}

bool distances_settle(Distances *distances, CityFile *file, char separator, const Unit *headed,
                      Error *error) {
    distances->unit = headed != NULL ? headed : distances->unit;
    file->unit = distances->unit != NULL ? distances->unit->names[0] : NULL;
    return numbers_settle(&distances->survey, file, separator, &distances->mark, error);
}

bool distances_read(const Distances *distances, const CityFile *file, const SheetRow *row,
                    int column, double *value, Error *error) {
    const char *cell = sheet_cell(row, column);
    if (*cell == '\0') {
        return FILE_ERROR(file, row->line, error, "the matrix lacks a distance in column %d",
                          column + 1);
    }
    Amount room;
    const Unit *unit = NULL;
    if (!numbers_read(unit_split(cell, false, &room, &unit), distances->mark, value)) {
        return FILE_ERROR(file, row->line, error,
                          "'%.60s' in column %d is not a finite number; where there is no road, "
                          "give a large one",
                          cell, column + 1);
    }
    if (unit != NULL && unit != distances->unit) {
        return FILE_ERROR(file, row->line, error,
                          "'%.60s' in column %d is not in %s; give all the distances in one unit",
                          cell, column + 1, file->unit);
    }
    return file_check_distance(file, row->line, *value, error);
}
