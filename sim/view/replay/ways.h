/* The streets of a page, and the ways on them that it draws, each once. A way is the exits that it
 * takes from node to node: a digit for each, after a "+" for every ten. */
#ifndef SIM_VIEW_WAYS_H
#define SIM_VIEW_WAYS_H

#include <jansson.h>

#include "sim/base/buffer.h"
#include "sim/view/drawing/layout.h"

/* Adds the ways from a site through some more to the object `ways`, under keys such as "3 17" for
 * the nodes at their ends. Without streets it does nothing. */
void ways_add(json_t *ways, const Instance *instance, int from, const int *sites, int count);

/* Appends the member "nodes" and a comma. Each is its position in hundred-thousandths of the
 * layout, and then how much higher the number of the node is that each exit leads to. */
void ways_write_nodes(Buffer *out, const Instance *instance, const Layout *layout);

#endif
