/* The solver call: a request and a budget go in; an answer, with its timed incumbents and its
 * duration, comes out.
 *
 * Behind it stand GLPK on either clock (live.h), a recorded log, or a test's script. Callers
 * cannot tell which. Times here count from the start of the call, at this machine's speed. */
#ifndef SOLVERS_SOLVER_H
#define SOLVERS_SOLVER_H

#include "sim/base/duration.h"
#include "sim/base/ints.h"
#include "solvers/problem/plan.h"
#include "solvers/problem/walk.h"

/* Each model's question, then the form of its solution and its objective. */
typedef enum {
    /* The shortest route through `cities`. The cities in visiting order; the length. */
    MODEL_ROUTE,
    /* The same with one city left out, not one of `barred`. The route; its length. */
    MODEL_OFFER,
    /* The best `groups` routes, none empty. Each route followed by DEPOT; the total or the longest
     * route, as `objective` says. */
    MODEL_MTSP,
    /* The same, with sizes[k] cities on route k. */
    MODEL_MTSP_S,
    /* `groups` groups, none empty, and of `sizes` if given, whose largest diameter is least. A
     * pair counts by its longer direction. Each group followed by DEPOT; that diameter. */
    MODEL_CLUSTER,
    /* The cheapest `bids` that give each of `cities` to one participant, at most one bid to each
     * participant, and one to each of `must_win`. The accepted bids' positions; their sum. */
    MODEL_ALLOCATE,
    /* The same with bids for single cities. Participant a offered cities[a], has bid for it, and
     * must win exactly one city, at no more than that bid's price. */
    MODEL_ASSIGN,
    /* The route `hint` with the one of `cities` put in that lengthens it least: on a tie the lowest
     * city, at the earliest place. That route; its length. */
    MODEL_INSERT,
    /* The rest are for live days. solution_lists.h has the forms of their solutions.
     *
     * A list for each of the `groups` `vehicles`, with some of `orders`, starting from `lists`.
     * What he has on board is among the orders too, and stays with him.
     * Those lists; the sum of their costs and of those of the orders left out. */
    MODEL_SCHEDULE,
    /* One vehicle's list, into which `orders` that it lacks are put greedily, each where it costs
     * least. An order's bid is its base plus that rise in cost, in seconds, or the bid before it if
     * that is higher. Of the orders that cost less than being missed, and whose bids are below
     * their ceilings, the one with the least such sum goes in next, on a tie the first. The
     * insertions in turn; the list's cost. */
    MODEL_BUNDLE,
    /* The one trip, with some of `orders`, that serves the most orders for one vehicle's
     * working_time, to which each broken promise adds the late cost. A list with that trip, or with
     * none; that time over that number, or the cost of a missed order. With `biddings`, whose bases
     * are prices, it is the trip that leaves him most for that time, and the objective is
     * pick_loss. */
    MODEL_PICK,
    MODEL_REACTION, /* no solver's: a user's program thinks */
    /* For the request of a schedule: lists that each vehicle might drive, of which the first is
     * what is still in time of his own. Each vehicle's in turn, each after his position; how many.
     */
    MODEL_GROUPS,
    /* One of `bids` for each participant, so that none of `orders` is in two, at the least price. A
     * bundle has positions among the orders, and the first bids of all are a solution. The chosen
     * bids' positions; their prices, and the cost of missing every order. */
    MODEL_PACK,
    MODEL_COUNT,
} Model;
extern const char *const model_names[];

typedef enum { SOLVER_CLOCK_CPU, SOLVER_CLOCK_WORK } SolverClock;
extern const char *const solver_clock_names[];

typedef enum { CLUSTER_RAO, CLUSTER_SAGLAM } ClusterRows;

typedef struct {
    int participant; /* from 0 */
    Ints bundle;     /* cities */
    double price;    /* may be negative where distances break the triangle inequality */
} Bid;

typedef struct {
    double base;
    double ceiling;
} Bidding;

/* Borrows all that it points to. There is always a feasible solution. */
typedef struct {
    Model model;
    int agent;   /* who asks: a salesman, or -1 for the central authority */
    Ints cities; /* never the depot; ascending, except in allocate and assign */
    /* With own starts, one for each route or group, all among `cities`: route k begins with
     * starts[k], and group k holds it. An offer's start is barred. Insert has his in `hint`. */
    Ints starts;
    Ints barred;
    /* What the asker already knows, perhaps nothing; a tuned model may start from it. For route
     * and offer, a route over much the same cities. For mtsp and mtsp_s, a feasible solution. */
    Ints hint;
    int groups;
    const int *sizes;
    Objective objective; /* of mtsp and mtsp_s */
    double effort;       /* above 0: multiplies the work after which a search settles */
    ClusterRows cluster_rows;
    const Bid *bids; /* in the order of their participants */
    int bid_count;
    int participants;
    Ints must_win;
    const Rules *rules; /* in a live day, else NULL */
    Orders orders;      /* ascending by city */
    const Vehicle *vehicles;
    const Stops *lists;      /* for each of them, with no bare drive */
    const Bidding *biddings; /* for each order; NULL for no base and no ceiling */
    int most_added;          /* 0 for no limit */
    double last_bid;         /* of the orders in the list */
} Request;

typedef struct {
    /* The call may stop once it has taken longer than this. */
    Duration time;
    /* Asked every millisecond or so, unless NULL; true stops the call. `best` is the best
     * objective so far, or INFINITY. */
    bool (*interrupted)(void *context, Duration elapsed, double best);
    void *context;
} Budget;

typedef struct {
    Duration found_at;
    double objective;
    double total; /* decides between equal longest routes; elsewhere it is the objective */
    Ints solution;
} Incumbent;

typedef enum {
    ANSWER_OPTIMAL,     /* the last incumbent is proven best */
    ANSWER_LIMIT,       /* it ran past its budget; no incumbent is later than the budget */
    ANSWER_INTERRUPTED, /* Budget.interrupted stopped it */
    ANSWER_FAILED,
    ANSWER_SETTLED, /* it stopped by itself, with an incumbent and without a proof */
} AnswerStatus;
extern const char *const answer_status_names[];

/* Owns its incumbents and `failure`. */
typedef struct {
    AnswerStatus status;
    Duration duration;             /* on the solver's clock */
    Duration cpu;                  /* measured, whatever the clock; for information only */
    double bound;                  /* no solution is better; -INFINITY if unknown */
    LIST_OF(Incumbent) incumbents; /* in order of time, each better than the last */
    char *failure;                 /* the reason for ANSWER_FAILED, else NULL */
} Answer;

typedef struct {
    Answer (*solve)(void *state, const Instance *instance, const Request *request,
                    const Budget *budget);
    void *state;
} Solver;

/* The last incumbent, or NULL. */
const Incumbent *answer_best(const Answer *answer);
void answer_free(Answer *answer);

/* Adds a route's cities to a request for several routes or groups, with its start, and the route to
 * the hint. The caller sorts the cities at the end, and later frees all three lists. */
void request_add_route(Request *request, const Instance *instance, const Ints *route);
void request_free_routes(Request *request);

/* The position of a city, which may be any number, among ascending `cities`; or -1. */
int request_find_city(const Request *request, int city);

/* Writes the most that each participant of an allocate or assign request may pay. */
void request_price_limits(const Request *request, double *limits);

/* Whether the incumbent's solution, which may hold anything, is feasible. If so, computes its
 * objective and total from the instance. Neither is taken on trust from GLPK or from a log. */
bool solution_evaluate(const Instance *instance, const Request *request, Incumbent *incumbent);
/* Whether the request is for the least longest route. */
bool request_is_longest(const Request *request);

#endif
