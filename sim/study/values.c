#include "sim/study/values.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/duration.h"
#include "sim/base/words.h"

#define BLANKS " \t\v\f\r\n"
/* Reals are stepped as integers, so that 0.1..0.3:0.1 ends at the same 0.3 as one typed. */
#define BILLION INT64_C(1000000000)
#define LARGEST_REAL 1e6

char *values_trim(char *text) {
    size_t length = strlen(text);
    while (length > 0 && strchr(BLANKS, text[length - 1]) != NULL) {
        text[--length] = '\0';
    }
    return text + strspn(text, BLANKS);
}

static bool are_reals(ValueKind kind) {
    return kind == VALUES_REALS || kind == VALUES_MIXED;
}

static bool read_number(char *text, ValueKind kind, int64_t *number, Error *error) {
    if (kind == VALUES_TIMES) {
        return duration_parse(values_trim(text), number, error);
    }
    int whole = 0;
    double real = 0;
    double least = kind == VALUES_MIXED ? -LARGEST_REAL : 0;
    bool read = are_reals(kind)
                    ? words_to_double(values_trim(text), least, LARGEST_REAL, &real, error)
                    : words_to_int(values_trim(text), 0, INT_MAX, &whole, error);
    *number = are_reals(kind) ? llround(real * BILLION) : whole;
    return read;
}

/* Moves the unit that may follow the real to `unit`. False if that holds another already. */
static bool take_unit(char *text, char *unit, size_t size) {
    text = values_trim(text);
    char *own = text + strspn(text, "+-.0123456789eE ");
    bool agrees = own == text || *own == '\0' || *unit == '\0' || strcmp(own, unit) == 0;
    if (own != text && *own != '\0' && strlen(own) < size) {
        snprintf(unit, size, "%s", own);
        *own = '\0';
    }
    return agrees;
}

/* Cuts `text` to pieces. */
static bool add_range(Values *values, char *text, Error *error) {
    char *last_text = strstr(text, "..");
    *last_text = '\0';
    last_text += 2;
    if (*last_text == '.') {
        return USER_ERROR(error, "write two dots between its ends");
    }
    char *step_text = strchr(last_text, ':');
    if (step_text != NULL) {
        *step_text++ = '\0';
    } else if (values->kind == VALUES_TIMES) {
        return USER_ERROR(error, "times need a step, as in 1s..5s:500ms");
    }
    ValueItem range = {.step = are_reals(values->kind) ? BILLION : 1};
    char *parts[] = {text, last_text, step_text};
    for (int i = 0; are_reals(values->kind) && i < COUNT_OF(parts); i++) {
        if (parts[i] != NULL && !take_unit(parts[i], range.unit, sizeof range.unit)) {
            return USER_ERROR(error, "its units differ");
        }
    }
    int64_t last = 0;
    if (!read_number(text, values->kind, &range.first, error) ||
        !read_number(last_text, values->kind, &last, error) ||
        (step_text != NULL && !read_number(step_text, values->kind, &range.step, error))) {
        return false;
    }
    if (range.step <= 0 || last < range.first) {
        return USER_ERROR(error, range.step == 0 ? "its step is zero" : "it runs backwards");
    }
    int64_t length = (last - range.first) / range.step + 1;
    if (length > INT64_MAX / 2 - values->length) {
        return USER_ERROR(error, "the list is too long");
    }
    range.position = values->length;
    values->length += length;
    range.last = values->length - 1;
    APPEND(values, range);
    return true;
}

void values_add(Values *values, const char *text) {
    int64_t at = values->length++;
    APPEND(values, (ValueItem){.text = alloc_string(text), .position = at, .last = at});
}

static bool add_item(Values *values, const char *text, Error *error) {
    if (text[0] == '\0') {
        return USER_ERROR(error, "a value is missing before or after a comma");
    }
    bool is_word = values->kind == VALUES_MIXED && !isdigit((unsigned char)text[text[0] == '-']);
    if (values->kind == VALUES_WORDS || is_word || strstr(text, "..") == NULL) {
        values_add(values, text);
        return true;
    }
    OWNED char *pieces = alloc_string(text);
    bool added = add_range(values, pieces, error);
    if (!added) {
        error_prefix(error, "the range '%.200s': ", text);
    }
    return added;
}

bool values_parse(const char *text, ValueKind kind, Values *values, Error *error) {
    *values = (Values){.kind = kind};
    if (text[strspn(text, BLANKS)] == '\0') {
        return USER_ERROR(error, "the value is missing");
    }
    if (kind == VALUES_SINGLE) {
        values_add(values, text);
        return true;
    }
    OWNED char *copy = alloc_string(text);
    bool parsed = true;
    for (char *rest = copy; parsed && rest != NULL;) {
        parsed = add_item(values, values_trim(strsep(&rest, ",")), error);
    }
    if (!parsed) {
        values_free(values);
    }
    return parsed;
}

void values_free(Values *values) {
    for (int i = 0; i < values->count; i++) {
        free(values->items[i].text);
    }
    free(values->items);
    *values = (Values){0};
}

static const ValueItem *item_at(const Values *values, int64_t position) {
    int low = 0;
    int high = values->count - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (values->items[middle].position <= position) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    return &values->items[low];
}

const char *values_at(const Values *values, int64_t position, ValueText *room) {
    const ValueItem *item = item_at(values, position);
    if (item->text != NULL) {
        return item->text;
    }
    int64_t number = item->first + (position - item->position) * item->step;
    if (are_reals(values->kind)) {
        snprintf(room->text, sizeof room->text, "%.15g%s", (double)number / BILLION, item->unit);
    } else {
        snprintf(room->text, sizeof room->text, "%" PRId64 "%s", number,
                 values->kind == VALUES_TIMES ? "ns" : "");
    }
    return room->text;
}
