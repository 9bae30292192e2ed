#ifndef SIM_VIEW_POINT_H
#define SIM_VIEW_POINT_H

typedef struct {
    double x, y;
} Point;

#endif
