# MTSP_CFLAG(FLAG)
# Appends FLAG to MTSP_CFLAGS if the compiler takes it.
AC_DEFUN([MTSP_CFLAG],
  [AC_MSG_CHECKING([whether $CC takes $1])
   mtsp_saved_cflags=$CFLAGS
   CFLAGS="$CFLAGS -Werror $1"
   AC_COMPILE_IFELSE([AC_LANG_SOURCE([int main(void) { return 0; }])],
     [AC_MSG_RESULT([yes]); MTSP_CFLAGS="$MTSP_CFLAGS $1"],
     [AC_MSG_RESULT([no])])
   CFLAGS=$mtsp_saved_cflags
   AC_SUBST([MTSP_CFLAGS])])
