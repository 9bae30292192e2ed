/* A report as text: the maps or curves that answer its question, and then its groups. */
#include "sim/view/report/presentation/presentation.h"

#include "sim/base/alloc.h"
#include "sim/view/report/presentation/tables.h"

static void write_text(void *stream, const char *text, const Table *table) {
    fprintf(stream, "%s\n", text);
    if (table != NULL) {
        table_print(table, stream);
    }
}

static void print_curve(TableWriter *writer, const Curve *curve) {
    printf("%s\n%s\n%s%s", curve->question, curve->title, curve->verdict,
           curve->verdict[0] != '\0' ? "\n" : "");
    tables_of_curve(writer, curve);
    putchar('\n');
}

static void print_group(TableWriter *writer, const Group *group, Style style) {
    printf("%s: %d instance%s\n", group->title, group->instances, group->instances == 1 ? "" : "s");
    tables_of_group(writer, group, style.pairs);
    printf("Ranking%s: %s\n\n", group->instances == 1 ? " on this instance" : "", group->line);
}

void present_text(const Report *report, Style style) {
    TableWriter writer = {.write = write_text, .context = stdout};
    bool answered = report->maps.count > 0;
    for (int i = 0; i < report->maps.count && !ferror(stdout); i++) {
        const WinnerMap *map = &report->maps.items[i];
        printf("%s\n%s\n", map->question, map->title);
        tables_of_winners(&writer, map);
        OWNED Buffer key = {0};
        tables_key_of_winners(&key, map);
        printf("%s\n\n", key.bytes);
    }
    for (int i = 0; i < report->curves.count && !ferror(stdout); i++) {
        if (report->curves.items[i].asked) {
            print_curve(&writer, &report->curves.items[i]);
            answered = report->x != NULL;
        }
    }
    const Groups *groups =
        style.pairs || report->request->compare != NULL ? report_groups(report) : &report->groups;
    for (int i = 0; i < groups->count && (!answered || style.pairs) && !ferror(stdout); i++) {
        if (groups->items[i].ranked > 0) {
            print_group(&writer, &groups->items[i], style);
        }
    }
    tables_finish(&writer);
    table_print(&report->provenance, stdout);
}
