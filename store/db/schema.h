/* The tables and views of the present format, and files that have less.
 *
 * A format only adds tables, and columns whose default holds for all earlier rows. So what a file
 * lacks is found by comparing it with tables.sql, and no format needs steps of its own. */
#ifndef STORE_DB_SCHEMA_H
#define STORE_DB_SCHEMA_H

#include "store/db/sql.h"

int schema_format(void);

/* Both work inside their caller's transaction. */

/* Brings an empty file, or one of an earlier format, to the present one. */
void schema_upgrade(Database *database);
/* Makes an earlier format look like the present one to this connection, and leaves the file as it
 * is: temporary tables and views hide those of the same names. */
void schema_overlay(Database *database);

#endif
