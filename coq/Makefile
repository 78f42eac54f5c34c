# `make` builds the library and the plugin, `make install` puts them where coqc finds them.

all install clean: Makefile.coq
	$(MAKE) -f Makefile.coq $@

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o Makefile.coq

.PHONY: all install clean
