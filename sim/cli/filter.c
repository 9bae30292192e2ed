#include "sim/cli/filter.h"

#include <libgen.h>
#include <limits.h>
#include <string.h>

#include "mech/program/program.h"
#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"
#include "sim/base/words.h"
#include "sim/cli/study_options.h"
#include "store/query.h"

enum { MOST_VALUES = 100000 };

/* Each stored setting is a filter too, under its own name, but for `cities` and `param`. */
static bool is_filter(const Setting *setting) {
    return setting->column != NULL && strcmp(setting->name, "cities") != 0 &&
           setting->type != TYPE_PARAMS;
}

void filter_options(OptionSet *set) {
    static const Option others[] = {
        DATABASE_OPTION,
        {"study", 0, "NAME", "Only runs of this study, or of NAME/SECTION"},
        {"source", 0, "NAME", "Only runs on this file, or on polar or uniform instances"},
        {"status", 0, "finished|settled|limit|interrupted|failed", "Only runs that ended so"},
        {"param", 0, "NAME=LIST", "Only runs with these values of a parameter; may be repeated"},
        {"where", 0, "SQL", "Only runs for which this condition on the view 'runs' holds"},
        {0},
    };
    option_set_add_table(set, others);
    FOR_EACH_SETTING(setting) {
        if (is_filter(setting)) {
            bool listed = key_list_kind(setting) != VALUES_SINGLE;
            study_options_add_setting(set, setting, listed ? "LIST" : setting->value,
                                      listed ? "Only runs with these values, listed as in sweep"
                                             : "Only runs with this value");
        }
    }
}

static bool add_status(const char *value, Buffer *sql, Error *error) {
    int status = 0;
    if (!words_choose(run_status_names, "value", value, &status, error)) {
        return false;
    }
    query_add(sql, "%Q", run_status_names[status]);
    return true;
}

bool filter_stored_mechanism(Database *database, const char *word, Buffer *name, Error *error) {
    OWNED char *wanted = program_is_meant(word) ? program_name(word) : alloc_string(word);
    OWNED Buffer sql = {0};
    query_add(&sql,
              "SELECT mechanism || '' FROM runs WHERE mechanism = %Q COLLATE NOCASE "
              "ORDER BY mechanism <> %Q LIMIT 1",
              wanted, wanted);
    return query_text(database, sql.bytes, name, error);
}

/* The groups `all` and `live` also hold the stored mechanisms of their kind. */
static bool add_stored_group(Database *database, const char *word, Buffer *sql, Error *error) {
    static const char *const groups[] = {"all", "live", NULL};
    int live = words_find(groups, word);
    OWNED Buffer query = {0};
    buffer_printf(
        &query,
        "SELECT DISTINCT ', ' || quote(mechanism || '') FROM runs JOIN counted_runs USING (run_id) "
        "WHERE (missed NOT NULL) = %d",
        live);
    return live < 0 || query_text(database, query.bytes, sql, error);
}

/* Only a word that no stored run bears is left to the catalogue: a group, or a misspelling. */
static bool add_mechanisms(Database *database, const char *word, Buffer *sql, Error *error) {
    OWNED Buffer stored = {0};
    OWNED Ints chosen = {0};
    OWNED Buffer wage = {0};
    bool read =
        filter_stored_mechanism(database, word, &stored, error) &&
        query_text(database, "SELECT wage || '' FROM runs WHERE wage > 0 LIMIT 1", &wage, error) &&
        (stored.length > 0 || (mechanism_select(word, false, &chosen, error) &&
                               mechanism_select(word, wage.length > 0, &chosen, error)));
    query_add(sql, "%Q", buffer_text(&stored));
    for (int i = 0; i < chosen.count; i++) {
        query_add(sql, ", %Q", mechanism_at(chosen.items[i])->name);
    }
    return read && add_stored_group(database, word, sql, error);
}

static bool add_setting(const Setting *setting, const char *value, Buffer *sql, Error *error) {
    /* A range may reach past the values that a run can have. */
    Setting lenient = *setting;
    if (setting->words == NULL) {
        lenient.least = 0;
        lenient.most = setting->type == TYPE_INTEGER ? INT_MAX : 1e18;
    }
    Setup setup = {0};
    if (!setting_parse(&lenient, value, &setup, error)) {
        return false;
    }
    query_add_setting(sql, setting, &setup);
    return setup.instance.speed_unit == 0 ||
           USER_ERROR(error, "a run's speed is stored in its own distances an hour; give it bare");
}

static bool check_count(const Values *values, Error *error) {
    return values->length <= MOST_VALUES ||
           USER_ERROR(error, "more than %d values; --where takes any range", MOST_VALUES);
}

/* With no setting, the filter of statuses. */
static bool add_filter(Database *database, const Arguments *arguments, const Setting *setting,
                       Buffer *sql, Error *error) {
    const char *option = setting != NULL ? setting->name : "status";
    const char *text = arguments_get(arguments, option);
    if (text == NULL) {
        return true;
    }
    Values values = {0};
    bool added = values_parse(text, setting != NULL ? key_list_kind(setting) : VALUES_WORDS,
                              &values, error) &&
                 check_count(&values, error);
    buffer_add(sql, " AND ");
    query_add_column(sql, setting != NULL ? setting : &(Setting){.column = "status"});
    buffer_add(sql, " IN (");
    for (int64_t i = 0; added && i < values.length; i++) {
        ValueText room;
        buffer_add(sql, i > 0 ? ", " : "");
        const char *value = values_at(&values, i, &room);
        added = setting == NULL                   ? add_status(value, sql, error)
                : setting->type == TYPE_MECHANISM ? add_mechanisms(database, value, sql, error)
                                                  : add_setting(setting, value, sql, error);
    }
    buffer_add(sql, ")");
    values_free(&values);
    if (!added) {
        error_prefix(error, "--%s: ", option);
    }
    return added;
}

/* It searches the text, which is canonical, as SQLite may lack its JSON functions. */
static bool add_param(const char *text, bool rivals, Buffer *sql, Error *error) {
    Param param = {0};
    Values values;
    bool added = key_parse_param(text, true, &param, &values, error) && check_count(&values, error);
    buffer_add(sql, " AND 1 IN (0");
    for (int64_t i = 0; added && i < values.length; i++) {
        ValueText room;
        added = param_read_value(&param, values_at(&values, i, &room), error);
        query_add(sql, ", instr(rtrim(params, '}') || ',', '\"%q\":%q,') > 0", param.name,
                  param.json);
    }
    if (rivals) {
        query_add(sql,
                  ", mechanism NOT IN (SELECT mechanism FROM runs WHERE instr(params, '\"%q\":'))"
                  " AND EXISTS (SELECT 1 FROM runs WHERE instr(params, '\"%q\":'))",
                  param.name, param.name);
    }
    buffer_add(sql, ")");
    values_free(&values);
    if (!added) {
        error_prefix(error, "--param: ");
    }
    return added;
}

bool filter_condition(Database *database, const Arguments *arguments, const char *study,
                      bool rivals, Buffer *sql, Error *error) {
    buffer_add(sql, "1");
    FOR_EACH(given, arguments->given) {
        if (strcmp(given->option->name, "param") == 0 &&
            !add_param(given->value, rivals, sql, error)) {
            return false;
        }
    }
    FOR_EACH_SETTING(setting) {
        if (is_filter(setting) && !add_filter(database, arguments, setting, sql, error)) {
            return false;
        }
    }
    const char *source = arguments_get(arguments, "source");
    if (source != NULL) {
        /* Runs record a file's name without its folder. */
        OWNED char *path = alloc_string(source);
        query_add(sql, " AND source = %Q", basename(path));
    }
    const char *condition = arguments_get(arguments, "where");
    if (condition != NULL) {
        buffer_printf(sql, " AND (%s\n)", condition);
    }
    if (study != NULL) {
        query_add(sql, " AND instr(study || '/', %Q || '/') = 1", study);
    }
    return add_filter(database, arguments, NULL, sql, error);
}

bool filter_format(const Arguments *arguments, RowFormat *format, Error *error) {
    bool csv = arguments_get(arguments, "csv") != NULL;
    bool json = arguments_get(arguments, "json") != NULL;
    *format = csv ? FORMAT_CSV : json ? FORMAT_JSON : FORMAT_TABLE;
    return !(csv && json) || USER_ERROR(error, "choose one of --csv and --json");
}

bool filter_print(Database *database, const char *sql, RowFormat format, Error *error) {
    RowPrinter printer = {.format = format};
    const RowSink sink = row_printer_sink(&printer);
    bool done = query_run(database, sql, &sink, error);
    row_printer_finish(&printer);
    return done;
}
