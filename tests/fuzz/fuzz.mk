# Run by `make fuzz` from the build folder. libFuzzer needs clang and sanitizers throughout, so
# the library is built again, under build-fuzz/.
flags = -std=c11 -D_GNU_SOURCE -I$(srcdir) -I. -O1 -g -fno-sanitize-recover=all \
  -fsanitize=address,undefined,float-cast-overflow
objects = $(patsubst %.c,build-fuzz/%.o,$(filter %.c,$(sources)) tests/fuzz/fuzz.c)

.SECONDARY:
.PHONY: all
all: $(FUZZ_TARGETS:%=build-fuzz/%.fuzzer)
	set -e; for target in $(FUZZ_TARGETS); do \
	  mkdir -p '$(FUZZ_CORPUS)'/$$target; \
	  build-fuzz/$$target.fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=25 -max_len=4096 \
	    -verbosity=0 -print_final_stats=1 -artifact_prefix=build-fuzz/$$target- \
	    -dict=$(srcdir)/tests/fuzz/words.dict \
	    '$(FUZZ_CORPUS)'/$$target $(srcdir)/tests/fuzz/seeds/$$target; \
	done

build-fuzz/%.fuzzer: build-fuzz/tests/fuzz/%.o build-fuzz/libmtsp.a
	$(FUZZ_CC) $(flags) -fsanitize=fuzzer $^ $(libraries) -o $@

build-fuzz/libmtsp.a: $(objects)
	rm -f $@ && $(AR) cr $@ $^

build-fuzz/%.o: $(srcdir)/%.c
	mkdir -p $(@D) && $(FUZZ_CC) $(flags) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

-include $(wildcard $(objects:.o=.d) build-fuzz/tests/fuzz/*.d)
