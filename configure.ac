AC_INIT([mtsp-sim], [1.1.0])
AC_CONFIG_SRCDIR([sim/cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_SED

MTSP_CFLAG([-std=c11])
# Fused multiply-adds would make lengths, and so fingerprints, differ between processors.
MTSP_CFLAG([-ffp-contract=off])
MTSP_CFLAG([-Wall])
MTSP_CFLAG([-Wextra])
MTSP_CFLAG([-Wconversion])

MTSP_REQUIRE([math.h], [m], [acos], [libc6-dev])
MTSP_REQUIRE([iconv.h], [iconv], [iconv_open], [libc6-dev])
MTSP_REQUIRE([glpk.h], [glpk], [glp_intopt], [libglpk-dev])
MTSP_REQUIRE([ev.h], [ev], [ev_run], [libev-dev])
MTSP_REQUIRE([sqlite3.h], [sqlite3], [sqlite3_open_v2], [libsqlite3-dev])
MTSP_REQUIRE([jansson.h], [jansson], [json_loads], [libjansson-dev])
MTSP_REQUIRE([csv.h], [csv], [csv_parse], [libcsv-dev])
MTSP_REQUIRE([ini.h], [inih], [ini_parse_stream], [libinih-dev])
MTSP_REQUIRE([zlib.h], [z], [inflate], [zlib1g-dev])
MTSP_REPORT_MISSING

# Only `make check` needs these two, and it stops without them.
AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [CMOCKA_LIBS=-lcmocka],
  [AC_MSG_WARN([the tests need cmocka. On Debian: apt-get install libcmocka-dev])])
AC_SUBST([CMOCKA_LIBS])
AC_PATH_PROG([PYTHON], [python3])
AS_IF([test -z "$PYTHON"],
  [AC_MSG_WARN([the tests need Python. On Debian: apt-get install python3])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
