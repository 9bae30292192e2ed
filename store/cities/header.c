#include "store/cities/header.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "store/cities/heading.h"
#include "store/cities/point_cell.h"

/* Pairs such as stop_lat and stop_lon are looked for among the first columns only. */
enum { MOST_LISTED = 8, COLUMNS_PAIRED = 300, MOST_PAIRS = 5 };

typedef struct {
    Heading *of; /* each column's */
    const SheetRow *row;
} Header;

/* Two columns that differ only in the word that names their role. */
typedef struct {
    int role;
    int columns[2];
} Pair;

static Header header_read(const SheetRow *row) {
    Header header = {NEW_ARRAY(Heading, row->width + 1), row};
    for (int column = 0; column < row->width; column++) {
        header.of[column] = heading_read(sheet_cell(row, column));
    }
    return header;
}

Columns columns_none(void) {
    Columns columns = {.pair = NO_PAIR};
    for (int role = 0; role < COLUMN_ROLES; role++) {
        columns.of[role] = NO_COLUMN;
    }
    return columns;
}

bool columns_use(const Columns *columns, int column) {
    for (int role = 0; role < COLUMN_ROLES; role++) {
        if (columns->of[role] == column) {
            return true;
        }
    }
    return false;
}

Ints columns_find_unused(const Sheet *sheet, const Columns *columns,
                         bool (*test)(const Sheet *sheet, int column)) {
    Ints found = {0};
    for (int column = 0; column < sheet->header.width; column++) {
        if (!columns_use(columns, column) && test(sheet, column)) {
            ints_push(&found, column);
        }
    }
    return found;
}

bool header_has(const Sheet *sheet, int column, const char *const *beginnings) {
    return heading_has(sheet_cell(&sheet->header, column), beginnings);
}

/* The best of the unused columns. */
static int find_column(const Header *header, const Columns *columns, int role) {
    int best = NO_COLUMN;
    for (int column = 0; column < header->row->width; column++) {
        const Heading *heading = &header->of[column];
        if (heading->role == role && !columns_use(columns, column) &&
            (best == NO_COLUMN || heading->rank < header->of[best].rank)) {
            best = column;
        }
    }
    return best;
}

static bool has_pair(const Header *header, const Columns *columns, int role) {
    return find_column(header, columns, role) != NO_COLUMN &&
           find_column(header, columns, role + 1) != NO_COLUMN;
}

/* Finds the first few, whose first roles are from `least` to `most`. */
static int find_pairs(const Header *header, int least, int most, Pair pairs[MOST_PAIRS]) {
    int width = header->row->width < COLUMNS_PAIRED ? header->row->width : COLUMNS_PAIRED;
    int count = 0;
    for (int a = 0; a < width; a++) {
        int role = header->of[a].word_role;
        for (int b = 0; role >= least && role <= most && role % 2 == 0 && b < width; b++) {
            if (count < MOST_PAIRS && header->of[b].word_role == role + 1 &&
                strcmp(header->of[a].rest, header->of[b].rest) == 0) {
                pairs[count++] = (Pair){role, {a, b}};
            }
        }
    }
    return count;
}

static bool is_sure(const SheetRow *row, const Wishes *wishes) {
    bool seen[COLUMN_ROLES] = {false};
    for (int column = row->first; column < row->width; column++) {
        const char *cell = sheet_cell(row, column);
        for (int role = 0; role <= COLUMN_TO; role++) {
            const char *wished = wishes->heading[role];
            if (*wished != '\0' && row->filled > 1 && heading_equals(cell, wished)) {
                return true;
            }
        }
        int role = isdigit((unsigned char)*cell) ? NO_ROLE : heading_read(cell).role;
        if (role != NO_ROLE) {
            seen[role] = true;
        }
    }
    return (seen[COLUMN_X] && seen[COLUMN_Y]) || (seen[COLUMN_LONGITUDE] && seen[COLUMN_LATITUDE]);
}

static int count_roles(const SheetRow *row, const Wishes *wishes) {
    int count = 0;
    for (int column = row->first; column < row->width; column++) {
        const char *cell = sheet_cell(row, column);
        Heading heading = heading_read(cell);
        count += heading.role != NO_ROLE || strncmp(heading.text, "order", 5) == 0 ||
                 (*cell != '\0' && heading_equals(cell, wishes->heading[COLUMN_NAME]));
    }
    return count;
}

int header_find(const CityFile *file, const Sheet *sheet, bool *sure) {
    int best = -1;
    int most = 0;
    bool above_numbers = file_may_lack_positions(file);
    for (int i = 0; i < sheet->rows.count && i < ROWS_SEARCHED; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        if ((*sure = is_sure(row, &file->wishes))) {
            return i;
        }
        above_numbers = above_numbers && point_cell_numbers(row) == 0;
        int roles = above_numbers ? count_roles(row, &file->wishes) : 0;
        best = roles > most ? i : best;
        most = roles > most ? roles : most;
    }
    return best;
}

bool header_names_pair(const SheetRow *row) {
    OWNED Header header = header_read(row);
    Pair pairs[MOST_PAIRS];
    return find_pairs(&header, COLUMN_X, COLUMN_FROM, pairs) > 0;
}

ColumnName header_name(const SheetRow *header, int column) {
    const char *cell = sheet_cell(header, column);
    bool will_do = cell[strspn(cell, "0123456789")] != '\0' && strlen(cell) <= 40 &&
                   strpbrk(cell, ",\n\t") == NULL;
    for (int other = 0; will_do && other < header->width; other++) {
        will_do = other == column || strcmp(sheet_cell(header, other), cell) != 0;
    }
    ColumnName name;
    snprintf(name.text, sizeof name.text, "%d", column + 1);
    if (will_do) {
        snprintf(name.text, sizeof name.text, "%s", cell);
    }
    return name;
}

char *header_list(const SheetRow *header, const Ints *columns) {
    Buffer list = {0};
    for (int i = 0; i < columns->count && i < MOST_LISTED; i++) {
        buffer_printf(&list, "%s'%s'", i > 0 ? ", " : "",
                      header_name(header, columns->items[i]).text);
    }
    buffer_add(&list, columns->count > MOST_LISTED ? " and more" : "");
    return list.bytes;
}

ShellWord header_wish(const CityFile *file, const SheetRow *header, int role, int first,
                      int second) {
    const ColumnName name = header_name(header, first);
    return second == NO_COLUMN ? file_cure(file, "%s=%s", role_names[role], name.text)
                               : file_cure(file, "%s=%s,%s=%s", role_names[role], name.text,
                                           role_names[role ^ 1], header_name(header, second).text);
}

static void list_unused(const SheetRow *header, const Columns *columns, Buffer *list, int *count) {
    for (int column = header->first; column < header->width; column++) {
        const char *cell = sheet_cell(header, column);
        if (*cell != '\0' && !columns_use(columns, column) && ++*count <= MOST_LISTED) {
            buffer_printf(list, "%s'%.60s'", *count > 1 ? ", " : "", cell);
        }
    }
    buffer_add(list, *count > MOST_LISTED ? " and more" : "");
}

/* An exact match comes first. */
bool header_choose(const CityFile *file, const SheetRow *header, const char *option,
                   const char *wished, int *found, Error *error) {
    *found = NO_COLUMN;
    for (int pass = 0; pass < 2 && *found == NO_COLUMN; pass++) {
        for (int column = 0; column < header->width; column++) {
            const char *cell = sheet_cell(header, column);
            if (pass == 0 ? strcmp(cell, wished) != 0 : !heading_equals(cell, wished)) {
                continue;
            }
            if (*found != NO_COLUMN) {
                return FILE_ERROR(file, header->line, error,
                                  "%s: columns %d and %d are both headed '%s'; give a number",
                                  option, *found + 1, column + 1, wished);
            }
            *found = column;
        }
    }
    if (*found != NO_COLUMN) {
        return true;
    }
    OWNED Buffer list = {0};
    Columns none = columns_none();
    list_unused(header, &none, &list, &(int){0});
    return FILE_ERROR(
        file, header->line, error, "%s: no column is headed '%s'; %s%s", option, wished,
        list.length > 0 ? "the headings are " : "without a header, give numbers from 1",
        buffer_text(&list));
}

static bool grant_wishes(const CityFile *file, const SheetRow *header, int width, Columns *columns,
                         Error *error) {
    const Wishes *wishes = &file->wishes;
    int pair = wishes_pair(wishes);
    if (pair != NO_PAIR) {
        *columns = columns_none();
        columns->pair = pair;
        columns->y_first = wishes->position[pair + 1] < wishes->position[pair];
    }
    for (int role = 0; role < COLUMN_ROLES; role++) {
        if (wishes->position[role] == 0 || (role >= COLUMN_ON && file->part != PART_FLEET) ||
            (role == COLUMN_DISTANCE && file->options.matrix != NULL)) {
            continue;
        }
        columns->of[role] = wishes->number[role] - 1;
        if (wishes->number[role] > width) {
            return FILE_ERROR(file, header->line, error,
                              "--columns: %s is column %d, but the table has only %d",
                              role_names[role], wishes->number[role], width);
        }
        if (wishes->number[role] == 0 &&
            !header_choose(file, header, "--columns", wishes->heading[role], &columns->of[role],
                           error)) {
            return false;
        }
    }
    return true;
}

static bool refuse_rivals(const CityFile *file, const SheetRow *header, const char *cause,
                          const Pair *pairs, int count, Error *error) {
    OWNED Buffer cures = {0};
    for (const Pair *pair = pairs; pair < pairs + count; pair++) {
        buffer_printf(
            &cures, "%s--columns %s", pair > pairs ? " or " : "",
            header_wish(file, header, pair->role, pair->columns[0], pair->columns[1]).text);
    }
    return FILE_ERROR(file, header->line, error, "%s; choose with %s", cause, cures.bytes);
}

/* Where pickups are wanted, a cure must name both ends. */
static bool refuse_ends(const CityFile *file, const SheetRow *header, const Pair *pairs, int count,
                        Error *error) {
    const char *x = role_names[pairs->role];
    const char *y = role_names[pairs->role + 1];
    OWNED Buffer text = {0};
    for (int i = 0; i < count; i++) {
        const ColumnName own[] = {header_name(header, pairs[i].columns[0]),
                                  header_name(header, pairs[i].columns[1])};
        if (count > 2) {
            buffer_printf(&text, "; one is '%s' and '%s'", own[0].text, own[1].text);
            continue;
        }
        buffer_printf(&text, "; if the orders go to '%s', give --columns %s", own[0].text,
                      file_cure(file, "%s=%s,%s=%s,pickup_%s=%s,pickup_%s=%s", x, own[0].text, y,
                                own[1].text, x, header_name(header, pairs[!i].columns[0]).text, y,
                                header_name(header, pairs[!i].columns[1]).text)
                          .text);
    }
    if (count > 2) {
        buffer_printf(&text,
                      "; give two of them the roles %s, %s, pickup_%s and pickup_%s in --columns",
                      x, y, x, y);
    }
    return FILE_ERROR(file, header->line, error, "several pairs of coordinates%s", text.bytes);
}

/* Of a salesman's pairs, only that of his start is left, if the headings show it. */
static int keep_starts(const Header *header, Pair *pairs, int count) {
    static const char *const words[] = {"start", "begin", "on ", "origin", "from ", NULL};
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (heading_has(sheet_cell(header->row, pairs[i].columns[0]), words)) {
            pairs[kept++] = pairs[i];
        }
    }
    return kept > 0 ? kept : count;
}

static Pair named_pair(const Header *header, const Columns *columns, int role) {
    return (Pair){role,
                  {find_column(header, columns, role), find_column(header, columns, role + 1)}};
}

static bool choose_pair(const CityFile *file, const Header *header, Columns *columns,
                        Error *error) {
    bool on_plane = has_pair(header, columns, COLUMN_X);
    bool on_globe = has_pair(header, columns, COLUMN_LONGITUDE);
    if (on_plane && on_globe) {
        Pair both[] = {named_pair(header, columns, COLUMN_X),
                       named_pair(header, columns, COLUMN_LONGITUDE)};
        return refuse_rivals(file, header->row, "both x and y and latitude and longitude", both, 2,
                             error);
    }
    if (on_plane || on_globe) {
        columns->pair = on_plane ? COLUMN_X : COLUMN_LONGITUDE;
        return true;
    }
    Pair pairs[MOST_PAIRS];
    int count = find_pairs(header, COLUMN_X, COLUMN_LONGITUDE, pairs);
    count = file->part == PART_FLEET ? keep_starts(header, pairs, count) : count;
    if (count == 1 || find_pairs(header, COLUMN_FROM, COLUMN_FROM, pairs) > 0) {
        columns->pair = pairs[0].role;
        columns->of[pairs[0].role] = pairs[0].columns[0];
        columns->of[pairs[0].role + 1] = pairs[0].columns[1];
        return true;
    }
    bool needs_pickup = file->options.with_pickups && file->part == PART_CITIES &&
                        columns->of[COLUMN_PICKUP_X] == NO_COLUMN &&
                        find_column(header, columns, COLUMN_PICKUP_X) == NO_COLUMN;
    return count == 0 || (needs_pickup && pairs[0].role == pairs[1].role
                              ? refuse_ends(file, header->row, pairs, count, error)
                              : refuse_rivals(file, header->row, "several pairs of coordinates",
                                              pairs, count, error));
}

/* Beside shop_lat, shop_name is the name. */
static void drop_prefix(const CityFile *file, Header *header, const char *prefix) {
    size_t length = strlen(prefix);
    for (int column = 0; length > 0 && column < header->row->width; column++) {
        Heading *heading = &header->of[column];
        if ((heading->role == NO_ROLE || heading->role == COLUMN_PICKUP ||
             (heading->role == COLUMN_DROPOFF && !file_has_sites(file))) &&
            strncmp(heading->text, prefix, length) == 0) {
            Heading bare = heading_read(heading->text + length);
            heading->role =
                bare.role == COLUMN_NAME || bare.role == COLUMN_ID ? bare.role : NO_ROLE;
            heading->rank = bare.rank;
        }
    }
}

static bool match_role(CityFile *file, const Header *header, int role, Columns *columns,
                       Error *error) {
    int best = find_column(header, columns, role);
    columns->of[role] = best;
    int next = find_column(header, columns, role);
    if (best != NO_COLUMN && header->of[best].yields) {
        file->owners_yield = true;
        file->salesmen_line = header->row->line;
        return true;
    }
    if (next == NO_COLUMN || header->of[next].yields ||
        (role >= COLUMN_NAME && header->of[next].rank > header->of[best].rank)) {
        return true;
    }
    OWNED Buffer cause = {0};
    buffer_printf(&cause, "columns %d and %d both give the %s", best + 1, next + 1,
                  heading_main((ColumnRole)role));
    Pair rivals[] = {{role, {best, NO_COLUMN}}, {role, {next, NO_COLUMN}}};
    return refuse_rivals(file, header->row, cause.bytes, rivals, 2, error);
}

static bool is_wanted(const CityFile *file, int pair, int role) {
    if (role <= COLUMN_DISTANCE || pair == COLUMN_FROM) {
        return pair != NO_PAIR && role - role % 2 == pair;
    }
    if (file->part == PART_FLEET) {
        return role <= COLUMN_ID || role == COLUMN_DATE || role >= COLUMN_ON;
    }
    return role == COLUMN_SALESMAN  ? file->options.fleet == NULL
           : role == COLUMN_DROPOFF ? file_has_sites(file)
           : role == COLUMN_PREPARATION || role == COLUMN_PROMISED_WITHIN
               ? file->options.with_pickups || file->wishes.position[role] != 0 ||
                     file->options.with_times
           : role >= COLUMN_PLACED && role <= COLUMN_DEADLINE ? file->options.with_times
           : role >= COLUMN_PICKUP ? role < COLUMN_ON && file->options.with_pickups
                                   : true;
}

static bool match_rest(CityFile *file, Header *header, Columns *columns, Error *error) {
    int pair = columns->pair;
    int first = pair != NO_PAIR ? columns->of[pair] : NO_COLUMN;
    if (first != NO_COLUMN && first < header->row->width && header->of[first].word_role == pair) {
        drop_prefix(file, header, header->of[first].rest);
    }
    for (int role = 0; role < COLUMN_ROLES; role++) {
        bool wanted = is_wanted(file, pair, role);
        file->wishes_used[role] = wanted || (pair == COLUMN_FROM && role == COLUMN_DISTANCE);
        if (wanted && columns->of[role] == NO_COLUMN &&
            !match_role(file, header, role, columns, error)) {
            return false;
        }
        if (wanted && role <= COLUMN_TO && columns->of[role] == NO_COLUMN) {
            return FILE_ERROR(file, header->row->line, error, "--columns gives %s, so give %s too",
                              role_names[role ^ 1], role_names[role]);
        }
    }
    return true;
}

/* As in pickup_lat. Most of these words may also head the only coordinates that a table has. */
static bool locates_pickup(const CityFile *file, const Heading *heading) {
    static const char *const words[] = {"pickup",   "restaurant", "store", "shop",
                                        "merchant", "kitchen",    "venue", "vendor",
                                        "sender",   "origin",     "from"};
    /* The last two are where a salesman starts. */
    int count = !file->options.with_pickups ? 2 : COUNT_OF(words) - 2 * (file->part == PART_FLEET);
    for (int i = 0; i < count; i++) {
        if (strncmp(heading->rest, words[i], strlen(words[i])) == 0) {
            return heading->word_role != NO_ROLE && heading->word_role <= COLUMN_LATITUDE;
        }
    }
    return false;
}

/* A pickup's coordinates count if the orders have their own of the same kind. */
static void recast_pickups(const CityFile *file, Header *header, const Columns *columns) {
    bool is_own[COLUMN_ROLES] = {false};
    for (int column = 0; column < header->row->width; column++) {
        Heading *heading = &header->of[column];
        int role = heading->role != NO_ROLE ? heading->role : heading->word_role;
        if (column == columns->of[COLUMN_PICKUP_X] || column == columns->of[COLUMN_PICKUP_Y]) {
            heading->word_role = NO_ROLE;
        } else if (role != NO_ROLE && !locates_pickup(file, heading)) {
            is_own[role] = true;
        }
    }
    for (int column = 0; column < header->row->width; column++) {
        Heading *heading = &header->of[column];
        int role = heading->word_role;
        if (locates_pickup(file, heading) && (is_own[role] || columns->pair == role - role % 2)) {
            *heading = (Heading){.role = COLUMN_PICKUP_X + role % 2, .word_role = NO_ROLE};
        }
    }
}

/* Some headings mean more in the files of a live day. A plain list's `order` is no id. */
static void recast_live(const CityFile *file, Header *header) {
    static const char *const ids[] = {"orderid", "orderno", "ordernumber", "order", "rider", NULL};
    for (int column = 0; column < header->row->width; column++) {
        Heading *heading = &header->of[column];
        if (words_find(ids, heading->text) >= 0) {
            heading->role = COLUMN_ID;
            heading->rank = words_find(ids, heading->text) - COUNT_OF(ids);
        } else if (file->part == PART_FLEET && heading->role >= COLUMN_FROM &&
                   heading->role <= COLUMN_TO) {
            heading->role += COLUMN_ON - COLUMN_FROM;
        }
        heading->word_role = heading->word_role >= COLUMN_FROM ? NO_ROLE : heading->word_role;
    }
}

bool header_match(CityFile *file, const SheetRow *row, int width, Columns *columns, Error *error) {
    OWNED Header header = header_read(row);
    bool valid = grant_wishes(file, row, width, columns, error);
    recast_pickups(file, &header, columns);
    if (file_may_lack_positions(file) || file->options.with_pickups) {
        recast_live(file, &header);
    }
    return valid && (columns->pair != NO_PAIR || choose_pair(file, &header, columns, error)) &&
           ((columns->pair == NO_PAIR && !file_may_lack_positions(file)) ||
            match_rest(file, &header, columns, error));
}

static bool is_misspelt(ColumnRole role, const char *cell) {
    const char *const meant[] = {heading_main(role), NULL};
    Heading heading = heading_read(cell);
    return heading.role != (int)role && words_suggest(meant, heading.text) != NULL;
}

void header_note_ignored(CityFile *file, const SheetRow *header, const Columns *columns) {
    OWNED Buffer list = {0};
    int count = 0;
    list_unused(header, columns, &list, &count);
    const char *hint = "";
    for (int column = 0; column < header->width; column++) {
        const char *cell = sheet_cell(header, column);
        Heading heading = heading_read(cell);
        if (columns->of[COLUMN_SALESMAN] == NO_COLUMN && is_misspelt(COLUMN_SALESMAN, cell)) {
            hint = "; did you mean 'salesman'?";
        } else if (file->part != PART_FLEET && !file->options.with_pickups &&
                   !columns_use(columns, column) &&
                   (heading.role == COLUMN_PICKUP || locates_pickup(file, &heading))) {
            hint = "; pickups are read only with --pickups file";
        }
    }
    if (count > 0) {
        file_note(file, header->line, "ignored column%s: %s%s", count > 1 ? "s" : "",
                  buffer_text(&list), hint);
    }
}

void header_explain(const SheetRow *header, Buffer *cause) {
    int half = NO_ROLE;
    for (int column = header->first; column < header->width; column++) {
        const char *cell = sheet_cell(header, column);
        for (ColumnRole role = COLUMN_LONGITUDE; role <= COLUMN_LATITUDE; role++) {
            if (is_misspelt(role, cell)) {
                buffer_printf(cause, "unknown column '%.60s'; did you mean '%s'?", cell,
                              heading_main(role));
                return;
            }
        }
        int role = heading_read(cell).role;
        half = role != NO_ROLE && role <= COLUMN_LATITUDE ? role : half;
    }
    if (half != NO_ROLE) {
        buffer_printf(cause, "the header has a column for %s but none for %s.",
                      heading_main((ColumnRole)half), heading_main((ColumnRole)(half ^ 1)));
    }
}
