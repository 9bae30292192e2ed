ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir) -I.
AM_CFLAGS = $(MTSP_CFLAGS)
ARFLAGS = cr

bin_PROGRAMS = sim/sim
sim_sim_SOURCES = sim/cli/main.c
sim_sim_LDADD = libmtsp.a

noinst_LIBRARIES = libmtsp.a
libmtsp_a_SOURCES =

# Files that the program carries inside it. FILE.inc holds FILE's bytes.
embedded =
embedded_bytes = $(embedded:%=%.inc)
BUILT_SOURCES = $(embedded_bytes)
CLEANFILES = $(BUILT_SOURCES)
EXTRA_DIST = $(embedded) m4/embed.sh

$(embedded_bytes): $(embedded)
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SHELL) $(srcdir)/m4/embed.sh $(srcdir)/$(@:%.inc=%) >$@.tmp \
	  && mv $@.tmp $@

examplesdir = $(pkgdatadir)/examples
dist_examples_DATA =

check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES =
check_PROGRAMS =
EXTRA_PROGRAMS =
LDADD = tests/libsupport.a libmtsp.a $(CMOCKA_LIBS)
command_tests =
TESTS = $(check_PROGRAMS) $(command_tests)
EXTRA_DIST += $(command_tests)

TEST_EXTENSIONS = .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = $(PYTHON) -B
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP SIM='$(abs_builddir)/sim/sim' \
  MTSP_SHARED="$${MTSP_SHARED:-$(abs_srcdir)/../shared}";

include m4/core.am
include m4/routing.am
include m4/models.am
include m4/input.am
include m4/store.am
include m4/study.am
include m4/view.am
