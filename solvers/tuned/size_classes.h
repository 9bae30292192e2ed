/* The distinct sizes that a request asks for. Salesmen of one size are interchangeable. */
#ifndef SOLVERS_TUNED_SIZE_CLASSES_H
#define SOLVERS_TUNED_SIZE_CLASSES_H

#include "solvers/search.h"

typedef struct {
    int count;
    int *size;     /* ascending */
    int *salesmen; /* how many have that size */
} SizeClasses;

SizeClasses size_classes_new(Search *search, const int *sizes, int count);

/* `groups` holds the request's number of groups of cities, each followed by DEPOT. Puts
 * them in the salesmen's order, or returns false if their sizes and starts are not those asked for.
 */
bool size_classes_arrange(Search *search, const Request *request, int *groups);

#endif
