#include "solvers/simplex.h"

#include <float.h>
#include <math.h>

enum { LEAST_SLICE = 40, MOST_FAILURES = 3 };

/* Each slice starts GLPK's pricing weights and its defence against stalling afresh. So slices grow
 * with the iterations done, and faster in a stall, lest a degenerate LP never end. */
SimplexResult simplex_run(Search *search, glp_prob *lp, Simplex simplex, double cutoff,
                          int most_iterations) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = simplex.messages;
    options.meth = simplex.method;
    options.tol_dj = simplex.tolerance;
    options.obj_ul = fmin(cutoff, DBL_MAX);
    double each = simplex.iteration_work(lp);
    double slice = fmax(LEAST_SLICE, SLICE_WORK / each);
    double reached = INFINITY;
    for (int failures = 0; failures <= MOST_FAILURES;) {
        options.it_lim = (int)fmin(slice, most_iterations);
        int before = glp_get_it_cnt(lp);
        double work = simplex.start_work(lp);
        int code = glp_simplex(lp, &options);
        search_spend(search, work + each * (glp_get_it_cnt(lp) - before));
        if (code == 0 && (glp_get_status(lp) == GLP_OPT || glp_get_status(lp) == GLP_NOFEAS)) {
            return glp_get_status(lp) == GLP_OPT ? SIMPLEX_OPTIMAL : SIMPLEX_INFEASIBLE;
        }
        if (code == GLP_EOBJUL || (code == GLP_EITLIM && options.it_lim == most_iterations)) {
            return code == GLP_EOBJUL ? SIMPLEX_CUT_OFF : SIMPLEX_PAUSED;
        }
        if (code == GLP_EITLIM) {
            double objective = glp_get_obj_val(lp);
            slice *= fabs(objective - reached) < 1e-9 * fabs(objective) ? 2 : 1.0625;
            reached = objective;
            most_iterations -= options.it_lim;
        } else {
            glp_std_basis(lp);
            options.meth = ++failures == 1 && options.meth == GLP_DUAL ? GLP_DUAL : GLP_PRIMAL;
            options.tol_dj *= failures == MOST_FAILURES ? 10 : 1;
        }
    }
    search_fail(search, "GLPK's simplex method failed");
}
