#include "store/cities/columns.h"

#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities.h"

const char *const role_names[] = {
    "x",
    "y",
    "lon",
    "lat",
    "from",
    "to",
    "distance",
    "salesman",
    "name",
    "id",
    "placed",
    "date",
    "ready",
    "promised",
    "deadline",
    "preparation",
    "promised_within",
    "service",
    "size",
    "pickup",
    "pickup_x",
    "pickup_y",
    "dropoff",
    "on",
    "off",
    "speed",
    "capacity",
    "wage",
    "place",
    NULL,
};
const char *const part_prefixes[] = {"", "fleet.", "matrix."};

/* One item of `--columns`. */
typedef struct {
    Part part;
    int role;
    char *column;
} Wish;

static char *trimmed(char *text) {
    text += strspn(text, " \t");
    for (size_t end = strlen(text); end > 0 && strchr(" \t", text[end - 1]) != NULL;) {
        text[--end] = '\0';
    }
    return text;
}

static bool has_role(Part part, int role) {
    bool is_legs = role >= COLUMN_FROM && role <= COLUMN_DISTANCE;
    bool is_salesmans = (role <= COLUMN_ID && !is_legs && role != COLUMN_SALESMAN) ||
                        role == COLUMN_DATE || role >= COLUMN_ON;
    return part == PART_CITIES || (part == PART_FLEET ? is_salesmans : is_legs);
}

/* Cuts `item` to pieces. */
static bool read_wish(char *item, Wish *wish, Error *error) {
    static const char *const aliases[] = {"longitude", "latitude", "pickup_lon", "pickup_lat",
                                          NULL};
    static const int meant[] = {COLUMN_LONGITUDE, COLUMN_LATITUDE, COLUMN_PICKUP_X,
                                COLUMN_PICKUP_Y};
    char *column = strchr(item, '=');
    if (column == NULL) {
        return USER_ERROR(error, "'%.200s' is not ROLE=COLUMN, as in lat=Breite,lon=3", item);
    }
    *column = '\0';
    *wish = (Wish){.column = trimmed(column + 1)};
    item = trimmed(item);
    for (Part part = PART_FLEET; part < PARTS; part++) {
        bool has_prefix = strncasecmp(item, part_prefixes[part], strlen(part_prefixes[part])) == 0;
        wish->part = has_prefix ? part : wish->part;
    }
    const char *name = item + strlen(part_prefixes[wish->part]);
    int alias = words_find(aliases, name);
    wish->role = alias >= 0 ? meant[alias] : 0;
    return (alias >= 0 || words_choose(role_names, "role", name, &wish->role, error)) &&
           (has_role(wish->part, wish->role) ||
            USER_ERROR(error, "there is no role '%s'; %s", item,
                       wish->part == PART_FLEET
                           ? "a fleet has x, y, lat, lon, place, name, id, date, on, off, speed, "
                             "capacity and wage"
                           : "a matrix has from, to and distance"));
}

static bool take_wish(int role, const char *column, int position, Wishes *wishes, Error *error) {
    if (wishes->position[role] != 0) {
        return USER_ERROR(error, "%s is given twice", role_names[role]);
    }
    if (*column == '\0' || strlen(column) >= sizeof wishes->heading[role]) {
        return USER_ERROR(error, "%s needs a column: a heading of under %zu bytes, or a number",
                          role_names[role], sizeof wishes->heading[role]);
    }
    wishes->position[role] = position;
    if (column[strspn(column, "0123456789")] == '\0') {
        return words_to_int(column, 1, MOST_COLUMNS, &wishes->number[role], error);
    }
    memcpy(wishes->heading[role], column, strlen(column) + 1);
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

bool wishes_parse(const char *text, Part part, Wishes *wishes, Error *error) {
    *wishes = (Wishes){0};
    OWNED Buffer others = {0};
    bool valid = text == NULL || roads_columns_check(text, &others, error);
    int position = 0;
    for (char *rest = others.bytes; valid && rest != NULL;) {
        Wish wish;
        valid = read_wish(strsep(&rest, ","), &wish, error) &&
                (wish.part != part || take_wish(wish.role, wish.column, ++position, wishes, error));
    }
    for (int role = wishes_pair(wishes) + 2; valid && role <= COLUMN_TO; role++) {
        valid = wishes->position[role] == 0 ||
                USER_ERROR(error, "give only one of the pairs x and y, lat and lon, from and to");
    }
    return valid;
}

static bool contradicts(const char *items, const char *item) {
    OWNED char *first = alloc_string(item);
    OWNED char *others = alloc_string(items);
    Wish a;
    Wish b;
    Error unused;
    bool found = false;
    for (char *rest = read_wish(first, &a, &unused) ? others : NULL; !found && rest != NULL;) {
        found = read_wish(strsep(&rest, ","), &b, &unused) && a.part == b.part &&
                (a.role == b.role || (a.role <= COLUMN_TO && b.role <= COLUMN_TO) ||
                 strcmp(a.column, b.column) == 0);
    }
    return found;
}

void wishes_merge(const char *given, Part part, const char *added, Buffer *merged) {
    OWNED Buffer prefixed = {0};
    buffer_add(&prefixed, part_prefixes[part]);
    for (const char *at = added; *at != '\0'; at++) {
        buffer_printf(&prefixed, "%c%s", *at, *at == ',' ? part_prefixes[part] : "");
    }
    buffer_add(merged, prefixed.bytes);
    OWNED char *copy = given != NULL ? alloc_string(given) : NULL;
    for (char *rest = copy; rest != NULL;) {
        const char *item = strsep(&rest, ",");
        if (!contradicts(prefixed.bytes, item)) {
            buffer_printf(merged, ",%s", item);
        }
    }
}

bool city_columns_check(const char *text, Error *error) {
    bool valid = true;
    for (Part part = PART_CITIES; valid && part < PARTS; part++) {
        valid = wishes_parse(text, part, &(Wishes){0}, error);
    }
    return valid;
}
