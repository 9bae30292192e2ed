#include "store/cities/columns.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities.h"

const char *const role_names[] = {
    "x",        "y",  "lon",    "lat",   "from",     "to",      "distance", "salesman",
    "name",     "id", "placed", "date",  "ready",    "service", "pickup",   "pickup_x",
    "pickup_y", "on", "off",    "speed", "capacity", "place",   NULL,
};

static char *trimmed(char *text) {
    text += strspn(text, " \t");
    for (size_t end = strlen(text); end > 0 && strchr(" \t", text[end - 1]) != NULL;) {
        text[--end] = '\0';
    }
    return text;
}

static bool take_wish(char *item, int position, Wishes *wishes, Error *error) {
    static const char *const aliases[] = {"longitude", "latitude", "pickup_lon", "pickup_lat",
                                          NULL};
    static const int meant[] = {COLUMN_LONGITUDE, COLUMN_LATITUDE, COLUMN_PICKUP_X,
                                COLUMN_PICKUP_Y};
    char *column = strchr(item, '=');
    if (column == NULL) {
        return USER_ERROR(error, "'%.200s' is not ROLE=COLUMN, as in lat=Breite,lon=3", item);
    }
    *column = '\0';
    column = trimmed(column + 1);
    item = trimmed(item);
    int alias = words_find(aliases, item);
    int role = alias >= 0 ? meant[alias] : 0;
    if (alias < 0 && !words_choose(role_names, "role", item, &role, error)) {
        return false;
    }
    if (wishes->position[role] != 0) {
        return USER_ERROR(error, "%s is given twice", role_names[role]);
    }
    if (*column == '\0' || strlen(column) >= sizeof wishes->heading[role]) {
        return USER_ERROR(error, "%s needs a column: a heading of under %zu bytes, or a number",
                          role_names[role], sizeof wishes->heading[role]);
    }
    memcpy(wishes->heading[role], column, strlen(column) + 1);
    wishes->position[role] = position;
    return true;
}

/* There is no column 0, so beside a 0 all numbers are headings, as pandas writes them. */
static bool take_numbers(Wishes *wishes, Error *error) {
    for (int role = 0; role < COLUMN_ROLES; role++) {
        if (strcmp(wishes->heading[role], "0") == 0) {
            return true;
        }
    }
    for (int role = 0; role < COLUMN_ROLES; role++) {
        char *heading = wishes->heading[role];
        if (*heading != '\0' && heading[strspn(heading, "0123456789")] == '\0') {
            if (!words_to_int(heading, 1, MOST_COLUMNS, &wishes->number[role], error)) {
                return false;
            }
            *heading = '\0';
        }
    }
    return true;
}

int wishes_pair(const Wishes *wishes) {
    for (int role = 0; role <= COLUMN_TO; role++) {
        if (wishes->position[role] != 0) {
            return role - role % 2;
        }
    }
    return NO_PAIR;
}

bool wishes_parse(const char *text, Wishes *wishes, Error *error) {
    *wishes = (Wishes){0};
    OWNED char *copy = text != NULL ? alloc_string(text) : NULL;
    bool valid = true;
    int position = 0;
    for (char *rest = copy; valid && rest != NULL;) {
        valid = take_wish(strsep(&rest, ","), ++position, wishes, error);
    }
    for (int role = wishes_pair(wishes) + 2; valid && role <= COLUMN_TO; role++) {
        valid = wishes->position[role] == 0 ||
                USER_ERROR(error, "give only one of the pairs x and y, lat and lon, from and to");
    }
    return valid && take_numbers(wishes, error);
}

bool city_columns_check(const char *text, Error *error) {
    Wishes wishes;
    return wishes_parse(text, &wishes, error);
}
