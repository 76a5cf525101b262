# Builds just what the program needs of libxml2, Graphviz and expat into one archive, with any compiler.
# Their own configure scripts would take minutes under Emscripten, and find the system's plugins.
#
#     make -f tools/libraries.mk SOURCES=build/sources OUT=build/static/libraries CC=musl-gcc

XML := $(SOURCES)/libxml2
EXPAT := $(SOURCES)/expat/expat/lib
GRAPHVIZ := $(SOURCES)/graphviz
COMMON := $(GRAPHVIZ)/lib/common
MADE := $(OUT)/include

XML_FILES := SAX SAX2 buf chvalid dict encoding entities error globals hash list parser parserInternals pattern \
    relaxng threads tree uri valid xmlIO xmlmemory xmlregexp xmlsave xmlschemas xmlschemastypes xmlstring xmlunicode xpath
XML_FEATURES := ICONV|OUTPUT|PATTERN|PUSH|REGEXPS|SAX1|SCHEMAS|TREE|VALID|XPATH
GRAPHVIZ_FOLDERS := cdt cgraph common gvc dotgen pathplan pack label xdot
NOT_LIBRARY := main% tester.c cmpnd.c %gen.c str%casecmp.c gvbuffstderr.c ptest.c nrtmain.c
GRAPHVIZ_FILES := $(wildcard $(GRAPHVIZ)/plugin/dot_layout/*.c) $(foreach file,$(wildcard $(GRAPHVIZ_FOLDERS:%=$(GRAPHVIZ)/lib/%/*.c)),\
    $(if $(filter $(NOT_LIBRARY),$(notdir $(file))),,$(file)))
PARSERS := grammar scan htmlparse

OBJECTS := $(XML_FILES:%=$(OUT)/libxml2/%.o) $(patsubst %,$(OUT)/expat/%.o,xmlparse xmlrole xmltok) \
    $(GRAPHVIZ_FILES:$(GRAPHVIZ)/%.c=$(OUT)/graphviz/%.o) $(PARSERS:%=$(OUT)/parsers/%.o)
HEADERS := $(addprefix $(MADE)/,libxml/xmlversion.h graphviz config.h expat_config.h colortbl.h ps_font_equiv.h grammar.c scan.c htmlparse.c)

# tools/notices learns from the lists of -MMD which files went in.
COMPILE = @mkdir -p $(@D) && $(CC) -O2 -w -ffunction-sections -fdata-sections -D_GNU_SOURCE -DHAVE_CONFIG_H -I$(MADE) -MMD -c -o $@ $<
GRAPHVIZ_FLAGS = -I$(GRAPHVIZ) -I$(EXPAT) $(patsubst %,-I$(GRAPHVIZ)/lib/%,$(GRAPHVIZ_FOLDERS) ortho fdpgen neatogen)

.DELETE_ON_ERROR:

$(OUT)/libraries.a: $(OBJECTS)
	@rm -f $@ && $(AR) qcs $@ $^

$(OBJECTS): tools/libraries.mk | $(HEADERS)
$(OUT)/libxml2/%.o: $(XML)/%.c
	$(COMPILE) -I$(XML) -I$(XML)/include
$(OUT)/expat/%.o: $(EXPAT)/%.c
	$(COMPILE) -DHAVE_EXPAT_CONFIG_H
$(OUT)/graphviz/%.o: $(GRAPHVIZ)/%.c
	$(COMPILE) $(GRAPHVIZ_FLAGS)
$(OUT)/parsers/%.o: $(MADE)/%.c
	$(COMPILE) $(GRAPHVIZ_FLAGS)

# Both targets have the C library musl, so one list of what it offers serves both.
OFFERED := CTYPE_H ERRNO_H FCNTL_H FLOAT_H INTTYPES_H LIMITS_H MATH_H STDARG_H STDBOOL_H STDINT_H STDLIB_H STRING_H \
    STRINGS_H SYS_STAT_H SYS_TIME_H SYS_TYPES_H TIME_H UNISTD_H CBRT DRAND48 SRAND48 SINCOS ISINF ISNAN RAND_R SETENV STAT \
    STRCASECMP STRNCASECMP STRERROR TIME VA_COPY VSNPRINTF EXPAT EXPAT_H
$(MADE)/config.h: tools/libraries.mk
	@mkdir -p $(@D)
	@printf '#define %s\n' $(OFFERED:%='HAVE_% 1') 'ICONV_CONST' 'DEFAULT_DPI 96' 'GVPLUGIN_CONFIG_FILE "config6"' \
	    'PACKAGE_VERSION "built in"' 'BUILDDATE "0"' 'GVLIBDIR ""' >$@
	@touch $(MADE)/builddate.h
$(MADE)/expat_config.h:
	@mkdir -p $(@D)
	@printf '#define %s\n' 'BYTEORDER 1234' 'XML_POOR_ENTROPY 1' 'XML_GE 0' >$@

XML_VERSION = $(shell dpkg-parsechangelog -l $(XML)/debian/changelog -S Version | grep -o '^[0-9.]*')
$(MADE)/libxml/xmlversion.h:
	@mkdir -p $(@D)
	@sed -E -e 's/@WITH_($(XML_FEATURES))@/1/' -e 's/@WITH_[A-Z0-9_]*@/0/' -e 's/@VERSION@/$(XML_VERSION)/' \
	    -e "s/@LIBXML_VERSION_NUMBER@/$$(printf %d%02d%02d $(subst ., ,$(XML_VERSION)))/" -e 's/@[A-Z_]*@//' \
	    $(XML)/include/libxml/xmlversion.h.in >$@

# The headers in one folder, as where they are installed.
$(MADE)/graphviz:
	@mkdir -p $@ && cp $(foreach folder,cdt cgraph common gvc pathplan,$(GRAPHVIZ)/lib/$(folder)/*.h) $@

# No colour but those that Graphviz has by name, and no font, plays a part in a layout.
$(MADE)/colortbl.h:
	@mkdir -p $(@D) && LC_ALL=C sort $(COMMON)/color_names | awk -f $(GRAPHVIZ)/awk/colortbl.awk >$@
$(MADE)/ps_font_equiv.h:
	@mkdir -p $(@D) && echo '{"Times-Roman", "Times", 0, 0, 0, 0, "serif", 0, 0},' >$@

# Each parser gets a prefix of its own in place of yy.
parser = @mkdir -p $(@D) && bison -y -Wnone -d -o $(1).c $(2) && sed -i '/^\#line/d; s/yy/$(3)/g' $(1).c $(1).h
$(MADE)/grammar.c:
	$(call parser,$(MADE)/grammar,$(GRAPHVIZ)/lib/cgraph/grammar.y,aag)
$(MADE)/htmlparse.c:
	$(call parser,$(MADE)/htmlparse,$(COMMON)/htmlparse.y,html)
$(MADE)/scan.c:
	@mkdir -p $(@D) && flex -i -t $(GRAPHVIZ)/lib/cgraph/scan.l | sed 's/yy/aag/g' >$@
