# MTSP_REQUIRE(WHAT, DEBIAN-PACKAGE, HEADER, LIBRARY, STATEMENTS)
# Links STATEMENTS, which use the newest part of the library that the program needs, without
# LIBRARY and then with it. They go through HEADER, which may rename functions. A failure is only
# noted, so that one run of configure names all that is missing.
AC_DEFUN([MTSP_REQUIRE],
  [AC_MSG_CHECKING([for $1])
   mtsp_saved_libs=$LIBS
   mtsp_found=no
   for mtsp_library in "" -l$4; do
     LIBS="$mtsp_library $mtsp_saved_libs"
     AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <$3>]], [[$5]])], [mtsp_found=yes; break])
   done
   AC_MSG_RESULT([$mtsp_found])
   AS_IF([test $mtsp_found = no],
     [LIBS=$mtsp_saved_libs
      AC_PREPROC_IFELSE([AC_LANG_SOURCE([[#include <$3>]])],
        [mtsp_cause="$3 is there, but it is too old or -l$4 does not link"],
        [mtsp_cause="there is no $3"])
      mtsp_packages="$mtsp_packages $2"
      mtsp_missing="$mtsp_missing
  $1: $mtsp_cause"])])

# MTSP_REPORT_MISSING
# Also refuses libraries that link but that the loader will not find.
AC_DEFUN([MTSP_REPORT_MISSING],
  [AS_IF([test -n "$mtsp_missing"],
     [AC_MSG_ERROR([the build needs$mtsp_missing
For libraries under a folder DIR, run configure with
  CPPFLAGS=-IDIR/include LDFLAGS='-LDIR/lib -Wl,-rpath,DIR/lib'
docs/install.md shows how to get them without root. On Debian:
  apt-get install$mtsp_packages])])
   AC_MSG_CHECKING([whether a program with these libraries runs])
   AC_RUN_IFELSE([$1], [AC_MSG_RESULT([yes])],
     [AC_MSG_RESULT([no])
      AC_MSG_ERROR([the libraries link, but are missing or older when a program runs.
For those under a folder DIR, add -Wl,-rpath,DIR/lib to LDFLAGS. config.log has the details.])],
     [AC_MSG_RESULT([not known when cross-compiling])])])
