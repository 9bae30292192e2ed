#include "solvers/tuned/size_classes.h"

#include <string.h>

SizeClasses size_classes_new(Search *search, const int *sizes, int count) {
    SEARCH_ASSERT(search, count > 0);
    SizeClasses classes = {.size = SEARCH_ARRAY(search, int, count),
                           .salesmen = SEARCH_ARRAY(search, int, count)};
    OWNED Ints sorted = ints_sorted(&(Ints){(int *)sizes, count, 0});
    for (int i = 0; i < count; i++) {
        classes.count += i == 0 || sorted.items[i] != sorted.items[i - 1];
        classes.size[classes.count - 1] = sorted.items[i];
        classes.salesmen[classes.count - 1]++;
    }
    return classes;
}

static bool suits(const Request *request, int salesman, int first, int size) {
    return size == request->sizes[salesman] &&
           (request->starts.count == 0 || first == request->starts.items[salesman]);
}

bool size_classes_arrange(Search *search, const Request *request, int *groups) {
    int length = request->cities.count + request->groups;
    SCOPED int *arranged = SEARCH_ARRAY(search, int, length);
    SCOPED int *start = SEARCH_ARRAY(search, int, request->groups + 1);
    SCOPED int *size = SEARCH_ARRAY(search, int, request->groups);
    for (int at = 0, group = 0; group < request->groups; at++) {
        if (groups[at] == 0) {
            size[group] = at - start[group];
            start[++group] = at + 1;
        }
    }
    int at = 0;
    for (int salesman = 0; salesman < request->groups; salesman++) {
        int group = 0;
        while (group < request->groups &&
               !suits(request, salesman, groups[start[group]], size[group])) {
            group++;
        }
        if (group < request->groups) {
            memcpy(arranged + at, groups + start[group], (size_t)size[group] * sizeof *groups);
            at += size[group] + 1;
            size[group] = 0;
        }
        search_spend(search, 20 + 0.5 * group);
    }
    if (at == length) {
        memcpy(groups, arranged, (size_t)length * sizeof *groups);
    }
    return at == length;
}
