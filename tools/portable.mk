# The builds that need no compiler where they are used. docs/installing.md says what each is.

LIBRARY_SOURCES := $(BUILD)/sources
STATIC := $(BUILD)/static
WASM := $(BUILD)/wasm
NPM_PACKAGE := $(BUILD)/$(NAME)-$(VERSION).tgz
SOURCES_ARCHIVE := $(BUILD)/$(NAME)-$(VERSION)-library-sources.tar.gz
# The notices are those of Debian's package, so these builds take no other source of Duktape.
PACKAGED_DUKTAPE := /usr/share/duktape

.PHONY: static npm workbench library-sources

# $(call build_alone,FOLDER,CC,AR,FURTHER SETTINGS) builds the libraries, and then the same source as ever.
define build_alone
@$(MAKE) -s -f tools/libraries.mk SOURCES=$(LIBRARY_SOURCES) OUT=$(1)/libraries CC='$(2)' AR=$(3)
@$(MAKE) BUILD=$(1) CC='$(2)' CFLAGS=-O2 PKG_CONFIG=true ARCHIVES=$(1)/libraries/libraries.a LIBS=-lm CPPFLAGS=-DBUILT_IN_LAYOUT \
    DUKTAPE=$(PACKAGED_DUKTAPE) NEEDS_DUKTAPE=1 \
    LIB_CFLAGS='$(patsubst %,-isystem %,$(1)/libraries/include $(1)/libraries/include/graphviz $(LIBRARY_SOURCES)/libxml2/include)' $(4) all
endef

$(LIBRARY_SOURCES)/ready: | $(BUILD)/tools-ready
	tools/sources $(@D) && touch $@

# Two targets must not install packages at once.
$(BUILD)/tools-ready: FORCE
	@tools/setup sources $(if $(filter static check-static,$(MAKECMDGOALS)),static) $(if $(filter-out static check-static library-sources,$(MAKECMDGOALS)),wasm)

# Graphviz's licence asks whoever passes on a build to offer this too. .pc has the files as they were before Debian's patches.
library-sources: $(SOURCES_ARCHIVE)
$(SOURCES_ARCHIVE): $(LIBRARY_SOURCES)/ready tools/libraries.mk
	tar -c -z -f $@ --sort=name --owner=0 --group=0 --exclude=.pc --transform='s,^,$(NAME)-$(VERSION)-library-sources/,S' \
	    tools/libraries.mk -C $(LIBRARY_SOURCES) libxml2 graphviz expat -C $(dir $(PACKAGED_DUKTAPE)) duktape

static: $(LIBRARY_SOURCES)/ready
	+$(call build_alone,$(STATIC),musl-gcc,ar,LDFLAGS='-static -s -Wl$(COMMA)--gc-sections')
	@tools/notices $(LIBRARY_SOURCES) $(STATIC)/libraries musl >$(STATIC)/NOTICES.txt

# 1,000 levels of states need the large stack. Files go through src/system/wasm_files.c.
COMMA := ,
WASM_LINKING := --js-library web/imports.js -sMODULARIZE -sEXPORT_NAME=linkProgram -sENVIRONMENT=web -sFILESYSTEM=0 \
    -sINVOKE_RUN=0 -sALLOW_MEMORY_GROWTH -sTOTAL_STACK=8MB -sINITIAL_MEMORY=16MB -sEXPORTED_FUNCTIONS=_main,_malloc,_sbrk,_run_pending_job
# What emcc would run. To start emcc for each file would take three times as long.
WASM_CC = clang-$(shell em-config CLANG_ADD_VERSION) $(shell emcc --cflags)
$(WASM)/$(NAME).js: export NODE_PATH = /usr/share/nodejs
$(WASM)/$(NAME).js: $(LIBRARY_SOURCES)/ready FORCE
	+$(call build_alone,$(WASM),$(WASM_CC),emar,SYSTEM=wasm LINKER=emcc PROGRAM=$@ LDFLAGS='$(WASM_LINKING)')
	@tools/notices $(LIBRARY_SOURCES) $(WASM)/libraries emscripten >$(WASM)/NOTICES.txt

npm: $(NPM_PACKAGE)
$(NPM_PACKAGE): $(WASM)/$(NAME).js
	@rm -rf $(WASM)/package && mkdir $(WASM)/package
	@cp $< $(WASM)/$(NAME).wasm $(patsubst %,web/%.js,node node_host gate program) $(WASM)/NOTICES.txt README.md $(WASM)/package
	@sed 's/@VERSION@/$(VERSION)/' web/package.json.in >$(WASM)/package/package.json
	cd $(WASM)/package && npm pack --silent --pack-destination $(abspath $(BUILD))

workbench: $(BUILD)/workbench.html
$(BUILD)/workbench.html: $(WASM)/$(NAME).js $(wildcard web/* samples/*)
	node web/bundle.js $(WASM) $(VERSION) >$@
