#include "store/db/cells.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"

#define FOR_EACH_CELL(cell, cells) for (const Cell *(cell) = (cells); (cell)->column; (cell)++)

static int64_t get_integer(const Cell *cell, const void *value) {
    return cell->size == sizeof(bool)  ? *(const bool *)value
           : cell->size == sizeof(int) ? *(const int *)value
                                       : *(const int64_t *)value;
}

static void set_integer(const Cell *cell, void *value, int64_t number) {
    if (cell->size == sizeof(bool)) {
        *(bool *)value = number != 0;
    } else if (cell->size == sizeof(int)) {
        *(int *)value = (int)number;
    } else {
        *(int64_t *)value = number;
    }
}

/* The cell's text as it is stored, so that its checksum is that of what loads. The caller frees
 * `*made`. */
static const char *get_text(const Cell *cell, const void *value, char **made) {
    const char *text = cell->type == CELL_WORD    ? cell->words[get_integer(cell, value)]
                       : cell->type == CELL_CHARS ? value
                                                  : *(const char *const *)value;
    if (text == NULL || text_is_utf8(text)) {
        return text;
    }
    *made = text_printable(text);
    if (cell->type == CELL_CHARS) {
        size_t end = strnlen(*made, cell->size - 1);
        do {
            (*made)[end--] = '\0';
        } while (!text_is_utf8(*made));
    }
    return *made;
}

static bool is_text(const Cell *cell) {
    return cell->type == CELL_WORD || cell->type == CELL_CHARS || cell->type == CELL_STRING;
}

static bool is_real(const Cell *cell) {
    return cell->type == CELL_REAL || cell->type == CELL_LENGTH;
}

Statement cells_statement(Database *database, const Cell *cells, const char *text) {
    OWNED Buffer sql = {0};
    for (size_t plain = 0; text[plain = strcspn(text, "@#")] != '\0'; text += plain + 1) {
        buffer_append(&sql, text, plain);
        FOR_EACH_CELL(cell, cells) {
            buffer_add(&sql, cell > cells ? ", " : "");
            buffer_add(&sql, text[plain] == '#' ? "?" : cell->column);
        }
    }
    buffer_add(&sql, text);
    return sql_statement(database, sql.bytes);
}

void cells_bind(Statement *statement, const Cell *cells, const void *item) {
    FOR_EACH_CELL(cell, cells) {
        const void *value = (const char *)item + cell->member;
        if (is_text(cell)) {
            OWNED char *made = NULL;
            sql_bind_copy(statement, get_text(cell, value, &made));
        } else if (is_real(cell)) {
            sql_bind_real(statement, *(const double *)value);
        } else if (cell->type == CELL_HASH) {
            sql_bind_hash(statement, *(const uint64_t *)value);
        } else if (cell->optional && get_integer(cell, value) == cell->none) {
            sql_bind_text(statement, NULL);
        } else {
            sql_bind_int(statement, get_integer(cell, value));
        }
    }
}

static bool in_range(const Cell *cell, const Instance *instance, int64_t number) {
    int nodes =
        cell->type == CELL_SITE && instance->roads != NULL ? instance->roads->nodes.count : 0;
    int64_t end = cell->type == CELL_TIME    ? INT64_MAX / 4
                  : cell->type == CELL_SUM   ? INT64_MAX
                  : cell->type == CELL_FLAG  ? 2
                  : cell->type == CELL_CITY  ? instance->n
                  : cell->type == CELL_SITE  ? instance->n + nodes
                  : cell->type == CELL_CODE  ? 0
                  : cell->type == CELL_COUNT ? (int64_t)INT_MAX + 1
                                             : instance->m;
    while (cell->type == CELL_CODE && cell->words[end] != NULL) {
        end++;
    }
    return number >= (cell->type == CELL_AGENT ? CENTRAL_AUTHORITY : 0) && number < end;
}

static bool read_cell(Statement *row, const Cell *cell, const Instance *instance, void *value) {
    if (cell->type == CELL_WORD) {
        set_integer(cell, value, sql_choice(row, cell->words));
    } else if (cell->type == CELL_HASH) {
        *(uint64_t *)value = sql_hash(row);
    } else if (cell->type == CELL_CHARS) {
        snprintf(value, cell->size, "%s", sql_text(row));
    } else if (cell->type == CELL_STRING) {
        char **text = value;
        free(*text);
        *text = cell->optional && sql_skip_null(row) ? NULL : alloc_string(sql_text(row));
        return *text == NULL || text_is_utf8(*text);
    } else if (is_real(cell)) {
        double real = *(double *)value = sql_real(row);
        return cell->type == CELL_REAL ||
               (isnan(real) ? cell->optional : isfinite(real) && real >= 0);
    } else if (sql_skip_null(row)) {
        set_integer(cell, value, cell->none);
        return cell->optional;
    } else {
        int64_t number = sql_int64(row);
        set_integer(cell, value, number);
        return in_range(cell, instance, number);
    }
    return true;
}

bool cells_read(Statement *row, const Cell *cells, const Instance *instance, void *item) {
    bool sound = true;
    FOR_EACH_CELL(cell, cells) {
        sound = read_cell(row, cell, instance, (char *)item + cell->member) && sound;
    }
    return sound;
}

/* Databases store the result, so what goes in for each type must never change. */
uint64_t cells_hash(uint64_t hash, const Cell *cells, const void *item, int format) {
    FOR_EACH_CELL(cell, cells) {
        const void *value = (const char *)item + cell->member;
        if (cell->checksum_since > format) {
            continue;
        }
        if (is_text(cell)) {
            OWNED char *made = NULL;
            const char *text = get_text(cell, value, &made);
            hash = text != NULL ? hash_text(hash, text) : hash_int(hash, -1);
        } else if (is_real(cell)) { /* all NaNs are alike, since SQLite keeps none */
            hash = field_hash(hash, field_real(*(const double *)value));
        } else {
            hash = hash_int(hash, get_integer(cell, value));
        }
    }
    return hash;
}

void cells_bind_settings(Statement *statement, SettingList list, const Setup *setup) {
    FOR_EACH_SETTING(setting) {
        if (!list(setting)) {
            continue;
        }
        const Field field = setting_stored(setting, setup);
        if (field.kind == FIELD_TEXT) {
            sql_bind_text(statement, field.text);
        } else if (field.kind == FIELD_INTEGER) {
            sql_bind_int(statement, field.integer);
        } else {
            sql_bind_real(statement, field.real);
        }
    }
}

void cells_read_settings(Statement *row, SettingList list, Setup *setup) {
    FOR_EACH_SETTING(setting) {
        if (!list(setting)) {
            continue;
        }
        FieldKind kind = setting_stored(setting, setup).kind;
        const Field field = kind == FIELD_TEXT      ? field_text(sql_text(row))
                            : kind == FIELD_INTEGER ? field_integer(sql_int64(row))
                                                    : field_real(sql_real(row));
        if (!setting_restore(setting, &field, setup)) {
            sql_refuse(row->database, ERROR_USER,
                       "the database is corrupt: a run's setting '%s' is out of range",
                       setting->name);
        }
    }
}

void array_store(Database *database, const ArrayTable *table, int64_t id, const void *items,
                 int count) {
    if (count == 0) {
        return;
    }
    OWNED Buffer sql = {0};
    bool counted = table->counter != NULL;
    buffer_printf(&sql, "INSERT INTO %s (%s, %s%s@) VALUES (?, %s#)", table->name, table->owner,
                  counted ? table->counter : "", counted ? ", " : "", counted ? "?, " : "");
    Statement insert = cells_statement(database, table->cells, sql.bytes);
    for (int i = 0; i < count; i++) {
        sql_bind_int(&insert, id);
        if (counted) {
            sql_bind_int(&insert, table->first + i);
        }
        cells_bind(&insert, table->cells, (const char *)items + (size_t)i * table->item_size);
        sql_run(&insert);
    }
}

int array_count(Database *database, const ArrayTable *table, int64_t id) {
    char sql[100];
    snprintf(sql, sizeof sql, "SELECT count(*) FROM %s WHERE %s = ?", table->name, table->owner);
    Statement row = sql_statement_for(database, sql, id);
    return sql_next(&row) ? sql_int(&row) : 0;
}

bool array_load(Database *database, const ArrayTable *table, int64_t id, const Instance *instance,
                void *items, int count) {
    OWNED Buffer sql = {0};
    buffer_printf(&sql, "SELECT %s, @ FROM %s WHERE %s = ? ORDER BY 1",
                  table->counter != NULL ? table->counter : table->cells->column, table->name,
                  table->owner);
    Statement rows = cells_statement(database, table->cells, sql.bytes);
    sql_bind_int(&rows, id);
    int read = 0;
    for (; sql_next(&rows); read++) {
        bool in_turn = sql_int(&rows) == table->first + read || table->counter == NULL;
        if (read == count || !in_turn ||
            !cells_read(&rows, table->cells, instance,
                        (char *)items + (size_t)read * table->item_size)) {
            return false;
        }
    }
    return read == count;
}

uint64_t array_hash(uint64_t hash, const ArrayTable *table, const void *items, int count,
                    int format) {
    for (int i = 0; i < count; i++) {
        hash = cells_hash(hash, table->cells, (const char *)items + (size_t)i * table->item_size,
                          format);
    }
    return hash;
}
