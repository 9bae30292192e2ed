/* TSPLIB and VRPLIB files. Keywords may come in any order, so the whole file is outlined first
 * (tsplib_outline.c) and only then are its sections read (tsplib.c, tsplib_matrix.c). */
#ifndef STORE_CITIES_TSPLIB_H
#define STORE_CITIES_TSPLIB_H

#include "store/cities/file.h"

bool tsplib_recognises(const char *text);
bool tsplib_read(CityFile *file, char *text, Error *error);

/* The rest is shared by the three files. */

typedef enum {
    KEYWORD_TYPE,
    KEYWORD_DIMENSION,
    KEYWORD_SALESMEN,
    KEYWORD_WEIGHT_TYPE,
    KEYWORD_WEIGHT_FORMAT,
    KEYWORD_COORDINATES, /* from here on, sections */
    KEYWORD_WEIGHTS,
    KEYWORD_DISPLAY,
    KEYWORD_DEPOTS,
    KEYWORD_DEMANDS,
    KEYWORD_RELEASES,
    KEYWORD_WINDOWS,
    KEYWORD_COUNT,
} Keyword;

/* A stretch of the text. Reading words from it moves `at` and `line` on. */
typedef struct {
    const char *at; /* NULL for a keyword that the file lacks */
    const char *end;
    int line;
} Stretch;

typedef struct {
    char text[48]; /* cut, with "...", if longer */
} Word;

/* The first word of each keyword's value, and the body of each section. */
typedef struct {
    Stretch of[KEYWORD_COUNT];
    int last_line;
} Outline;

bool tsplib_outline(CityFile *file, char *text, Outline *outline, Error *error);

/* Takes the next word, on any line, passing over comments that begin with #. */
bool tsplib_next_word(Stretch *stretch, Stretch *word);
Word tsplib_word(Stretch word);
bool tsplib_number(const CityFile *file, Stretch word, double *value, Error *error);

/* Reads EDGE_WEIGHT_SECTION into file->matrix. `*n` is the DIMENSION, or 0 to work it out. */
bool tsplib_read_matrix(CityFile *file, const Outline *outline, int *n, Error *error);

#endif
