/* EDGE_WEIGHT_SECTION in each of TSPLIB's layouts, wrapped anywhere. */
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities/tsplib.h"

/* The parts of each row that are listed. */
typedef struct {
    bool lower;
    bool diagonal;
    bool upper;
} Layout;

static const char *const layout_names[] = {
    "FULL_MATRIX", "UPPER_ROW", "LOWER_ROW",      "UPPER_DIAG_ROW", "LOWER_DIAG_ROW",
    "LOWER_COL",   "UPPER_COL", "LOWER_DIAG_COL", "UPPER_DIAG_COL", NULL,
};

/* A triangle by columns is the other triangle by rows. */
static const Layout layouts[] = {
    {true, true, true},   {false, false, true}, {true, false, false},
    {false, true, true},  {true, true, false},  {false, false, true},
    {true, false, false}, {false, true, true},  {true, true, false},
};

static long long entry_count(Layout layout, long long n) {
    return (layout.lower + layout.upper) * (n * (n - 1) / 2) + layout.diagonal * n;
}

static bool choose_layout(CityFile *file, const Outline *outline, int *choice, Error *error) {
    Stretch format = outline->of[KEYWORD_WEIGHT_FORMAT];
    if (format.at == NULL) {
        file_note(file, 0, "no EDGE_WEIGHT_FORMAT, so read as %s", layout_names[0]);
        return true;
    }
    return words_choose(layout_names, "EDGE_WEIGHT_FORMAT", tsplib_word(format).text, choice,
                        error) ||
           FILE_BLAME(file, format.line, error);
}

/* Counting comes first, so that a wrong DIMENSION allocates nothing. */
static bool settle_size(const CityFile *file, Stretch section, int choice, int *n, Error *error) {
    int line = section.line;
    long long count = 0;
    for (Stretch word; tsplib_next_word(&section, &word);) {
        count++;
    }
    Layout layout = layouts[choice];
    if (*n == 0) {
        while (entry_count(layout, *n) < count) {
            ++*n;
        }
        if (!file_check_count(file, line, *n, error)) {
            return false;
        }
    }
    if (entry_count(layout, *n) == count) {
        return true;
    }
    long long pairs = entry_count((Layout){.lower = true}, *n);
    const char *hint = count == pairs            ? "; they would fill a triangle with no diagonal"
                       : count == pairs + *n     ? "; they would fill a triangle with its diagonal"
                       : count == 2 * pairs + *n ? "; they would fill a FULL_MATRIX"
                                                 : "";
    return FILE_ERROR(file, line, error,
                      "EDGE_WEIGHT_SECTION has %lld numbers, but %s of DIMENSION %d needs %lld%s",
                      count, layout_names[choice], *n, entry_count(layout, *n), hint);
}

/* The diagonal is not used, and full matrices fill it with anything. But in a triangle an uneven
 * one means that the numbers belong to the other triangle. */
static bool check_diagonal(const CityFile *file, int choice, Stretch word, Stretch *first,
                           Error *error) {
    if (first->at == NULL) {
        *first = word;
    }
    return choice == 0 || file_same_label(tsplib_word(word).text, tsplib_word(*first).text) ||
           FILE_ERROR(file, word.line, error,
                      "the diagonal holds both %s and %s, so the layout cannot be %s",
                      tsplib_word(*first).text, tsplib_word(word).text, layout_names[choice]);
}

static bool fill(CityFile *file, Stretch section, int choice, size_t n, Error *error) {
    Layout layout = layouts[choice];
    Stretch first_on_diagonal = {0};
    for (size_t row = 0; row < n; row++) {
        size_t end = layout.upper ? n : row + layout.diagonal;
        for (size_t column = layout.lower ? 0 : row + !layout.diagonal; column < end; column++) {
            Stretch word;
            tsplib_next_word(&section, &word);
            double *entry = &file->matrix[row * n + column];
            bool valid = row == column
                             ? check_diagonal(file, choice, word, &first_on_diagonal, error)
                             : tsplib_number(file, word, entry, error) &&
                                   file_check_distance(file, word.line, *entry, error);
            if (!valid) {
                return false;
            }
            if (layout.lower != layout.upper) {
                file->matrix[column * n + row] = *entry;
            }
        }
    }
    return true;
}

static bool is_symmetric(const double *matrix, size_t n) {
    for (size_t row = 0; row < n; row++) {
        for (size_t column = 0; column < row; column++) {
            if (matrix[row * n + column] != matrix[column * n + row]) {
                return false;
            }
        }
    }
    return true;
}

bool tsplib_read_matrix(CityFile *file, const Outline *outline, int *n, Error *error) {
    Stretch section = outline->of[KEYWORD_WEIGHTS];
    int choice = 0;
    if (section.at == NULL) {
        return FILE_ERROR(file, outline->last_line, error,
                          "the file ends with no EDGE_WEIGHT_SECTION");
    }
    if (!choose_layout(file, outline, &choice, error) ||
        !settle_size(file, section, choice, n, error)) {
        return false;
    }
    size_t size = (size_t)*n;
    file->matrix = alloc_zeroed(size * size, sizeof(double));
    if (!fill(file, section, choice, size, error)) {
        return false;
    }
    Stretch type = outline->of[KEYWORD_TYPE];
    if (strcasecmp(tsplib_word(type).text, "TSP") == 0 && !is_symmetric(file->matrix, size)) {
        file_note(file, type.line, "TYPE is TSP, but the matrix is asymmetric and is used as such");
    }
    return true;
}
