ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir) -I.
AM_CFLAGS = $(MTSP_CFLAGS)
ARFLAGS = cr

# The program

bin_PROGRAMS = sim/sim
sim_sim_LDADD = libmtsp.a

# The table of mechanisms: a line for each file that defines some. Planners come first.
mechanisms = \
  mech/norealloc.c \
  mech/centralised.c \
  mech/clustering.c \
  mech/auction.c \
  mech/contract_net.c \
  mech/peer_to_peer.c \
  mech/pairs.c \
  mech/sequential_auction.c \
  mech/dispatch.c \
  mech/tender.c \
  mech/grab.c \
  mech/cbba.c \
  mech/switch.c \
  mech/silent.c

noinst_LIBRARIES = libmtsp.a
libmtsp_a_SOURCES = $(mechanisms)

include $(srcdir)/m4/sources.am

# Files that the program carries inside it. FILE.inc holds FILE's bytes.
embedded_bytes = $(embedded:%=%.inc)
BUILT_SOURCES = $(embedded_bytes) mech/catalogue.inc mech/module_folder.inc
CLEANFILES = $(BUILT_SOURCES) $(EXTRA_PROGRAMS) $(noinst_DATA) $(nodist_man_MANS)

$(embedded_bytes): $(embedded) $(page_parts)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SHELL) $(srcdir)/m4/embed.sh $(srcdir)/$(@:%.inc=%) >$@.tmp \
	  && mv $@.tmp $@

mech/catalogue.inc: $(mechanisms) Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && (cd $(srcdir) && $(SED) -n \
	  's/^const Mechanism mechanism_\([a-z0-9_]*\).*/MECHANISM(\1)/p' $(mechanisms)) >$@.tmp \
	  && mv $@.tmp $@

# What is installed or shipped with it

# The Python module. sim looks for it beside itself, so the build folder gets a copy.
moduledir = $(pkgdatadir)/python
dist_module_DATA = mech/program/sitecustomize.py
packagedir = $(moduledir)/mtsp_sim
dist_package_DATA = mech/program/mtsp_sim/__init__.py mech/program/mtsp_sim/_agents.py \
  mech/program/mtsp_sim/_classes.py mech/program/mtsp_sim/_cpu.py mech/program/mtsp_sim/_host.py \
  mech/program/mtsp_sim/_simulation.py mech/program/mtsp_sim/py.typed
noinst_DATA = sim/python/sitecustomize.py

$(noinst_DATA): $(dist_module_DATA) $(dist_package_DATA)
	$(AM_V_GEN)rm -rf $(@D) && $(MKDIR_P) $(@D)/mtsp_sim && top=$$PWD && cd $(srcdir) \
	  && cp $(dist_package_DATA) "$$top/$(@D)/mtsp_sim" && cp $(dist_module_DATA) "$$top/$@"

mech/module_folder.inc: Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && printf '%s' '$(moduledir)' >$@.txt \
	  && $(SHELL) $(srcdir)/m4/embed.sh $@.txt >$@ && rm $@.txt

uninstall-local:
	rm -rf '$(DESTDIR)$(moduledir)/__pycache__' '$(DESTDIR)$(packagedir)/__pycache__'

nodist_man_MANS = sim/sim.1
$(nodist_man_MANS): docs/sim.1.in m4/manual.sh $(bin_PROGRAMS)
	$(AM_V_GEN)$(SHELL) $(srcdir)/m4/manual.sh $(bin_PROGRAMS) $(srcdir)/docs/sim.1.in >$@.tmp \
	  && mv $@.tmp $@

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = sim/cli/sim.bash
examplesdir = $(pkgdatadir)/examples

EXTRA_DIST = README.md bootstrap pyproject.toml docs m4/embed.sh m4/manual.sh $(embedded) $(page_parts) \
  sim/view/pages/.eslintrc.json sim/view/pages/tsconfig.json \
  tests/bench tests/cli tests/fixtures tests/fuzz

# Whole folders are shipped, and a build in the source tree leaves its files in some.
dist-hook:
	find '$(distdir)/tests' \( -name '*.log' -o -name '*.trs' -o -name '*.o' -o -name .deps \
	  -o -name .dirstamp -o -name __pycache__ -o -name database \) -prune -exec rm -rf {} +

# Tests

check_LIBRARIES = tests/libsupport.a
LDADD = tests/libsupport.a libmtsp.a $(CMOCKA_LIBS)

# Thousands of runs for their statistics. `make check slow_tests=` leaves them out.
slow_tests = tests/cli/test_ratios.py
TESTS = $(slow_tests) $(command_tests) $(check_PROGRAMS)

# CI runs all the others under sanitizers, and these on the optimised build: the slow ones, those
# whose exact numbers an optimiser could change, and those that limit the address space.
optimised_tests = $(slow_tests) tests/cli/test_formats.py tests/cli/test_mechanisms.py \
  tests/cli/test_published.py tests/cli/test_sweep_faults.py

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

.PHONY: bench bench-clock bench-database bench-program bench-replay bench-sweep check-exact check-published \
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

bench-program: all
	@$(bench_script)/program.py $(bin_PROGRAMS)

bench-replay: all
	@$(bench_script)/replay.py $(bin_PROGRAMS)

bench-sweep: all
	@$(bench_script)/sweep.py $(bin_PROGRAMS)

# Debian's SciPy is for Debian's own Python, which may not be the first on the path.
check-exact: all
	@"$${SCIPY_PYTHON:-/usr/bin/python3}" -B $(srcdir)/tests/bench/exact.py $(bin_PROGRAMS) $(SEEDS)

check-published: all
	@$(AM_TESTS_ENVIRONMENT) MTSP_PUBLISHED=all $(PYTHON) -B $(srcdir)/tests/cli/test_published.py

findings: all
	@$(SHELL) $(srcdir)/tests/bench/findings.sh $(bin_PROGRAMS) findings-runs

FUZZ_CC = clang
FUZZ_CORPUS = build-fuzz/corpus
FUZZ_SECONDS = 300
FUZZ_TARGETS = tsplib csv json columns times fleet study duration range reply roads
fuzz: $(BUILT_SOURCES)
	@$(MAKE) -s -f $(srcdir)/tests/fuzz/fuzz.mk srcdir='$(srcdir)' \
	  sources='$(libmtsp_a_SOURCES)' libraries='$(LIBS)' FUZZ_CC='$(FUZZ_CC)' \
	  FUZZ_CORPUS='$(FUZZ_CORPUS)' FUZZ_SECONDS='$(FUZZ_SECONDS)' FUZZ_TARGETS='$(FUZZ_TARGETS)'

clean-local:
	rm -rf build-fuzz sim/python
