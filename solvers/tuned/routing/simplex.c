#include "solvers/tuned/routing/simplex.h"

#include <float.h>
#include <math.h>

/* GLPK's default of 1e-7 would blur differences of one part in 1e9 between solutions. */
#define REDUCED_COST_TOLERANCE 1e-9
#define WORK_PER_SLICE 20e6

enum { LEAST_SLICE = 100, MOST_FAILURES = 3 };

/* GLPK copies the problem at each call, and mostly factorises the basis anew. */
static double start_work(glp_prob *lp) {
    return 1500 + 25.0 * glp_get_num_rows(lp) + 60.0 * glp_get_num_cols(lp) +
           (glp_bf_exists(lp) ? 25.0 : 60.0) * glp_get_num_nz(lp);
}

static double iteration_work(glp_prob *lp) {
    return 1600 + 20.0 * glp_get_num_rows(lp) + 4.0 * glp_get_num_cols(lp) +
           2.7 * glp_get_num_nz(lp);
}

SimplexResult simplex_run(Search *search, glp_prob *lp, double cutoff, int most_iterations) {
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = GLP_DUAL;
    options.tol_dj = REDUCED_COST_TOLERANCE;
    options.obj_ul = fmin(cutoff, DBL_MAX);
    double slice = fmax(LEAST_SLICE, WORK_PER_SLICE / iteration_work(lp));
    double reached = -INFINITY;
    for (int failures = 0; failures <= MOST_FAILURES;) {
        options.it_lim = (int)fmin(slice, most_iterations);
        glp_set_it_cnt(lp, 0);
        double work = start_work(lp);
        int code = glp_simplex(lp, &options);
        search_spend(search, work + iteration_work(lp) * glp_get_it_cnt(lp));
        if (code == 0 && (glp_get_status(lp) == GLP_OPT || glp_get_status(lp) == GLP_NOFEAS)) {
            return glp_get_status(lp) == GLP_OPT ? SIMPLEX_OPTIMAL : SIMPLEX_INFEASIBLE;
        }
        if (code == GLP_EOBJUL || (code == GLP_EITLIM && options.it_lim == most_iterations)) {
            return code == GLP_EOBJUL ? SIMPLEX_CUT_OFF : SIMPLEX_PAUSED;
        }
        if (code == GLP_EITLIM) {
            /* Each slice starts GLPK's defence against stalling anew, so a stall needs longer. */
            slice *= glp_get_obj_val(lp) > reached ? 1 : 2;
            reached = fmax(reached, glp_get_obj_val(lp) * (1 + 1e-9));
            most_iterations -= options.it_lim;
        } else {
            glp_std_basis(lp);
            options.meth = ++failures == 1 ? GLP_DUAL : GLP_PRIMAL;
            options.tol_dj *= failures == MOST_FAILURES ? 10 : 1;
        }
    }
    search_fail(search, "GLPK's simplex method failed on a routing model");
}
