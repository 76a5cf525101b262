# Plain `make` builds build/scxml-refactor. `./configure` is optional: it only writes config.mk.

VERSION := 1.3.0
NAME := scxml-refactor

prefix = /usr/local
exec_prefix = $(prefix)
bindir = $(exec_prefix)/bin
datarootdir = $(prefix)/share
mandir = $(datarootdir)/man
CFLAGS ?= -O3 -g $(LINK_TIME_OPTIMISATION)
LINK_TIME_OPTIMISATION := $(if $(findstring Free Software,$(shell $(CC) --version 2>/dev/null)),-flto=auto)
LINKER = $(CC)
PKG_CONFIG ?= pkg-config
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
BUILD ?= build
DUKTAPE ?= /usr/share/duktape
-include config.mk

# `make setup demo` installs packages before it asks pkg-config, so these are expanded late, and once.
LIBRARIES := libxml-2.0 libgvc libcgraph
LIB_CFLAGS = $(eval LIB_CFLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES))))$(LIB_CFLAGS)
LIBS = $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lm $(ICONV_LIBRARY)
# iconv is part of some C libraries. Elsewhere, or where GNU's header comes first, a call links only with -liconv.
ICONV_PROBE := int main(void) { return iconv_close(iconv_open("", "")); }
ICONV_LIBRARY = $(shell echo '$(ICONV_PROBE)' | $(CC) $(LIB_CFLAGS) $(CPPFLAGS) $(LDFLAGS) -include iconv.h -x c - \
    -o $(BUILD)/probe$$$$ 2>/dev/null || echo -liconv; rm -f $(BUILD)/probe$$$$)
# Without the source of Duktape 2.7 the program runs no ECMAScript. On Debian, `make setup` is about to install it.
HAS_DUKTAPE := $(or $(shell grep -s 'define DUK_VERSION  *207' $(DUKTAPE)/duktape.h),$(if $(filter setup,$(MAKECMDGOALS)),$(shell command -v dpkg-query)))
NO_DUKTAPE := $(DUKTAPE) lacks the source of Duktape 2.7, which Debian has in duktape-dev
# What is built for others has to have it.
$(if $(HAS_DUKTAPE),,$(if $(NEEDS_DUKTAPE)$(filter deb,$(MAKECMDGOALS)),$(error $(NO_DUKTAPE))))
WARNINGS := -Wall -Wextra -Wconversion
BASE_FLAGS = -std=c11 -D_XOPEN_SOURCE=700 -DVERSION='"$(VERSION)"' -Isrc -I$(BUILD) $(LIB_CFLAGS) $(if $(HAS_DUKTAPE),-isystem $(DUKTAPE))
COMPILE = $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS)

# `make V=1` shows every command.
QUIET := $(if $(V),,@)
IS_SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
SAY = $(if $(V),,@$(if $(IS_SILENT),,echo '$(1) $(2)';))

SYSTEM := posix
ALL_SOURCES := $(sort $(wildcard src/*/*.c))
SOURCES := $(filter-out src/system/% src/script/%,$(ALL_SOURCES)) $(filter src/system/$(SYSTEM)_%,$(ALL_SOURCES)) \
    $(if $(HAS_DUKTAPE),$(filter-out %/absent.c,$(filter src/script/%,$(ALL_SOURCES))),src/script/absent.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)
CORE := $(filter-out $(BUILD)/src/cli/main.o,$(OBJECTS))
PROGRAM := $(BUILD)/$(NAME)

.PHONY: all setup demo pictures install uninstall dist distcheck deb clean FORCE
.DELETE_ON_ERROR:

all: $(PROGRAM)

$(PROGRAM): $(OBJECTS) $(ARCHIVES)
	$(call SAY,LINK,$@)$(LINKER) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)
	$(if $(HAS_DUKTAPE),,@echo "This build runs no ECMAScript: $(NO_DUKTAPE)." >&2)

$(BUILD)/src/%.o: src/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call SAY,CC,$<)$(COMPILE) $(WARNINGS) -MMD -MP -c -o $@ $<

# Duktape is large and not ours. These flags would add minutes to its build, and tell nothing about our code.
NOT_FOR_DUKTAPE := -g -flto% -fsanitize% --coverage -pedantic%
$(BUILD)/src/script/configured.o: src/script/configured.c src/script/hooks.h $(BUILD)/flags
	@mkdir -p $(@D)
	$(call SAY,CC,$<)$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(patsubst -O3,-O2,$(filter-out $(NOT_FOR_DUKTAPE),$(CFLAGS))) -w -c -o $@ $<

# Rewritten only when the flags change, which then rebuilds everything.
$(BUILD)/flags: FORCE | $(filter setup,$(MAKECMDGOALS))
	@$(PKG_CONFIG) --exists $(LIBRARIES) || \
	    { echo "libxml2 or Graphviz is missing: run 'make setup', or install $$(tools/setup --list build)" >&2; exit 1; }
	@mkdir -p $(@D)
	@echo "$(subst ",,$(COMPILE) $(LDFLAGS))" | cmp -s - $@ || echo "$(subst ",,$(COMPILE) $(LDFLAGS))" >$@

# Files that are built into the program, as lists of bytes.
EMBEDDED := $(patsubst %,$(BUILD)/%.inc,schemas/scxml.rng $(wildcard src/*/*.css src/*/*.js))
$(OBJECTS): | $(EMBEDDED)
$(BUILD)/%.inc: %
	@mkdir -p $(@D)
	$(QUIET)od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

setup:
	@tools/setup build $(if $(filter-out setup demo all install,$(MAKECMDGOALS)),test)

demo: $(PROGRAM)
	$(PROGRAM) --readable samples/kiosk.scxml -o $(BUILD)/kiosk.scxml --svg $(BUILD)/kiosk.svg --view=compare
	@echo "The chart is $(BUILD)/kiosk.scxml, and its picture $(BUILD)/kiosk.svg."

pictures: $(PROGRAM)
	$(PROGRAM) -q --readable samples/kiosk.scxml --svg docs/kiosk.svg --view=compare
	$(PROGRAM) -q samples/coffee.scxml --view=before --svg docs/coffee.svg --sheets docs/coffee
	$(PROGRAM) -q samples/z.scxml --svg docs/z.svg --view=compare
	$(PROGRAM) --changes samples/call.scxml samples/call-next.scxml --svg docs/change.svg || [ $$? = 1 ]

COMPLETIONS = $(datarootdir)/bash-completion/completions
install: $(PROGRAM)
	install -d "$(DESTDIR)$(bindir)" "$(DESTDIR)$(mandir)/man1" "$(DESTDIR)$(COMPLETIONS)" "$(DESTDIR)$(datarootdir)/$(NAME)"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(bindir)/$(NAME)"
	install -m 644 man/$(NAME).1 "$(DESTDIR)$(mandir)/man1/$(NAME).1"
	install -m 644 tools/completion.bash "$(DESTDIR)$(COMPLETIONS)/$(NAME)"
	install -m 644 schemas/* "$(DESTDIR)$(datarootdir)/$(NAME)"

uninstall:
	rm -f "$(DESTDIR)$(bindir)/$(NAME)" "$(DESTDIR)$(mandir)/man1/$(NAME).1" "$(DESTDIR)$(COMPLETIONS)/$(NAME)"
	for file in $(notdir $(wildcard schemas/*)); do rm -f "$(DESTDIR)$(datarootdir)/$(NAME)/$$file"; done
	-rmdir "$(DESTDIR)$(datarootdir)/$(NAME)"

RELEASE := $(NAME)-$(VERSION)
SHIPPED := Makefile configure.ac README.md .clang-format .clang-tidy .gitattributes .pre-commit-hooks.yaml \
    docs man samples schemas src tests tools web
dist:
	rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/$(RELEASE)
	tar -c --exclude=__pycache__ $(SHIPPED) | tar -x -C $(BUILD)/dist/$(RELEASE)
	cd $(BUILD)/dist/$(RELEASE) && autoconf && rm -rf autom4te.cache
	tar -c -z -f $(BUILD)/$(RELEASE).tar.gz -C $(BUILD)/dist $(RELEASE)
	rm -rf $(BUILD)/dist

distcheck: dist
	tests/distcheck $(BUILD)/$(RELEASE).tar.gz

deb: $(PROGRAM)
	@tools/setup package
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install prefix=/usr DESTDIR=$(BUILD)/deb/debian/$(NAME)
	@tools/deb $(BUILD)/deb $(VERSION)

clean:
	rm -rf $(BUILD)

include tools/portable.mk tests/rules.mk
-include $(OBJECTS:.o=.d)
