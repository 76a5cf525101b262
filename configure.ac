dnl Optional: plain `make` works too. This only checks the libraries and writes config.mk.
AC_INIT([scxml-refactor], m4_esyscmd_s([sed -n 's/^VERSION := //p' Makefile]))
AC_CONFIG_SRCDIR([src/cli/main.c])
chosen_cflags=$CFLAGS
AC_PROG_CC
AC_ARG_VAR([PKG_CONFIG], [the pkg-config program])
AC_CHECK_PROGS([PKG_CONFIG], [pkg-config pkgconf])
AS_IF([test -z "$PKG_CONFIG"], [AC_MSG_ERROR([pkg-config is missing])])

for library in libxml-2.0:libxml2-dev libgvc:libgraphviz-dev libcgraph:libgraphviz-dev; do
    name=`echo "$library" | cut -d: -f1`
    AC_MSG_CHECKING([for $name])
    AS_IF(["$PKG_CONFIG" --exists "$name"], [AC_MSG_RESULT([yes])],
          [AC_MSG_ERROR([$name is missing; Debian's package is `echo "$library" | cut -d: -f2`])])
done

AC_ARG_VAR([DUKTAPE], [the folder with duktape.c, duktape.h and duk_config.h of Duktape 2.7])
: "${DUKTAPE:=/usr/share/duktape}"
AC_MSG_CHECKING([for the source of Duktape 2.7])
AS_IF([grep -qs 'define DUK_VERSION  *207' "$DUKTAPE/duktape.h"], [AC_MSG_RESULT([$DUKTAPE])],
      [AC_MSG_RESULT([no])
       AC_MSG_WARN([the program will run no ECMAScript; install Debian's duktape-dev, or set DUKTAPE])])

AS_IF([test "$prefix" = NONE], [prefix=$ac_default_prefix])
AS_IF([test "$exec_prefix" = NONE], [exec_prefix='${prefix}'])
AC_MSG_NOTICE([writing config.mk])
cat >config.mk <<END
prefix = $prefix
exec_prefix = $exec_prefix
bindir = $bindir
datarootdir = $datarootdir
mandir = $mandir
CC = $CC
CPPFLAGS = $CPPFLAGS
LDFLAGS = $LDFLAGS
PKG_CONFIG = $PKG_CONFIG
DUKTAPE = $DUKTAPE
END
AS_IF([test -n "$chosen_cflags"], [echo "CFLAGS = $chosen_cflags" >>config.mk])
AC_OUTPUT
