/* The nearest cities to a city, by the map's distance from it. Where there are coordinates, a k-d
 * tree finds them in logarithmic time. A matrix is scanned. */
#ifndef SOLVERS_TUNED_NEAREST_H
#define SOLVERS_TUNED_NEAREST_H

#include "solvers/search.h"

/* A set of cities, which are known by their positions in the list that it was made from. */
typedef struct Nearest Nearest;

/* It lasts as long as the memory of `search`, which may be a region. */
Nearest *nearest_new(Search *search, const Instance *instance, const int *cities, int count);
/* Takes one out of the set, unless it is out already. */
void nearest_remove(Nearest *set, int position);
/* Writes the positions of the `most` nearest other than `city`, nearest first, and returns how many
 * there are. `city` need not be in the set. */
int nearest_find(Nearest *set, int city, int most, int *positions);

/* The same for each city of a set that is still whole, and larger than `width`. Entry
 * i * width + k is the position of the k-th nearest to the city at position i. */
void nearest_lists(Nearest *set, int width, int *lists);

#endif
