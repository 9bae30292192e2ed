#include "store/db/columns.h"

#include <string.h>

#include "sim/base/alloc.h"
#include "sim/kernel/trace.h"

bool columns_chosen(const Setting *setting) {
    return setting->column != NULL && setting_chooses_instance(setting);
}

bool columns_settings(const Setting *setting) {
    return setting->column != NULL && !setting_chooses_instance(setting);
}

static bool makes_groups(const Setting *setting) {
    return setting->role == ROLE_CONDITION || setting->role == ROLE_COMPETITOR;
}

static bool was_added(const Setting *setting) {
    return setting->since > 0;
}

typedef struct {
    const char *name;
    SettingList has;
    bool of_views;
} List;

static const List lists[] = {
    {"chosen}", columns_chosen, false},       {"settings}", columns_settings, false},
    {"identity}", setting_identifies, false}, {"paired}", setting_pairs, false},
    {"group}", makes_groups, true},           {"added}", was_added, true},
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

static void add_definition(Buffer *sql, const Setting *setting) {
    const Setup setup = setup_neutral();
    const Field neutral = setting_stored(setting, &setup);
    add_table_column(sql, setting);
    if (neutral.kind == FIELD_TEXT) {
        buffer_printf(sql, " TEXT NOT NULL DEFAULT '%s'", neutral.text);
    } else if (neutral.kind == FIELD_REAL) {
        buffer_printf(sql, " REAL NOT NULL DEFAULT %#.17g", neutral.real);
    } else {
        buffer_printf(sql, " INTEGER NOT NULL DEFAULT %lld", (long long)neutral.integer);
    }
}

static void add_branches(Buffer *sql, const char *const *words, int first) {
    for (int i = 0; words[i] != NULL; i++) {
        buffer_printf(sql, " WHEN %d THEN '%s'", first + i, words[i]);
    }
}

/* What setting_field does in C. */
static void add_shown(Buffer *sql, const Setting *setting) {
    OWNED Buffer column = {0};
    add_table_column(&column, setting);
    const char *unit = setting->type == TYPE_TIME ? " / 1e9" : "";
    if (setting_is_limit(setting)) {
        buffer_printf(sql, "nullif(%s, 0)%s", column.bytes, unit);
    } else if (setting->words != NULL && setting->type != TYPE_WORD) {
        buffer_printf(sql, "CASE %s", column.bytes);
        add_branches(sql, setting->words, setting->first_word);
        buffer_printf(sql, " ELSE printf('%%.15g', %s%s) END", column.bytes, unit);
    } else {
        buffer_printf(sql, "%s%s", column.bytes, unit);
    }
    buffer_printf(sql, " AS %s", setting->column);
}

static bool begins(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static void add_item(Buffer *sql, const Setting *setting, const List *list, const char *prefix,
                     int prefix_length) {
    if (begins(prefix, "?.")) {
        buffer_add(sql, "?");
    } else if (begins(prefix, "define.")) {
        add_definition(sql, setting);
    } else if (begins(prefix, "show.")) {
        add_shown(sql, setting);
    } else if (list->of_views) {
        buffer_add(sql, setting->column);
    } else {
        buffer_append(sql, prefix, (size_t)prefix_length);
        add_table_column(sql, setting);
    }
}

/* A view's columns never move, so there a later format's come later. */
static void add_list(Buffer *sql, const List *list, const char *prefix, int prefix_length) {
    size_t before = sql->length;
    for (int since = 0, latest = 0; since <= latest; since++) {
        FOR_EACH_SETTING(setting) {
            int turn = list->of_views ? setting->since : 0;
            latest = turn > latest ? turn : latest;
            if (turn == since && list->has(setting)) {
                buffer_add(sql, sql->length > before ? ", " : "");
                add_item(sql, setting, list, prefix, prefix_length);
            }
        }
    }
}

/* `text` follows a brace. Returns whether it names anything. */
static bool add_named(Buffer *sql, const char *text, int format) {
    size_t before = sql->length;
    if (begins(text, "ended}")) {
        /* SQLite uses a partial index only for the very condition that it was made with. */
        buffer_add(sql, format == 1 ? "status IN ('finished', 'limit')"
                                    : "status IN ('finished', 'settled', 'limit')");
    } else if (begins(text, "kinds}") || begins(text, "models}")) {
        add_branches(sql, text[0] == 'k' ? event_kind_names : model_names, 0);
    }
    size_t word = strcspn(text, ".}");
    int prefix_length = text[word] == '.' ? (int)word + 1 : 0;
    for (const List *list = lists; list < lists + COUNT_OF(lists); list++) {
        if (begins(text + prefix_length, list->name)) {
            add_list(sql, list, text, prefix_length);
        }
    }
    return sql->length > before;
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
