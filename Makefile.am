ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir) -I.
AM_CFLAGS = $(MTSP_CFLAGS)
ARFLAGS = cr

# The program

bin_PROGRAMS = sim/sim
sim_sim_LDADD = libmtsp.a
sim_sim_SOURCES = \
  sim/cli/arguments.c sim/cli/arguments.h sim/cli/chart.c sim/cli/command.h sim/cli/export.c \
  sim/cli/filter.c sim/cli/filter.h sim/cli/list.c sim/cli/main.c sim/cli/merge.c sim/cli/pace.c \
  sim/cli/pace.h sim/cli/query.c sim/cli/replay.c sim/cli/report.c sim/cli/run.c sim/cli/show.c \
  sim/cli/stored.c sim/cli/stored.h sim/cli/study_options.c sim/cli/study_options.h \
  sim/cli/sweep.c sim/cli/verification.c sim/cli/verification.h

# The table of mechanisms: a line for each file that defines some.
mechanisms = \
  mech/norealloc.c \
  mech/centralised.c \
  mech/clustering.c \
  mech/auction.c \
  mech/contract_net.c \
  mech/peer_to_peer.c

noinst_LIBRARIES = libmtsp.a
libmtsp_a_SOURCES = $(mechanisms)

libmtsp_a_SOURCES += \
  sim/base/alloc.c sim/base/alloc.h sim/base/buffer.c sim/base/buffer.h sim/base/decimal.c \
  sim/base/decimal.h sim/base/duration.c sim/base/duration.h sim/base/error.c sim/base/error.h \
  sim/base/gzip.c sim/base/gzip.h sim/base/hash.c sim/base/hash.h sim/base/ints.c sim/base/ints.h \
  sim/base/random.c sim/base/random.h sim/base/text.c sim/base/text.h sim/base/utf8.c \
  sim/base/utf8.h sim/base/words.c sim/base/words.h

libmtsp_a_SOURCES += \
  sim/kernel/chart.c sim/kernel/chart.h sim/kernel/engine.c sim/kernel/engine.h sim/kernel/queue.c \
  sim/kernel/queue.h sim/kernel/trace.c sim/kernel/trace.h

libmtsp_a_SOURCES += \
  solvers/distance.c solvers/evaluate.c solvers/generate.c solvers/generate.h solvers/instance.c \
  solvers/instance.h solvers/live.c solvers/live.h solvers/milp.c solvers/milp.h solvers/models.h \
  solvers/plan.c solvers/plan.h solvers/search.c solvers/search.h solvers/solver.c \
  solvers/solver.h solvers/warm.c solvers/warm.h \
  solvers/paper/bids.c solvers/paper/cluster.c solvers/paper/routes.c solvers/paper/size.c \
  solvers/paper/size.h \
  solvers/tuned/size_classes.c solvers/tuned/size_classes.h \
  solvers/tuned/cluster/assignment.c solvers/tuned/cluster/cluster.c \
  solvers/tuned/cluster/colouring.h solvers/tuned/cluster/cover.c solvers/tuned/cluster/graph.c \
  solvers/tuned/cluster/graph.h solvers/tuned/cluster/points.c solvers/tuned/cluster/points.h \
  solvers/tuned/cluster/repair.c solvers/tuned/cluster/repair.h solvers/tuned/cluster/sets.c \
  solvers/tuned/cluster/sets.h \
  solvers/tuned/routing/blossoms.c solvers/tuned/routing/blossoms.h \
  solvers/tuned/routing/branches.c solvers/tuned/routing/branches.h \
  solvers/tuned/routing/branching.c solvers/tuned/routing/branching.h \
  solvers/tuned/routing/clusters.c solvers/tuned/routing/clusters.h solvers/tuned/routing/cuts.c \
  solvers/tuned/routing/cuts.h solvers/tuned/routing/duals.c solvers/tuned/routing/duals.h \
  solvers/tuned/routing/edges.c solvers/tuned/routing/edges.h solvers/tuned/routing/flow.c \
  solvers/tuned/routing/flow.h solvers/tuned/routing/graph.c solvers/tuned/routing/graph.h \
  solvers/tuned/routing/greedy.c solvers/tuned/routing/greedy.h solvers/tuned/routing/groups.h \
  solvers/tuned/routing/heuristic.c solvers/tuned/routing/heuristic.h solvers/tuned/routing/kopt.c \
  solvers/tuned/routing/kopt.h solvers/tuned/routing/lists.c solvers/tuned/routing/lists.h \
  solvers/tuned/routing/network.c solvers/tuned/routing/network.h \
  solvers/tuned/routing/potentials.c solvers/tuned/routing/potentials.h \
  solvers/tuned/routing/pricing.c solvers/tuned/routing/pricing.h \
  solvers/tuned/routing/relaxation.c solvers/tuned/routing/relaxation.h \
  solvers/tuned/routing/rounding.c solvers/tuned/routing/rounding.h \
  solvers/tuned/routing/routing.c solvers/tuned/routing/rows.c solvers/tuned/routing/rows.h \
  solvers/tuned/routing/separation.c solvers/tuned/routing/separation.h \
  solvers/tuned/routing/simplex.c solvers/tuned/routing/simplex.h solvers/tuned/routing/spanning.c \
  solvers/tuned/routing/spanning.h solvers/tuned/routing/subtours.c \
  solvers/tuned/routing/subtours.h solvers/tuned/routing/tighten.c solvers/tuned/routing/tighten.h \
  solvers/tuned/routing/tour.c solvers/tuned/routing/tour.h solvers/tuned/routing/tree.c \
  solvers/tuned/routing/tree.h \
  solvers/tuned/sized/anneal.c solvers/tuned/sized/anneal.h solvers/tuned/sized/cuts.c \
  solvers/tuned/sized/cuts.h solvers/tuned/sized/edges.c solvers/tuned/sized/edges.h \
  solvers/tuned/sized/enumerate.c solvers/tuned/sized/enumerate.h solvers/tuned/sized/fleet.c \
  solvers/tuned/sized/fleet.h solvers/tuned/sized/master.c solvers/tuned/sized/master.h \
  solvers/tuned/sized/partition.c solvers/tuned/sized/partition.h solvers/tuned/sized/pool.c \
  solvers/tuned/sized/pool.h solvers/tuned/sized/radial.c solvers/tuned/sized/radial.h \
  solvers/tuned/sized/sized.c solvers/tuned/sized/tails.c solvers/tuned/sized/tails.h \
  solvers/tuned/sized/triples.c solvers/tuned/sized/triples.h

libmtsp_a_SOURCES += \
  mech/agent.c mech/agent.h mech/bundles.c mech/bundles.h mech/call.c mech/call.h mech/centre.c \
  mech/centre.h mech/detail.c mech/detail.h mech/known_routes.c mech/known_routes.h mech/ledger.c \
  mech/ledger.h mech/market.c mech/market.h mech/mechanism.c mech/mechanism.h mech/message.c \
  mech/message.h mech/offer_memory.c mech/offer_memory.h mech/record.c mech/record.h \
  mech/recorded.c mech/recorded.h mech/run.c mech/run.h mech/salesman.c mech/salesman.h \
  mech/settings.c mech/settings.h mech/verify.c mech/verify.h mech/world.h

libmtsp_a_SOURCES += \
  store/cities.h store/database.h store/output.c store/output.h store/query.h store/results.h \
  store/rows.c store/rows.h \
  store/cities/build.c store/cities/csv.c store/cities/csv.h store/cities/csv_header.c \
  store/cities/csv_matrix.c store/cities/csv_numbers.c store/cities/csv_numbers.h \
  store/cities/csv_points.c store/cities/csv_rows.c store/cities/csv_rows.h \
  store/cities/csv_salesmen.c store/cities/file.c store/cities/file.h store/cities/read.c \
  store/cities/tsplib.c store/cities/tsplib.h store/cities/tsplib_matrix.c \
  store/cities/tsplib_outline.c \
  store/db/instances.c store/db/log.c store/db/open.c store/db/outcome.c store/db/packing.c \
  store/db/packing.h store/db/parts.h store/db/query.c store/db/results.c store/db/runs.c \
  store/db/sql.c store/db/sql.h store/db/summary.c

libmtsp_a_SOURCES += \
  sim/study/cluster.c sim/study/cluster.h sim/study/grid.c sim/study/grid.h sim/study/job_script.c \
  sim/study/job_script.h sim/study/keys.c sim/study/keys.h sim/study/listing.c sim/study/listing.h \
  sim/study/meter.c sim/study/meter.h sim/study/pool.c sim/study/pool.h sim/study/selection.c \
  sim/study/selection.h sim/study/slurm.c sim/study/slurm.h sim/study/stop_signals.c \
  sim/study/stop_signals.h sim/study/study.c sim/study/study.h sim/study/study_file.c \
  sim/study/sweep.c sim/study/sweep.h sim/study/values.c sim/study/values.h sim/study/wire.c \
  sim/study/wire.h sim/study/worker.c sim/study/worker.h

libmtsp_a_SOURCES += \
  sim/view/cells.c sim/view/cells.h sim/view/export.c sim/view/export.h sim/view/markup.c \
  sim/view/markup.h sim/view/pages.c sim/view/pages.h sim/view/row_printer.c \
  sim/view/row_printer.h sim/view/table.c sim/view/table.h sim/view/wording.c sim/view/wording.h \
  sim/view/drawing/axis.c sim/view/drawing/axis.h sim/view/drawing/embedding.c \
  sim/view/drawing/embedding.h sim/view/drawing/layout.c sim/view/drawing/layout.h \
  sim/view/drawing/look.c sim/view/drawing/look.h sim/view/drawing/map.c sim/view/drawing/map.h \
  sim/view/drawing/plot.c sim/view/drawing/plot.h sim/view/drawing/svg.c sim/view/drawing/svg.h \
  sim/view/replay/perfetto.c sim/view/replay/perfetto.h sim/view/replay/playback.c \
  sim/view/replay/playback.h sim/view/replay/replay_page.c sim/view/replay/replay_page.h \
  sim/view/replay/timeline.c sim/view/replay/timeline.h \
  sim/view/report/crossover.c sim/view/report/figures.c sim/view/report/figures.h \
  sim/view/report/gallery.c sim/view/report/gallery.h sim/view/report/ranking.c \
  sim/view/report/ranking.h sim/view/report/report.c sim/view/report/report.h \
  sim/view/report/report_build.c sim/view/report/report_build.h sim/view/report/report_figures.c \
  sim/view/report/report_files.h sim/view/report/report_groups.c sim/view/report/report_limits.c \
  sim/view/report/report_page.c sim/view/report/report_parts.h sim/view/report/report_provenance.c \
  sim/view/report/report_rows.c sim/view/report/report_sizes.c sim/view/report/report_text.c \
  sim/view/report/report_text.h sim/view/report/run_sets.c sim/view/report/run_sets.h \
  sim/view/report/setups.c sim/view/report/setups.h sim/view/report/statistics.c \
  sim/view/report/statistics.h

# Files that the program carries inside it. FILE.inc holds FILE's bytes.
embedded = \
  store/db/tables.sql store/db/views.sql \
  sim/study/task.sh \
  sim/view/pages/canvas.js sim/view/pages/lanes.js sim/view/pages/map.js sim/view/pages/page.css \
  sim/view/pages/panels.js sim/view/pages/player.js sim/view/pages/replay.css \
  sim/view/pages/replay.html sim/view/pages/report.css sim/view/pages/report.html \
  sim/view/pages/run.js
embedded_bytes = $(embedded:%=%.inc)
BUILT_SOURCES = $(embedded_bytes) mech/catalogue.inc
CLEANFILES = $(BUILT_SOURCES) $(EXTRA_PROGRAMS)

$(embedded_bytes): $(embedded)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SHELL) $(srcdir)/m4/embed.sh $(srcdir)/$(@:%.inc=%) >$@.tmp \
	  && mv $@.tmp $@

mech/catalogue.inc: $(mechanisms) Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && (cd $(srcdir) && $(SED) -n \
	  's/^const Mechanism mechanism_\([a-z0-9_]*\).*/MECHANISM(\1)/p' $(mechanisms)) >$@.tmp \
	  && mv $@.tmp $@

# What is installed or shipped with it

dist_man_MANS = docs/sim.1
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = sim/cli/sim.bash
examplesdir = $(pkgdatadir)/examples
dist_examples_DATA = \
  examples/delivery-round.csv examples/experiment-1.ini examples/experiment-2.ini \
  examples/latency.ini examples/one-minute.ini examples/one-way-streets.csv examples/queries.sql \
  examples/selfish.ini

EXTRA_DIST = README.md bootstrap docs m4/embed.sh $(embedded) \
  sim/view/pages/.eslintrc.json sim/view/pages/tsconfig.json \
  tests/bench tests/cli tests/fixtures tests/fuzz

# Whole folders are shipped, and a build in the source tree leaves its files in some.
dist-hook:
	find '$(distdir)/tests' \( -name '*.log' -o -name '*.trs' -o -name '*.o' -o -name .deps \
	  -o -name .dirstamp -o -name __pycache__ -o -name database \) -prune -exec rm -rf {} +

# Tests

check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = \
  tests/support/cities.c tests/support/cities.h tests/support/questions.c \
  tests/support/questions.h tests/support/scripted.c tests/support/scripted.h \
  tests/support/terrain.c tests/support/terrain.h tests/support/unit.c tests/support/unit.h
LDADD = tests/libsupport.a libmtsp.a $(CMOCKA_LIBS)

check_PROGRAMS = \
  tests/unit/test_base tests/unit/test_csv_cities tests/unit/test_database tests/unit/test_drawing \
  tests/unit/test_instance tests/unit/test_kernel tests/unit/test_models tests/unit/test_playback \
  tests/unit/test_routing tests/unit/test_routing_cuts tests/unit/test_runs tests/unit/test_search \
  tests/unit/test_statistics tests/unit/test_text tests/unit/test_timing tests/unit/test_tsplib \
  tests/unit/test_values

command_tests = \
  tests/cli/test_database.py tests/cli/test_export.py tests/cli/test_figures.py \
  tests/cli/test_formats.py tests/cli/test_input.py tests/cli/test_main.py \
  tests/cli/test_manual.py tests/cli/test_mechanisms.py tests/cli/test_pages.py \
  tests/cli/test_published.py tests/cli/test_query.py tests/cli/test_replay.py \
  tests/cli/test_report.py tests/cli/test_run.py tests/cli/test_slurm.py tests/cli/test_sweep.py \
  tests/cli/test_sweep_faults.py

# Thousands of runs for their statistics. `make check slow_tests=` leaves them out.
slow_tests = tests/cli/test_ratios.py
TESTS = $(slow_tests) $(command_tests) $(check_PROGRAMS)

TEST_EXTENSIONS = .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP SIM='$(abs_builddir)/sim/sim' \
  MTSP_SHARED="$${MTSP_SHARED:-$(abs_srcdir)/../shared}";

installcheck-local:
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && cd "$$folder" && \
	  '$(bindir)/sim' run --cities '$(examplesdir)/delivery-round.csv' --mech all && \
	  '$(bindir)/sim' replay all --verify && '$(bindir)/sim' report --html report.html

# Longer checks and benchmarks; docs/development.md lists them

.PHONY: bench bench-clock bench-database bench-replay bench-sweep check-exact check-published \
  findings fuzz
bench_script = $(PYTHON) -B $(srcdir)/tests/bench

bench: all
	@$(bench_script)/solvers.py $(bin_PROGRAMS) $(PARTS)

bench-clock: all
	@$(bench_script)/clock.py $(bin_PROGRAMS)

EXTRA_PROGRAMS = tests/bench/database
tests_bench_database_LDADD = libmtsp.a
bench-database: all
	@$(MAKE) -s $(EXTRA_PROGRAMS) >&2
	@rm -f bench-database.db* && $(EXTRA_PROGRAMS) bench-database.db

bench-replay: all
	@$(bench_script)/replay.py $(bin_PROGRAMS)

bench-sweep: all
	@$(bench_script)/sweep.py $(bin_PROGRAMS)

# Debian's SciPy is for Debian's own Python, which may not be the first on the path.
PYTHON_WITH_SCIPY = /usr/bin/python3
check-exact: all
	@$(PYTHON_WITH_SCIPY) -B $(srcdir)/tests/bench/exact.py $(bin_PROGRAMS) $(SEEDS)

check-published: all
	@$(AM_TESTS_ENVIRONMENT) MTSP_PUBLISHED=all $(PYTHON) -B $(srcdir)/tests/cli/test_published.py

findings: all
	@$(bench_script)/findings.py $(bin_PROGRAMS) findings-runs $(PARTS)

FUZZ_CC = clang
FUZZ_CORPUS = build-fuzz/corpus
FUZZ_SECONDS = 300
FUZZ_TARGETS = tsplib csv study duration range
fuzz: $(BUILT_SOURCES)
	@$(MAKE) -s -f $(srcdir)/tests/fuzz/fuzz.mk srcdir='$(srcdir)' \
	  sources='$(libmtsp_a_SOURCES)' libraries='$(LIBS)' FUZZ_CC='$(FUZZ_CC)' \
	  FUZZ_CORPUS='$(FUZZ_CORPUS)' FUZZ_SECONDS='$(FUZZ_SECONDS)' FUZZ_TARGETS='$(FUZZ_TARGETS)'

clean-local:
	rm -rf build-fuzz
