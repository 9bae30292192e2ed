#include "store/db/columns.h"

#include <string.h>

#include "sim/base/alloc.h"

bool columns_chosen(const Setting *setting) {
    return setting->column != NULL && setting_chooses_instance(setting);
}

bool columns_settings(const Setting *setting) {
    return setting->column != NULL && !setting_chooses_instance(setting);
}

static bool makes_groups(const Setting *setting) {
    return setting->role == ROLE_CONDITION || setting->role == ROLE_COMPETITOR;
}

static const struct {
    const char *name;
    SettingList has;
} lists[] = {
    {"chosen}", columns_chosen}, {"settings}", columns_settings}, {"identity}", setting_identifies},
    {"paired}", setting_pairs},  {"group}", makes_groups},
};

/* Tables name a column as `runs` does, but that times are in nanoseconds, and that `instance` is
 * the name of a table. */
static void add_table_column(Buffer *sql, const Setting *setting) {
    if (setting->type == TYPE_TIME) {
        buffer_printf(sql, "%.*sns", (int)strlen(setting->column) - 1, setting->column);
    } else if (setting->type == TYPE_DAY) {
        buffer_printf(sql, "%s_ns", setting->column);
    } else {
        buffer_add(sql, strcmp(setting->column, "instance") == 0 ? "number" : setting->column);
    }
}

static void add_list(Buffer *sql, SettingList has, const char *prefix, int prefix_length) {
    const char *comma = "";
    FOR_EACH_SETTING(setting) {
        if (!has(setting)) {
            continue;
        }
        buffer_printf(sql, "%s%.*s", comma, prefix[0] == '?' ? 1 : prefix_length, prefix);
        comma = ", ";
        if (has == makes_groups) {
            buffer_add(sql, setting->column);
        } else if (prefix[0] != '?') {
            add_table_column(sql, setting);
        }
    }
}

static bool begins(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* `text` follows a brace. Returns whether it names anything. */
static bool add_named(Buffer *sql, const char *text, int format) {
    if (begins(text, "ended}")) {
        /* SQLite uses a partial index only for the very condition that it was made with. */
        buffer_add(sql, format == 1 ? "status IN ('finished', 'limit')"
                                    : "status IN ('finished', 'settled', 'limit')");
        return true;
    }
    size_t word = strcspn(text, ".}");
    int prefix_length = text[word] == '.' ? (int)word + 1 : 0;
    for (int i = 0; i < COUNT_OF(lists); i++) {
        if (begins(text + prefix_length, lists[i].name)) {
            add_list(sql, lists[i].has, text, prefix_length);
            return true;
        }
    }
    return false;
}

char *columns_expand(const char *sql, int format) {
    Buffer expanded = {0};
    for (const char *at = sql; *at != '\0'; at++) {
        if (*at == '{' && add_named(&expanded, at + 1, format)) {
            at += strcspn(at, "}");
        } else {
            buffer_append(&expanded, at, 1);
        }
    }
    return expanded.bytes;
}

void columns_bind(Statement *statement, SettingList list, const Setup *setup) {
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

void columns_read(Statement *row, SettingList list, Setup *setup) {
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
