#include "sim/base/decimal.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

DecimalText decimal_exact(double value) {
    DecimalText decimal;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(decimal.text, sizeof decimal.text, "%.*g", digits, value);
        if (strtod(decimal.text, NULL) == value) {
            break;
        }
    }
    return decimal;
}
