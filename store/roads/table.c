/* A table with a row for each road. Its rows are scanned twice and never kept: first to learn its
 * decimal mark, and then to read them. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/base/order.h"
#include "sim/base/words.h"
#include "store/cities/csv.h"
#include "store/cities/distances.h"
#include "store/cities/heading.h"
#include "store/roads/parts.h"

/* PLANE and DEGREES each begin four roles. */
enum { FROM, TO, LENGTH, ONEWAY, PLANE, DEGREES = PLANE + 4, ROLES = DEGREES + 4 };

static const char *const roles[] = {"from",   "to",     "length", "oneway",   "from_x",
                                    "from_y", "to_x",   "to_y",   "from_lon", "from_lat",
                                    "to_lon", "to_lat", NULL};

/* As heading_read gives them. The earlier wins. */
static const char *const headings[ROLES][12] = {
    {"from", "fromnode", "fromid", "fromnodeid", "source", "origin", "u"},
    {"to", "tonode", "toid", "tonodeid", "target", "destination", "v"},
    {"length", "lengthm", "lengthkm", "lengthmi", "distance", "distancem", "distancekm"},
    {"oneway", "isoneway"},
    {"fromx"},
    {"fromy"},
    {"tox"},
    {"toy"},
    {"fromlon", "fromlng", "fromlong", "fromlongitude"},
    {"fromlat", "fromlatitude"},
    {"tolon", "tolng", "tolong", "tolongitude"},
    {"tolat", "tolatitude"},
};

typedef struct {
    char heading[ROLES][200];
    int number[ROLES]; /* from 1; 0 unless it was given by number */
} RoadWishes;

typedef struct {
    CityFile *file;
    Roads *roads;
    int of[ROLES];
    int place; /* PLANE or DEGREES */
    int width; /* that no row may pass */
    Distances lengths;
    Error *error;
} Table;

static bool take_wish(const char *item, RoadWishes *wishes, Error *error) {
    char name[40] = "";
    char column[sizeof wishes->heading[0]] = "";
    int role = 0;
    if (sscanf(item, "%39[^= ] = %199[^\n]", name, column) != 2) {
        return USER_ERROR(error, "'roads.%.200s' is not ROLE=COLUMN, as in roads.length=3", item);
    }
    if (!words_choose(roles, "role of roads", name, &role, error)) {
        return false;
    }
    if (wishes->heading[role][0] != '\0') {
        return USER_ERROR(error, "roads.%s is given twice", roles[role]);
    }
    memcpy(wishes->heading[role], column, sizeof column);
    return column[strspn(column, "0123456789")] != '\0' ||
           words_to_int(column, 1, MOST_COLUMNS, &wishes->number[role], error);
}

static bool read_wishes(const char *text, RoadWishes *wishes, Buffer *others, Error *error) {
    OWNED char *copy = text != NULL ? alloc_string(text) : NULL;
    for (char *rest = copy; rest != NULL;) {
        const char *item = strsep(&rest, ",");
        item += strspn(item, " \t");
        if (strncasecmp(item, "roads.", strlen("roads.")) != 0) {
            buffer_printf(others, "%s%s", others->length > 0 ? "," : "", item);
        } else if (!take_wish(item + strlen("roads."), wishes, error)) {
            return false;
        }
    }
    return true;
}

bool roads_columns_check(const char *text, Buffer *others, Error *error) {
    return read_wishes(text, &(RoadWishes){0}, others, error);
}

/* Whether the row can be the header: it has the three roles that are needed, and all the wished. */
static bool match_header(const SheetRow *row, const RoadWishes *wishes, int of[ROLES]) {
    bool fits = true;
    for (int role = 0; role < ROLES && fits; role++) {
        const char *wished = wishes->heading[role];
        of[role] = wishes->number[role] <= row->count ? wishes->number[role] - 1 : NO_COLUMN;
        for (int column = 0, best = MOST_COLUMNS; !wishes->number[role] && column < row->width;
             column++) {
            const char *cell = sheet_cell(row, column);
            int rank = *wished != '\0' ? heading_equals(cell, wished) - 1
                                       : words_find(headings[role], heading_read(cell).text);
            of[role] = rank >= 0 && rank < best ? column : of[role];
            best = rank >= 0 ? LESSER(best, rank) : best;
        }
        fits = of[role] != NO_COLUMN || (role > LENGTH && *wished == '\0');
    }
    return fits;
}

/* Returns a sheet whose `rest` is the roads, and whose separator is 0 if there is no header. Commas
 * come late, since they may be decimal. Columns that are given by number need no header. */
static Sheet find_header(const char *text, const RoadWishes *wishes, int of[ROLES]) {
    for (const char *separator = "\t;,| "; *separator != '\0'; separator++) {
        Sheet sheet = csv_load(text, *separator, ROWS_SEARCHED);
        int top = 0;
        while (top < sheet.rows.count && !match_header(&sheet.rows.items[top], wishes, of)) {
            top++;
        }
        if (top < sheet.rows.count) {
            sheet_drop_rows(&sheet, 0, top);
            if (!distances_recognise(sheet_cell(sheet.rows.items, of[LENGTH]))) {
                sheet_lift_row(&sheet, &sheet.header);
            }
            if (sheet.rows.count > 0 && unit_is_cell(sheet_cell(sheet.rows.items, of[LENGTH]))) {
                sheet_lift_row(&sheet, &sheet.units);
            }
            return sheet;
        }
        sheet_free(&sheet);
    }
    return (Sheet){0};
}

/* Degrees win where both are there. */
static bool choose_positions(Table *table, int line) {
    for (int first = DEGREES; first >= PLANE; first -= 4) {
        const int *of = &table->of[first];
        bool has_any = of[0] >= 0 || of[1] >= 0 || of[2] >= 0 || of[3] >= 0;
        for (int i = 0; has_any && i < 4; i++) {
            if (of[i] == NO_COLUMN) {
                return FILE_ERROR(table->file, line, table->error,
                                  "the nodes' positions lack the column '%s'", roles[first + i]);
            }
        }
        if (has_any) {
            table->place = first;
            table->roads->positions = first == DEGREES ? ROADS_IN_DEGREES : ROADS_ON_PLANE;
            table->lengths.survey.of_degrees = first == DEGREES;
            break;
        }
    }
    return true;
}

static bool survey_row(void *context, const SheetRow *row) {
    Table *table = context;
    distances_survey(&table->lengths, sheet_cell(row, table->of[LENGTH]), row->line);
    for (int role = table->place; role < table->place + 4; role++) {
        numbers_survey(&table->lengths.survey, sheet_cell(row, table->of[role]), row->line);
    }
    return true;
}

static bool read_number(const Table *table, const SheetRow *row, int role, double *value) {
    const char *cell = sheet_cell(row, table->of[role]);
    Amount room;
    const Unit *unit = NULL;
    if (!numbers_read(role == LENGTH ? unit_split(cell, false, &room, &unit) : cell,
                      table->lengths.mark, value)) {
        return FILE_ERROR(table->file, row->line, table->error, "the %s '%.60s' is not a number",
                          roles[role], cell);
    }
    if (unit != NULL && unit != table->lengths.unit) {
        return FILE_ERROR(table->file, row->line, table->error,
                          "'%.60s' is not in %s; give all the lengths in one unit", cell,
                          table->roads->unit);
    }
    return (role == LENGTH ? file_check_distance : file_check_coordinate)(table->file, row->line,
                                                                          *value, table->error);
}

/* Rows may round a node's position differently, but not put it somewhere else. */
static bool place_node(const Table *table, const SheetRow *row, int end, RoadNode *node,
                       bool is_new) {
    double x = 0;
    double y = 0;
    if (!read_number(table, row, table->place + 2 * end, &x) ||
        !read_number(table, row, table->place + 2 * end + 1, &y)) {
        return false;
    }
    if (table->place == DEGREES && (fabs(y) > 90 || x < -180 || x > 360)) {
        return FILE_ERROR(table->file, row->line, table->error,
                          "the latitude %.10g and longitude %.10g are not on the globe", y, x);
    }
    *node = is_new ? (RoadNode){node->name, x, y} : *node;
    double slack = table->place == DEGREES ? 2e-4 : 1e-5 * (fabs(x) + fabs(y));
    return fabs(x - node->x) + fabs(y - node->y) <= slack ||
           FILE_ERROR(table->file, row->line, table->error,
                      "an earlier row puts the node '%.60s' at %.10g, %.10g", node->name, node->x,
                      node->y);
}

static bool read_end(const Table *table, const SheetRow *row, int end, int *node) {
    Roads *roads = table->roads;
    const char *name = sheet_cell(row, table->of[end]);
    if (*name == '\0') {
        return FILE_ERROR(table->file, row->line, table->error, "'%s' is missing", roles[end]);
    }
    if (strstr(name, "E+") != NULL && numbers_recognise(name)) {
        return FILE_ERROR(table->file, row->line, table->error,
                          "a spreadsheet has rounded the node '%.60s'; save its column as text",
                          name);
    }
    int known = roads->nodes.count;
    if ((*node = roads_add_node(roads, name, table->error)) == NO_ROAD_NODE) {
        return FILE_BLAME(table->file, row->line, table->error);
    }
    return roads->positions == ROADS_UNPLACED ||
           place_node(table, row, end, &roads->nodes.items[*node], *node == known);
}

static bool read_row(void *context, const SheetRow *row) {
    static const char *const both[] = {"", "no", "n", "false", "f", "0", "0.0", NULL};
    static const char *const forward[] = {"yes", "y", "true", "t", "1", "1.0", NULL};
    const Table *table = context;
    const char *oneway = sheet_cell(row, table->of[ONEWAY]);
    bool goes_on = strcmp(oneway, "-1") != 0;
    bool goes_back = table->of[ONEWAY] != NO_COLUMN && words_find(forward, oneway) < 0;
    if (goes_on && goes_back && words_find(both, oneway) < 0) {
        return FILE_ERROR(table->file, row->line, table->error,
                          "'%.60s' does not say whether the road is one-way; write yes, no or -1",
                          oneway);
    }
    if (row->width > table->width) {
        return FILE_ERROR(table->file, row->line, table->error,
                          "this row has %d cells, but the table has %d columns", row->width,
                          table->width);
    }
    RoadArc arc;
    if (!read_end(table, row, FROM, &arc.from) || !read_end(table, row, TO, &arc.to) ||
        !read_number(table, row, LENGTH, &arc.length)) {
        return false;
    }
    RoadArc back = {arc.to, arc.from, arc.length};
    return ((!goes_on || roads_add_arc(table->roads, arc, table->error)) &&
            (!goes_back || roads_add_arc(table->roads, back, table->error))) ||
           FILE_BLAME(table->file, row->line, table->error);
}

/* The sheet holds only the first rows. */
static bool each_row(Table *table, Sheet sheet, bool (*take)(void *, const SheetRow *)) {
    FOR_EACH(row, sheet.rows) {
        if (!take(table, row)) {
            return false;
        }
    }
    csv_scan(&sheet, take, table);
    return table->error->kind == ERROR_NONE && csv_check(table->file, &sheet, table->error);
}

static int by_road(const void *first, const void *second) {
    const RoadArc *a = first;
    const RoadArc *b = second;
    return 2 * ORDER(LESSER(a->from, a->to), LESSER(b->from, b->to)) +
           ORDER(GREATER(a->from, a->to), GREATER(b->from, b->to));
}

/* Without a column `oneway`, roads go both ways, unless the table itself lists some way back. */
static bool add_ways_back(CityFile *file, Roads *roads, Error *error) {
    int count = roads->arcs.count;
    if (count > 0) {
        qsort(roads->arcs.items, (size_t)count, sizeof(RoadArc), by_road);
    }
    for (int i = 1; i < count; i++) {
        const RoadArc *arc = &roads->arcs.items[i];
        if (by_road(arc - 1, arc) == 0 && arc[-1].from != arc->from) {
            file_note(file, 0,
                      "the road between '%.60s' and '%.60s' is listed in both directions, so every "
                      "row is read as one-way; a column 'oneway' can say otherwise",
                      roads->nodes.items[arc->from].name, roads->nodes.items[arc->to].name);
            return true;
        }
    }
    for (int i = 0; i < count; i++) {
        RoadArc arc = roads->arcs.items[i];
        if (!roads_add_arc(roads, (RoadArc){arc.to, arc.from, arc.length}, error)) {
            return FILE_BLAME(file, 0, error);
        }
    }
    return true;
}

bool table_read_roads(CityFile *file, const char *text, const char *columns, Roads *roads,
                      Error *error) {
    Table table = {.file = file, .roads = roads, .place = PLANE, .error = error};
    RoadWishes wishes = {0};
    OWNED Buffer others = {0};
    *error = (Error){0};
    if (!read_wishes(columns, &wishes, &others, error)) {
        return false;
    }
    Sheet sheet = find_header(text, &wishes, table.of);
    if (sheet.separator == 0) {
        return FILE_ERROR(file, 1, error,
                          "no header has the columns from, to and length, and all that --columns "
                          "names, as in roads.length=COLUMN; a file of OpenStreetMap must end in "
                          ".osm or .osm.pbf");
    }
    table.width = sheet.header.count > 0 ? sheet.header.count : sheet.rows.items[0].count;
    bool valid = choose_positions(&table, sheet.header.line) &&
                 each_row(&table, sheet, survey_row) &&
                 distances_settle(&table.lengths, file, sheet.separator,
                                  sheet_unit(&sheet, table.of[LENGTH], false), error);
    snprintf(roads->unit, sizeof roads->unit, "%s", file->unit != NULL ? file->unit : "");
    valid = valid && each_row(&table, sheet, read_row) &&
            (table.of[ONEWAY] != NO_COLUMN || add_ways_back(file, roads, error));
    sheet_free(&sheet);
    return valid;
}
