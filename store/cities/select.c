#include "store/cities/select.h"

#include <math.h>
#include <sqlite3.h>
#include <string.h>
#include <time.h>

#include "sim/base/decimal.h"
#include "sim/base/text.h"
#include "sim/base/words.h"
#include "store/cities/extras.h"

/* The CPU time that a query may take. */
#define LEAST_SECONDS 3.0
#define SECONDS_PER_ROW 50e-6
enum { STEPS_PER_GLANCE = 200, MOST_MEBIBYTES = 2048 };

typedef struct {
    CityFile *file;
    sqlite3 *database;
    double seconds;
    clock_t start;
    Error *error;
} Query;

/* Chance would give each task of a sweep other orders. */
static int authorize(void *context, int action, const char *table, const char *name,
                     const char *schema, const char *view) {
    static const char *const barred[] = {"load_extension", "fts3_tokenizer", "random", "randomblob",
                                         NULL};
    (void)context, (void)view;
    bool allowed = action == SQLITE_READ ? schema == NULL || strcmp(table, "orders") == 0
                   : action == SQLITE_FUNCTION
                       ? words_find(barred, name) < 0
                       : action == SQLITE_SELECT || action == SQLITE_RECURSIVE;
    return allowed ? SQLITE_OK : SQLITE_DENY;
}

static int is_overdue(void *context) {
    const Query *query = context;
    return (double)(clock() - query->start) > query->seconds * CLOCKS_PER_SEC ||
           sqlite3_memory_used() > MOST_MEBIBYTES * (sqlite3_int64)MEBIBYTE;
}

static bool refuse(const Query *query) {
    int code = sqlite3_errcode(query->database);
    return code == SQLITE_INTERRUPT
               ? FILE_ERROR(query->file, 0, query->error,
                            "--select: the query was stopped, since it did not end within %.0f "
                            "seconds and %d MiB",
                            query->seconds, MOST_MEBIBYTES)
               : FILE_ERROR(
                     query->file, 0, query->error,
                     "--select: %s; give one SELECT on the table 'orders', whose columns are "
                     "the file's headings",
                     sqlite3_errmsg(query->database));
}

/* A column without a heading of its own is called by its number. */
static bool create_table(const Query *query, const SheetRow *header, int width,
                         sqlite3_stmt **insert) {
    OWNED Buffer table = {0};
    OWNED Buffer values = {0};
    buffer_add(&values, "INSERT INTO orders VALUES (");
    for (int column = 0; column < width; column++) {
        const char *name = sheet_cell(header, column);
        for (int other = 0; other < column; other++) {
            name = sqlite3_stricmp(name, sheet_cell(header, other)) == 0 ? "" : name;
        }
        char *quoted = *name != '\0' ? sqlite3_mprintf("\"%w\"", name)
                                     : sqlite3_mprintf("column_%d", column + 1);
        buffer_printf(&table, "%s%s", column > 0 ? ", " : "CREATE TABLE orders (", quoted);
        buffer_add(&values, column + 1 < width ? "?, " : "?)");
        sqlite3_free(quoted);
    }
    buffer_add(&table, "); PRAGMA temp_store = MEMORY; BEGIN");
    return (sqlite3_exec(query->database, table.bytes, NULL, NULL, NULL) == SQLITE_OK &&
            sqlite3_prepare_v2(query->database, values.bytes, -1, insert, NULL) == SQLITE_OK) ||
           refuse(query);
}

static void bind_cell(sqlite3_stmt *insert, int position, const char *cell, char mark) {
    double number = 0;
    if (!extras_read_number(cell, mark, &number)) {
        sqlite3_bind_text(insert, position, *cell != '\0' ? cell : NULL, -1, SQLITE_STATIC);
    } else if (number == floor(number)) {
        sqlite3_bind_int64(insert, position, (sqlite3_int64)number);
    } else {
        sqlite3_bind_double(insert, position, number);
    }
}

static bool fill_table(const Query *query, const Sheet *sheet) {
    int width = sheet->header.count > 0 ? sheet->header.count : sheet->rows.items->count;
    OWNED char *marks = NEW_ARRAY(char, width);
    for (int column = 0; column < width; column++) {
        marks[column] = extras_find_mark(sheet, column);
    }
    sqlite3_stmt *insert = NULL;
    bool valid = create_table(query, &sheet->header, width, &insert);
    for (int i = 0; valid && i < sheet->rows.count; i++) {
        const SheetRow *row = &sheet->rows.items[i];
        for (int column = 0; column < width; column++) {
            bind_cell(insert, column + 1, sheet_cell(row, column), marks[column]);
        }
        sqlite3_step(insert);
        valid = row->width <= width ? sqlite3_reset(insert) == SQLITE_OK || refuse(query)
                                    : FILE_ERROR(query->file, row->line, query->error,
                                                 TOO_MANY_CELLS, row->width, width);
    }
    sqlite3_finalize(insert);
    return valid;
}

static void add_text(SheetRow *row, const char *text) {
    OWNED char *printable = text_is_utf8(text) ? NULL : text_printable(text);
    text = printable != NULL ? printable : text;
    sheet_add_cell(row, text, strlen(text));
}

/* SQLite's own text of a number has only 15 digits. */
static void add_value(SheetRow *row, sqlite3_stmt *statement, int column) {
    bool is_real = sqlite3_column_type(statement, column) == SQLITE_FLOAT;
    double real = is_real ? sqlite3_column_double(statement, column) : 0;
    const char *text = (const char *)sqlite3_column_text(statement, column);
    text = text != NULL ? text : "";
    double read = 0;
    bool is_exact = !is_real || (real != floor(real) &&
                                 file_read_number(text, strlen(text), &read) && read == real);
    add_text(row, is_exact ? text : decimal_exact(real).text);
}

/* A column that keeps its heading keeps the unit that stood below it. */
static void take_headings(sqlite3_stmt *statement, const Sheet *from, Sheet *result) {
    for (int column = 0; column < sqlite3_column_count(statement); column++) {
        const char *name = sqlite3_column_name(statement, column);
        int old = from->header.width - 1;
        while (old >= 0 && sqlite3_stricmp(name, sheet_cell(&from->header, old)) != 0) {
            old--;
        }
        add_text(&result->header, name);
        add_text(&result->units, sheet_cell(&from->units, old));
    }
}

static bool take_rows(const Query *query, sqlite3_stmt *statement, Sheet *result) {
    SheetRow row = {.line = 1};
    size_t bytes = 0;
    bool fits = true;
    while (fits && sqlite3_step(statement) == SQLITE_ROW) {
        sheet_clear_row(&row);
        for (int column = 0; column < result->header.count; column++) {
            add_value(&row, statement, column);
        }
        result->last_line = ++row.line;
        sheet_add_row(result, &row);
        bytes += row.text.length;
        fits = result->rows.count <= MAX_LOG_ROWS && bytes <= MAX_FILE_MEBIBYTES * MEBIBYTE;
    }
    sheet_free_row(&row);
    return (sqlite3_reset(statement) == SQLITE_OK || refuse(query)) &&
           (fits || FILE_ERROR(query->file, 0, query->error,
                               "--select: the query was stopped, since it did not end within %d "
                               "rows and %d MiB",
                               MAX_LOG_ROWS, MAX_FILE_MEBIBYTES)) &&
           (result->rows.count > 0 ||
            FILE_ERROR(query->file, 0, query->error, "--select leaves no row"));
}

static bool run_query(Query *query, const Sheet *from, Sheet *result) {
    sqlite3 *database = query->database;
#ifdef SQLITE_DBCONFIG_DQS_DML /* or a misspelt heading in quotes would pass for a text */
    sqlite3_db_config(database, SQLITE_DBCONFIG_DQS_DML, 0, NULL);
#endif
    sqlite3_limit(database, SQLITE_LIMIT_LENGTH, (int)MEBIBYTE);
    sqlite3_set_authorizer(database, authorize, NULL);
    sqlite3_progress_handler(database, STEPS_PER_GLANCE, is_overdue, query);
    query->start = clock();
    const char *sql = query->file->options.select;
    sqlite3_stmt *statement = NULL;
    sqlite3_stmt *second = NULL;
    bool valid = (sqlite3_prepare_v2(database, sql, -1, &statement, &sql) == SQLITE_OK &&
                  sqlite3_prepare_v2(database, sql, -1, &second, NULL) == SQLITE_OK) ||
                 refuse(query);
    valid = valid && ((sqlite3_column_count(statement) > 0 && second == NULL) ||
                      FILE_ERROR(query->file, 0, query->error,
                                 "--select needs just one query, such as SELECT * FROM orders"));
    if (valid) {
        take_headings(statement, from, result);
        valid = take_rows(query, statement, result);
    }
    sqlite3_finalize(statement);
    sqlite3_finalize(second);
    return valid;
}

bool select_apply(CityFile *file, Sheet *sheet, Error *error) {
    Query query = {file, .seconds = LEAST_SECONDS + SECONDS_PER_ROW * sheet->rows.count,
                   .error = error};
    if (sqlite3_open(":memory:", &query.database) != SQLITE_OK) {
        alloc_fail();
    }
    Sheet result = {.header.line = 1, .separator = ',', .rest = "", .is_list = true};
    bool valid = fill_table(&query, sheet);
    sheet_drop_rows(sheet, 0, sheet->rows.count);
    valid = valid && run_query(&query, sheet, &result);
    sqlite3_close(query.database);
    sheet_free(sheet);
    *sheet = result;
    Buffer name = {0};
    buffer_printf(&name, "%s after --select", file->name);
    free(file->name);
    file->name = name.bytes;
    return valid;
}
