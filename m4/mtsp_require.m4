# MTSP_REQUIRE(HEADER, LIBRARY, FUNCTION, DEBIAN-PACKAGE)
# Links with LIBRARY, or notes its package, so that one run of configure names all that is missing.
AC_DEFUN([MTSP_REQUIRE],
  [mtsp_saved_cflags=$CFLAGS
   # The probe redeclares the function, which is an error under -Werror if it is built in.
   CFLAGS="$CFLAGS -fno-builtin"
   AC_CHECK_HEADER([$1],
     [AC_SEARCH_LIBS([$3], [$2], [], [mtsp_missing="$mtsp_missing $4"])],
     [mtsp_missing="$mtsp_missing $4"])
   CFLAGS=$mtsp_saved_cflags])

# MTSP_REPORT_MISSING
AC_DEFUN([MTSP_REPORT_MISSING],
  [AS_IF([test -n "$mtsp_missing"],
     [AC_MSG_ERROR([libraries are missing. On Debian: apt-get install$mtsp_missing])])])
