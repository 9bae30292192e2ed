/* Numbers as spreadsheets write them: 1234.5, 1234,5, 1,234.5, 1.234,5 or 1 234,5.
 *
 * A file has one decimal mark. A cell such as 1,234 does not show which, so all the cells are
 * surveyed before any is read. */
#ifndef STORE_CITIES_NUMBERS_H
#define STORE_CITIES_NUMBERS_H

#include "store/cities/file.h"

typedef struct {
    int line; /* 0 if no such cell was seen */
    char text[32];
} Sighting;

/* {0} starts a survey. The arrays are for the point, then the comma. */
typedef struct {
    Sighting proof[2]; /* the first cell that is a number only with this decimal mark */
    Sighting doubt[2]; /* the first that has this mark, and is a number either way */
    bool has_unmarked;
    bool of_degrees; /* which have no thousands */
} Survey;

/* False if the cell is not a number with this decimal mark. */
bool numbers_read(const char *cell, char mark, double *value);
/* With either mark, the point first. */
bool numbers_glance(const char *cell, double *value);
bool numbers_recognise(const char *cell);

void numbers_survey(Survey *survey, const char *cell, int line);
/* Decides on the mark, or refuses a file that leaves it open or has both. */
bool numbers_settle(const Survey *survey, CityFile *file, char separator, char *mark, Error *error);

#endif
