#include "sim/base/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/base/buffer.h"
#include "sim/base/order.h"

enum { LONGEST_COMPARED = 40 };

int words_find(const char *const *choices, const char *word) {
    for (int i = 0; choices[i] != NULL; i++) {
        if (strcasecmp(choices[i], word) == 0) {
            return i;
        }
    }
    return -1;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours each count one. */
static int edit_distance(const char *a, const char *b) {
    int rows = (int)strnlen(a, LONGEST_COMPARED);
    int columns = (int)strnlen(b, LONGEST_COMPARED);
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = LESSER(LESSER(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = LESSER(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

const char *words_suggest(const char *const *choices, const char *word) {
    size_t length = strlen(word);
    const char *best = NULL;
    int too_far = length < 3 ? 1 : length < 5 ? 2 : 3;
    for (int i = 0; choices[i] != NULL; i++) {
        int distance = edit_distance(choices[i], word);
        if (length >= 3 && strncasecmp(choices[i], word, length) == 0) {
            distance = LESSER(distance, 1);
        }
        if (distance < too_far) {
            too_far = distance;
            best = choices[i];
        }
    }
    return best;
}

bool words_choose(const char *const *choices, const char *what, const char *word, int *choice,
                  Error *error) {
    *choice = words_find(choices, word);
    if (*choice >= 0) {
        return true;
    }
    const char *suggestion = words_suggest(choices, word);
    if (suggestion != NULL) {
        return USER_ERROR(error, "unknown %s '%.200s'; did you mean '%s'?", what, word, suggestion);
    }
    OWNED Buffer list = {0};
    for (int i = 0; choices[i] != NULL; i++) {
        buffer_printf(&list, "%s%s", i > 0 ? ", " : "", choices[i]);
    }
    return USER_ERROR(error, "unknown %s '%.200s'; choose from %s", what, word, buffer_text(&list));
}

bool words_to_int(const char *text, int least, int most, int *value, Error *error) {
    char *end = NULL;
    long long number = strtoll(text, &end, 10);
    if (end == text || *end != '\0') {
        return USER_ERROR(error, "'%.200s' is not a whole number", text);
    }
    if (number < least || number > most) {
        return USER_ERROR(error, "%.200s is not between %d and %d", text, least, most);
    }
    *value = (int)number;
    return true;
}

bool words_to_double(const char *text, double least, double most, double *value, Error *error) {
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || *end != '\0' || text[strspn(text, " +-.0123456789eE")] != '\0') {
        return USER_ERROR(error, "'%.200s' is not a number", text);
    }
    if (number < least || number > most) {
        return USER_ERROR(error, "%.200s is not between %.10g and %.10g", text, least, most);
    }
    *value = number;
    return true;
}
