# The system's library cannot run on the simulated machine, and libitm.c has x86-64 assembly.
ALGO_ENGINES := $(if $(IS_X86_64),native)
LIBS_libitm := -ldl
