/* Users' own SQL. It can read the database, and can change neither it nor any other file. */
#ifndef STORE_QUERY_H
#define STORE_QUERY_H

#include "store/database.h"
#include "store/rows.h"
#include "store/settings.h"

/* Runs each statement of `sql` in turn. None runs unless all are well formed and only read. */
bool query_run(Database *database, const char *sql, const RowSink *sink, Error *error);

/* Appends the first column of each row, which is text. */
bool query_text(Database *database, const char *sql, Buffer *text, Error *error);
/* Likewise, where it is a run's id. */
typedef LIST_OF(RunId) RunIds;
bool query_ids(Database *database, const char *sql, RunIds *ids, Error *error);

/* As SQLite's printf, in which %Q writes a text as an SQL string. */
void query_add(Buffer *sql, const char *format, ...);
/* Appends texts up to a NULL, as a list in parentheses. */
void query_add_strings(Buffer *sql, const char *const *texts);
/* Appends the value that the setting's column of `runs` has for this setup. */
void query_add_setting(Buffer *sql, const Setting *setting, const Setup *setup);
/* The column to compare that with. */
void query_add_column(Buffer *sql, const Setting *setting);

#endif
