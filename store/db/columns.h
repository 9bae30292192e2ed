/* SQL that follows the program's own tables. In the schema and in every statement, a name in braces
 * stands for a list of the settings' columns:
 *
 *   {chosen}    the table `instance`'s settings
 *   {settings}  the table `run`'s settings
 *   {identity}  those of them that tell runs on one instance apart
 *   {paired}    those that a run shares with its centre
 *   {group}     the columns of the view `runs` within which quantiles are taken
 *   {added}     the columns that this view has gained since format 2
 *
 * {t.paired} gives each column the prefix "t.", {?.paired} has a parameter for each,
 * {define.chosen} their definitions, and {show.added} what the view makes them of.
 * {ended} is the condition for a run to have a result. {kinds} and {models} are the branches of a
 * CASE that names the codes of events and of solves. */
#ifndef STORE_DB_COLUMNS_H
#define STORE_DB_COLUMNS_H

#include "store/settings.h"

/* The caller frees the result. `format` is that of the file whose index {ended} is to suit. */
char *columns_expand(const char *sql, int format);

/* Which settings a list has. */
typedef bool (*SettingList)(const Setting *setting);
bool columns_chosen(const Setting *setting);
bool columns_settings(const Setting *setting);

#endif
