/* A report's tables and their headings, the same in the terminal and on the page. */
#ifndef SIM_VIEW_TABLES_H
#define SIM_VIEW_TABLES_H

#include "sim/view/report/report.h"

/* Lays tables out in one medium. {write, context} has shown none yet. */
typedef struct {
    /* A table under its caption, or with NULL a sentence alone. */
    void (*write)(void *context, const char *text, const Table *table);
    void *context;
    /* A table that was shown before is not shown again: its place is named. */
    LIST_OF(uint64_t) hashes;
    LIST_OF(const char *) titles;
} TableWriter;

/* Its quantiles, and its ranking at each point. */
void tables_of_curve(TableWriter *writer, const Curve *curve);
void tables_of_winners(TableWriter *writer, const WinnerMap *map);
void tables_of_group(TableWriter *writer, const Group *group, bool with_pairs);
void tables_finish(TableWriter *writer);

/* Appends sentences on how to read a map. */
void tables_key_of_winners(Buffer *out, const WinnerMap *map);
/* "Centre wins", "Market wins", or why neither does; "" where the group lacks one of them. */
const char *tables_duel(const Group *group);
/* "by 12.5 %", or "" where neither wins. */
LengthText tables_margin(const Group *group);
/* A setting's value on an axis, where "none" could be read as zero. */
const char *tables_setting(const Setting *setting, const Group *group, SettingText *room);
/* "next +12.5 %", or "all tie". */
LengthText tables_lead(const Group *group);
/* A ratio, or with no baseline a value of the group's measure. */
LengthText tables_value(const Group *group, double value);

#endif
