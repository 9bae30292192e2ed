#include "tests/support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void unit_assert_near(double actual, double expected, double tolerance, const char *file,
                      int line) {
    if (!(fabs(actual - expected) <= tolerance)) {
        print_error("%.17g is not within %g of %.17g\n", actual, tolerance, expected);
        _fail(file, line);
    }
}

int unit_cases(int usual) {
    const char *factor = getenv("MTSP_TRIALS");
    return usual * (factor != NULL ? (int)strtol(factor, NULL, 10) : 1);
}

SharedPath unit_shared_path(const char *name) {
    const char *folder = getenv("MTSP_SHARED");
    SharedPath path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder != NULL ? folder : "../shared", name);
    if (access(path.text, R_OK) != 0) {
        print_message("# %s is absent; set MTSP_SHARED to the reference data\n", path.text);
        const char *required = getenv("MTSP_REQUIRE_ALL");
        assert_false(required != NULL && strcmp(required, "1") == 0);
        skip();
    }
    return path;
}
