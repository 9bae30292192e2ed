/* Positions in the plane for cities of which only the distances are known.
 *
 * Two projections on lines between far-apart cities (FastMap) give a start, which is exact if the
 * distances are those of a plane. Stress majorisation against a bounded number of well-spread
 * landmarks then refines it, so the time grows only with n. */
#ifndef SIM_VIEW_EMBEDDING_H
#define SIM_VIEW_EMBEDDING_H

#include "sim/view/drawing/point.h"
#include "solvers/problem/instance.h"

/* A point per city, in the units of the distances. The caller frees them. */
Point *embedding_compute(const Instance *instance);

#endif
