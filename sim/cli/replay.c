/* `sim replay`: a stored run as a timeline, a page or a trace, or checked against its statecharts.
 */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "sim/base/words.h"
#include "sim/cli/pace.h"
#include "sim/cli/verification.h"
#include "sim/view/replay/perfetto.h"
#include "sim/view/replay/replay_page.h"
#include "sim/view/replay/timeline.h"
#include "store/output.h"

static const Option options[] = {
    {"from", 0, "TIME", "Leave out the events before this virtual time"},
    {"until", 0, "TIME",
     "Stop at this virtual time; the timeline then shows the plan and each agent's state"},
    {"agent", 0, "A", "Only what concerns this agent: a salesman's number, or ca (or -1)"},
    {"pace", 0, "X", "Print in real time, X virtual seconds a second; 0.01 is slow motion"},
    {"verify", 0, NULL,
     "Run the statecharts again on the recorded answers and compare every event; RUN may then be "
     "'all'"},
    {"html", 0, "FILE", "Write a self-contained page that plays the run"},
    {"trace", 0, "FILE", "Write trace-event JSON for Perfetto"},
    DATABASE_OPTION,
    {0},
};

static const char *const timeline_options[] = {"agent", "pace", NULL};
static const char *const part_options[] = {"from", "until", NULL};
/* Any of these takes the timeline's place. */
static const char *const other_jobs[] = {"html", "trace", "verify", NULL};

typedef struct {
    Duration from;
    Duration until; /* INT64_MAX: to the end, with no standing shown */
    int agent;      /* NOBODY: all */
    double speed;   /* 0: not paced */
} Choice;

static const char *first_given(const Arguments *arguments, const char *const *names) {
    while (*names != NULL && arguments_get(arguments, *names) == NULL) {
        names++;
    }
    return *names;
}

static bool read_agent(const char *text, const StoredRun *run, int *agent, Error *error) {
    int first = survey_first_agent(&run->record);
    if (words_to_int(strcasecmp(text, "ca") == 0 ? "-1" : text, first, run->instance->m - 1, agent,
                     error)) {
        return true;
    }
    return USER_ERROR(error, "run %" PRId64 " has no agent '%s'; it has salesmen 0 to %d and %s",
                      run->id, text, run->instance->m - 1,
                      first == CENTRAL_AUTHORITY ? "ca" : "no central authority");
}

static bool read_choice(const Arguments *arguments, const StoredRun *run, Choice *choice,
                        Error *error) {
    *choice = (Choice){.until = INT64_MAX, .agent = NOBODY};
    for (int i = 0; i < arguments->given.count; i++) {
        const char *name = arguments->given.items[i].option->name;
        const char *text = arguments->given.items[i].value;
        if ((strcmp(name, "from") == 0 && !duration_parse(text, &choice->from, error)) ||
            (strcmp(name, "until") == 0 && !duration_parse(text, &choice->until, error)) ||
            (strcmp(name, "agent") == 0 && !read_agent(text, run, &choice->agent, error)) ||
            (strcmp(name, "pace") == 0 &&
             !words_to_double(text, 1e-9, 1e9, &choice->speed, error))) {
            error_prefix(error, "--%s: ", name);
            return false;
        }
    }
    return choice->from <= choice->until || USER_ERROR(error, "--from is later than --until");
}

/* `pace` may be NULL. */
static bool print_events(Playback *playback, const Choice *choice, Pace *pace, Error *error) {
    while (playback_has_next(playback, choice->until) && !ferror(stdout)) {
        if (!playback_advance(playback, error)) {
            return false;
        }
        if (playback->event.time < choice->from || !timeline_concerns(playback, choice->agent)) {
            continue;
        }
        if (pace != NULL && fflush(stdout) == 0 && !pace_wait(pace, playback->event.time, error)) {
            return false;
        }
        timeline_print_event(playback, stdout);
    }
    return true;
}

/* What is left of a damaged log is still printed, since it may show what happened. */
static bool print_timeline(const StoredRun *run, Choice choice, Error *error) {
    Pace pace;
    if (choice.speed > 0 && !pace_start(&pace, choice.speed, choice.from, error)) {
        return false;
    }
    Playback playback = playback_new(run->instance, &run->record);
    timeline_print_heading(&playback, run->id, stdout);
    bool whole = print_events(&playback, &choice, choice.speed > 0 ? &pace : NULL, error) &&
                 survey_check_whole(&run->record, error);
    if (whole && choice.until != INT64_MAX) {
        timeline_print_standing(&playback, choice.until, choice.agent, stdout);
    }
    playback_free(&playback);
    if (choice.speed > 0) {
        pace_stop(&pace);
    }
    return whole;
}

typedef struct {
    const char *option;
    const char *name;
    bool (*render)(Buffer *out, const Instance *instance, const RunRecord *record, Part part,
                   Error *error);
} Form;

static const Form page_form = {"html", "page", replay_page_write};
static const Form trace_form = {"trace", "trace", perfetto_write};

#define MEGABYTE 1e6
#define VERY_LARGE (20 * MEGABYTE)
#define HANDY (4 * MEGABYTE)

/* Writing so many takes gigabytes of memory. */
enum { HUGE_PART = 10000000 };

static void announce_if_large(const Form *form, const Trace *trace, Part part, Duration from,
                              double bytes) {
    int events = part.end - part.first;
    if (bytes > VERY_LARGE) {
        Duration until = trace_head(trace, part.first + (int)(events * HANDY / bytes)).time;
        fprintf(stderr,
                "sim: note: this %s will have %d events and about %.0f MB, and will be slow to "
                "open. For a part of about %.0f MB, add --from %.9gs --until %.9gs\n",
                form->name, events, bytes / MEGABYTE, HANDY / MEGABYTE, duration_seconds(from),
                duration_seconds(until));
    }
}

static bool write_if_asked(const Arguments *arguments, const Form *form, const StoredRun *run,
                           const Choice *choice, Error *error) {
    const char *path = arguments_get(arguments, form->option);
    if (path == NULL) {
        return true;
    }
    if (!survey_check_whole(&run->record, error)) {
        return false;
    }
    Part part = survey_part(&run->record, choice->from, choice->until);
    if (part.first >= part.end) {
        return USER_ERROR(error,
                          "run %" PRId64 " has no event between --from and --until; it ends at %s",
                          run->id, duration_format(run->record.summary.virtual_time).text);
    }
    if (part.end - part.first > HUGE_PART) {
        fprintf(stderr,
                "sim: note: going through %d events takes minutes and much memory; --from and "
                "--until choose fewer\n",
                part.end - part.first);
    }
    OWNED Buffer content = {0};
    bool done = form->render(&content, run->instance, &run->record, part, error);
    if (done) {
        announce_if_large(form, &run->record.trace, part, choice->from, (double)content.length);
        done = output_write(path, &content, arguments_database(arguments), error);
    }
    return done;
}

static bool check_options(const Arguments *arguments, Error *error) {
    const char *job = first_given(arguments, other_jobs);
    const char *for_timeline = first_given(arguments, timeline_options);
    if (job != NULL && for_timeline != NULL) {
        return USER_ERROR(error, "--%s is for the timeline, and does not go with --%s",
                          for_timeline, job);
    }
    const char *page = arguments_get(arguments, "html");
    const char *trace = arguments_get(arguments, "trace");
    if (page != NULL && trace != NULL && strcmp(page, trace) == 0) {
        return USER_ERROR(error, "--html and --trace name the same file");
    }
    bool to_stdout =
        (page != NULL && strcmp(page, "-") == 0) || (trace != NULL && strcmp(trace, "-") == 0);
    if (to_stdout && arguments_get(arguments, "verify") != NULL) {
        return USER_ERROR(error,
                          "--verify prints to standard output, so a file cannot go there too");
    }
    bool only_verifies = job != NULL && page == NULL && trace == NULL;
    if (only_verifies && first_given(arguments, part_options) != NULL) {
        return USER_ERROR(error, "--verify checks a whole run, and does not go with --%s",
                          first_given(arguments, part_options));
    }
    return only_verifies || strcasecmp(arguments->operands[0], "all") != 0 ||
           USER_ERROR(error, "'all' goes with --verify alone; give a run's number or 'last'");
}

static bool replay(const Arguments *arguments, Error *error) {
    if (!check_options(arguments, error)) {
        return false;
    }
    if (strcasecmp(arguments->operands[0], "all") == 0) {
        return verification_of_all(arguments_database(arguments), error);
    }
    StoredRun run;
    Choice choice;
    /* A run without a log is checked as far as it can be, and only then refused. */
    bool done = stored_load(arguments, LOG_FULL, &run, error) &&
                (arguments_get(arguments, "verify") == NULL || verification_of_run(&run, error)) &&
                stored_check_log(&run, error) && read_choice(arguments, &run, &choice, error);
    if (done && first_given(arguments, other_jobs) == NULL) {
        done = print_timeline(&run, choice, error);
    } else if (done) {
        done = write_if_asked(arguments, &page_form, &run, &choice, error) &&
               write_if_asked(arguments, &trace_form, &run, &choice, error);
    }
    stored_free(&run);
    return done;
}

const Command command_replay = {
    .name = "replay",
    .operands = "RUN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Play a stored run's log back, or check it, without solving anything",
    .options = options,
    .examples = "  sim replay last\n"
                "  sim replay 5 --agent 2 --until 10ms\n"
                "  sim replay last --pace 0.01\n"
                "  sim replay last --html replay.html --trace trace.json\n"
                "  sim replay last --from 1s --until 2s --html part.html\n"
                "  sim replay all --verify\n",
    .run = replay,
};
