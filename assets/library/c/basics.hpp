// What every program gets of the C library: ending the program, sleeping and printing.

// A compiler predefines these.
#ifndef __cplusplus
#define __cplusplus 202400L
#define __GNUC__ 15
#endif

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define EBUSY 16
#define INT_MAX 2147483647
#define stdout 1
#define stderr 2
#define ATOMIC_FLAG_INIT {}
#define ATOMIC_VAR_INIT(value) {value}

// Sleeping and yielding order nothing.
int sched_yield() { return 0; }
int pthread_yield() { return 0; }
void thrd_yield() {}
unsigned sleep(unsigned) { return 0; }
int usleep(unsigned) { return 0; }

void abort() { __abort("the program calls abort()"); }
void terminate() { __abort("the program calls std::terminate()"); }

void exit(int status) {
    __run_exit_list(status);
    __exit_program();
}

void _Exit(int) { __exit_program(); }

int atexit(void (*handler)()) {
    __at_exit(handler);
    return 0;
}

void free(const void* block) {
    if (block) __free(block);
}

// The interned text that the characters spell.
const char* __text(const char* characters) {
    if (__is_text(characters)) return __printf("%s", (const void*)characters);
    const char* text = "";
    for (char c; (c = *characters++);)
        text = __concatenate(text, __printf("%c", c));
    return text;
}

int __put(const char* text) {
    __print(text);
    return __length(text);
}

int puts(const char* text) { return printf("%s\n", text); }
int fputs(const char* text, int) { return printf("%s", text); }

int putchar(int c) {
    printf("%c", c);
    return (unsigned char)c;
}

int fflush(const void*) { return 0; }
int fflush(int) { return 0; }

// Nothing here sets errno.
void perror(const char* text) { printf("%s: Success\n", text); }
template <class... A> int fprintf(int, const char* layout, A... values) { return printf(layout, values...); }
