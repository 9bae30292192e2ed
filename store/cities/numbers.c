#include "store/cities/numbers.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"
#define MINUS_SIGN "\xe2\x88\x92"

enum { POINT, COMMA, LONGEST_NUMBER = 400 };

static const char marks[] = {'.', ','};
static const char *const mark_names[] = {"point", "comma"};

/* The length of the thousands separator at `at`, or 0. */
static size_t separator_length(const char *at, char mark) {
    /* Apostrophes, then plain, no-break, thin and narrow spaces. */
    static const char *const others[] = {
        "'", "\xe2\x80\x99", " ", "\xc2\xa0", "\xe2\x80\x89", "\xe2\x80\xaf", NULL,
    };
    if (*at == '\0' || *at == '.' || *at == ',') {
        return *at != '\0' && *at != mark;
    }
    for (int i = 0; others[i] != NULL; i++) {
        if (strncmp(at, others[i], strlen(others[i])) == 0) {
            return strlen(others[i]);
        }
    }
    return 0;
}

bool numbers_read(const char *cell, char mark, double *value) {
    char plain[LONGEST_NUMBER];
    size_t length = 0;
    if (strlen(cell) >= sizeof plain) {
        return false;
    }
    if (*cell == '-' || *cell == '+') {
        plain[length++] = *cell++;
    } else if (*cell == MINUS_SIGN[0] && strncmp(cell, MINUS_SIGN, strlen(MINUS_SIGN)) == 0) {
        plain[length++] = '-';
        cell += strlen(MINUS_SIGN);
    }
    size_t digits = strspn(cell, DIGITS);
    bool may_group = digits >= 1 && digits <= 3 && *cell != '0' && !strpbrk(cell, "eE");
    for (;; digits = 3) {
        memcpy(plain + length, cell, digits);
        length += digits;
        cell += digits;
        size_t gap = may_group ? separator_length(cell, mark) : 0;
        if (gap == 0 || strspn(cell + gap, DIGITS) != 3) {
            break;
        }
        cell += gap;
    }
    if (*cell == mark && (mark == '.' || isdigit((unsigned char)cell[1]))) {
        plain[length++] = '.';
        cell++;
    }
    size_t rest = strcspn(cell, ".");
    memcpy(plain + length, cell, rest);
    plain[length + rest] = '\0';
    return cell[rest] == '\0' && file_read_number(plain, length + rest, value);
}

bool numbers_glance(const char *cell, double *value) {
    return numbers_read(cell, '.', value) || numbers_read(cell, ',', value);
}

bool numbers_recognise(const char *cell) {
    return numbers_glance(cell, &(double){0});
}

static void sight(Sighting *sighting, const char *cell, int line) {
    if (sighting->line == 0) {
        sighting->line = line;
        snprintf(sighting->text, sizeof sighting->text, "%s", cell);
    }
}

void numbers_survey(Survey *survey, const char *cell, int line) {
    const char *found = strpbrk(cell, ".,");
    if (found == NULL) {
        survey->has_unmarked = survey->has_unmarked || isdigit((unsigned char)*cell);
        return;
    }
    int seen = *found == '.' ? POINT : COMMA;
    bool nothing_to_learn = survey->proof[seen].line > 0 && !strpbrk(found + 1, ".,");
    if (nothing_to_learn) {
        return;
    }
    double value = 0;
    bool with_point = numbers_read(cell, '.', &value);
    bool with_comma = numbers_read(cell, ',', &value);
    if (with_point && with_comma) {
        sight(&survey->doubt[seen], cell, line);
    } else if (with_point || with_comma) {
        sight(&survey->proof[with_point ? POINT : COMMA], cell, line);
    }
}

static bool settle_doubt(const Survey *survey, CityFile *file, char separator, int *choice,
                         Error *error) {
    *choice = survey->doubt[COMMA].line > 0 ? COMMA : POINT;
    const Sighting *doubt = &survey->doubt[*choice];
    bool both = *choice == COMMA && survey->doubt[POINT].line > 0;
    /* Spreadsheets turn to semicolons where the comma is decimal, but write tabs everywhere. */
    bool customary = (separator == ';') == (*choice == COMMA);
    bool is_plain = customary && *choice == POINT && separator != '\t';
    if (doubt->line == 0 || (!both && (survey->of_degrees || is_plain))) {
        return true;
    }
    if (both || (!customary && survey->has_unmarked)) {
        return FILE_ERROR(file, doubt->line, error,
                          "'%s' is ambiguous: the %s may mark decimals or thousands; save the "
                          "numbers without thousands separators, or with one more decimal",
                          doubt->text, mark_names[*choice]);
    }
    file_note(file, doubt->line, "'%s' is read with a decimal %s", doubt->text,
              mark_names[*choice]);
    return true;
}

bool numbers_settle(const Survey *survey, CityFile *file, char separator, char *mark,
                    Error *error) {
    const Sighting *proof = survey->proof;
    int choice = proof[COMMA].line > proof[POINT].line ? COMMA : POINT;
    const Sighting *other = &proof[!choice];
    if (other->line > 0) {
        return FILE_ERROR(file, proof[choice].line, error,
                          "'%s' needs a decimal %s, but '%s' on line %d a decimal %s",
                          proof[choice].text, mark_names[choice], other->text, other->line,
                          mark_names[!choice]);
    }
    const Sighting *grouped = &survey->doubt[!choice];
    if (proof[choice].line > 0 && grouped->line > 0) {
        file_note(file, grouped->line, "the %s in '%s' is read as a thousands separator",
                  mark_names[!choice], grouped->text);
    }
    if (proof[choice].line == 0 && !settle_doubt(survey, file, separator, &choice, error)) {
        return false;
    }
    *mark = marks[choice];
    return true;
}
