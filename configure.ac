AC_INIT([mtsp-sim], [1.3.0])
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

MTSP_REQUIRE([the C maths library], [libc6-dev], [math.h], [m],
  [volatile double x = 0; return acos(x) < 0;])
MTSP_REQUIRE([libunistring], [libunistring-dev], [unistr.h], [unistring],
  [return u8_check((const uint8_t *)"a", 1) != 0;])
MTSP_REQUIRE([GLPK 4.65 or newer], [libglpk-dev], [glpk.h], [glpk],
  [glp_prob *lp = glp_create_prob();
   glp_set_it_cnt(lp, 0);
   char recent[GLP_MAJOR_VERSION * 100 + GLP_MINOR_VERSION >= 465 ? 1 : -1];
   return sizeof recent;])
MTSP_REQUIRE([libev 4], [libev-dev], [ev.h], [ev], [return ev_run(ev_loop_new(EVFLAG_NOENV), 0);])
MTSP_REQUIRE([SQLite 3.26 or newer], [libsqlite3-dev], [sqlite3.h], [sqlite3],
  [return sqlite3_db_config(0, SQLITE_DBCONFIG_DEFENSIVE, 1, (int *)0);])
MTSP_REQUIRE([Jansson 2.11 or newer], [libjansson-dev], [jansson.h], [jansson],
  [return json_sprintf("%d", 1) == 0;])
MTSP_REQUIRE([libcsv 3], [libcsv-dev], [csv.h], [csv],
  [struct csv_parser parser;
   csv_set_blk_size(&parser, 1);])
MTSP_REQUIRE([zlib], [zlib1g-dev], [zlib.h], [z], [return inflateReset(0);])
AC_CHECK_HEADER([readosm.h], [AC_CHECK_LIB([readosm], [readosm_parse])])
AS_IF([test "$ac_cv_lib_readosm_readosm_parse" != yes],
  [AC_MSG_WARN([OpenStreetMap files need readosm. On Debian: apt-get install libreadosm-dev])])
MTSP_REPORT_MISSING([AC_LANG_PROGRAM([[
#include <csv.h>
#include <ev.h>
#include <glpk.h>
#include <jansson.h>
#include <sqlite3.h>
#include <unistr.h>
#include <zlib.h>
]], [[
json_decref(json_integer(ev_version_major()));
return !(csv_strerror(0) && glp_version() && zlibVersion() &&
         u8_check((const uint8_t *)"a", 1) == 0 && sqlite3_libversion_number() >= 3026000);
]])])

# Only `make check` needs these two, and it stops without them.
AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [CMOCKA_LIBS=-lcmocka],
  [AC_MSG_WARN([the tests need cmocka. On Debian: apt-get install libcmocka-dev])])
AC_SUBST([CMOCKA_LIBS])
AC_PATH_PROG([PYTHON], [python3])
AS_IF([test -z "$PYTHON"],
  [AC_MSG_WARN([the tests need Python. On Debian: apt-get install python3])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
