/* SQL that follows the table of settings. In the schema and in every statement, a name in braces
 * stands for a list of columns:
 *
 *   {chosen}    the table `instance`'s settings
 *   {settings}  the table `run`'s settings
 *   {identity}  those of them that tell runs on one instance apart
 *   {paired}    those that a run shares with its centre
 *   {group}     the columns of the view `runs` within which quantiles are taken
 *
 * {t.paired} gives each column the prefix "t.", and {?.paired} has a parameter for each.
 * {ended} is the condition for a run to have a result. */
#ifndef STORE_DB_COLUMNS_H
#define STORE_DB_COLUMNS_H

#include "store/db/sql.h"
#include "store/settings.h"

/* The caller frees the result. `format` is that of the file whose index {ended} is to suit. */
char *columns_expand(const char *sql, int format);

/* Which settings a list has. */
typedef bool (*SettingList)(const Setting *setting);
bool columns_chosen(const Setting *setting);
bool columns_settings(const Setting *setting);

/* Each goes through such a list, in its order. Texts are borrowed, from the setup or the row. */
void columns_bind(Statement *statement, SettingList list, const Setup *setup);
void columns_read(Statement *row, SettingList list, Setup *setup);

#endif
