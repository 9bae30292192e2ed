/* What one row or file says of another: an order of its pickup, a salesman of his start, and a
 * place of its row in a matrix. */
#ifndef STORE_CITIES_LINKS_H
#define STORE_CITIES_LINKS_H

#include "store/cities/file.h"

/* Reads the fleet and the matrix that the file's options name, and follows all those links. */
bool links_resolve(CityFile *file, Error *error);

#endif
